// One zone of a CGNS file, structured or not.
#pragma once

#include <array>
#include <map>

#include "formats/cell_list.hpp"
#include "formats/cgns_tree.hpp"

namespace rankine::formats {

class CgnsZone {
 public:
  using Nodes = CellList::Nodes;
  using Index = std::array<long, 3>;
  /// The faces of a boundary condition, or those of a section that no condition lists.
  struct Boundary {
    const CgnsNode* condition;  ///< Null for a section.
    std::string name;
    std::vector<Nodes> faces;
  };

  /// Adds its points and its cells to the list.
  CgnsZone(const CgnsNode& zone, CellList& list);

  const CgnsNode& node() const { return zone_; }
  bool structured() const { return zone_.at("ZoneType").text == "Structured"; }
  /// How many numbers make the index of a point.
  size_t axes() const { return structured() ? list_.dimension : 1; }
  /// Its cells are those of the list before this one, and after those of the zone before.
  size_t end_of_cells() const { return end_of_cells_; }
  const std::vector<Boundary>& boundaries() const { return boundaries_; }

  /// Those that a range or a list holds. They count from 1.
  std::vector<Index> indices(const CgnsNode& set) const;
  /// The row of the list's points, if the zone has one there.
  std::optional<size_t> find_point(const Index& index) const;

 private:
  struct Face {
    Nodes corners;
    std::string section;
    bool claimed = false;
  };

  size_t point(double number, const CgnsNode& user) const;
  void read_points();
  void read_block();
  void read_section(const CgnsNode& section);
  std::vector<Index> listed_by(const CgnsNode& condition) const;
  std::vector<Nodes> faces_on_points(const CgnsNode& condition);
  void read_condition(const CgnsNode& condition);

  const CgnsNode& zone_;
  CellList& list_;
  size_t first_point_, first_cell_, end_of_cells_ = 0, size_ = 0;
  std::array<size_t, 3> extents_ = {1, 1, 1};
  std::map<long, Face> faces_;  ///< By the number of the element.
  std::vector<Boundary> boundaries_;
};

}  // namespace rankine::formats
