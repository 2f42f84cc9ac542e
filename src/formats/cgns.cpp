#include "formats/cgns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <set>

#include "rankine/error.hpp"

namespace rankine::formats {
namespace {

using Nodes = CellList::Nodes;

constexpr int node_type = 2, mixed_type = 20;

/// The shape and the number of nodes of a type of the standard.
std::pair<Shape, int> describe_type(double type) {
  using S = Shape;
  // clang-format off
  static const std::map<double, std::pair<Shape, int>> types = {
      {3, {S::segment, 2}}, {4, {S::segment, 3}}, {24, {S::segment, 4}}, {40, {S::segment, 5}},
      {5, {S::triangle, 3}}, {6, {S::triangle, 6}}, {25, {S::triangle, 9}}, {26, {S::triangle, 10}},
      {41, {S::triangle, 12}}, {42, {S::triangle, 15}},
      {7, {S::quadrilateral, 4}}, {8, {S::quadrilateral, 8}}, {9, {S::quadrilateral, 9}},
      {27, {S::quadrilateral, 12}}, {28, {S::quadrilateral, 16}},
      {10, {S::tetrahedron, 4}}, {11, {S::tetrahedron, 10}},
      {12, {S::pyramid, 5}}, {14, {S::prism, 6}}, {17, {S::hexahedron, 8}}};
  // clang-format on
  if (types.count(type) > 0) return types.at(type);
  throw InputError(fmt::format(
      "it has elements of the CGNS type {}, which are polyhedra or of too high an order. Export it "
      "with straight cells, or with tetrahedra of order 2",
      type));
}

void require(bool condition, const CgnsNode& node) {
  if (!condition)
    throw InputError(
        fmt::format("its node '{}' does not fit its zone. Export it again", node.name));
}

/// Adds one zone to the list.
class Zone {
 public:
  Zone(const CgnsNode& base, const CgnsNode& zone, CellList& list)
      : base_(base),
        zone_(zone),
        list_(list),
        first_point_(list.points.size() / 3),
        first_cell_(list.cells.size()) {
    read_points();
    if (structured()) read_block();
    for (const CgnsNode* section : zone.labelled("Elements_t")) read_section(*section);
    for (const CgnsNode* conditions : zone.labelled("ZoneBC_t")) {
      for (const CgnsNode* condition : conditions->labelled("BC_t")) read_condition(*condition);
    }
    std::map<std::string, std::vector<Nodes>> unclaimed;
    for (const auto& [number, face] : faces_) {
      if (!face.claimed) unclaimed[face.section].push_back(face.corners);
    }
    for (const auto& [section, faces] : unclaimed) list.parts.push_back({section, faces});
  }

  bool structured() const { return zone_.at("ZoneType").text == "Structured"; }

 private:
  struct Face {
    Nodes corners;
    std::string section;
    bool claimed = false;
  };

  void read_points() {
    const CgnsNode& grid = zone_.at("GridCoordinates");
    size_ = grid.at("CoordinateX").numbers.size();
    grid.at("CoordinateY");
    list_.points.resize(3 * (first_point_ + size_));
    for (size_t c = 0; c < 3; ++c) {
      const CgnsNode* values = grid.find(std::string("Coordinate") + "XYZ"[c]);
      if (values == nullptr) continue;
      require(values->numbers.size() == size_, *values);
      for (size_t k = 0; k < size_; ++k)
        list_.points[3 * (first_point_ + k) + c] = values->numbers[k];
    }
  }

  /// From a number of the zone's, which count from 1.
  size_t point(double number, const CgnsNode& user) const {
    require(number >= 1 && number <= static_cast<double>(size_), user);
    return first_point_ + static_cast<size_t>(number) - 1;
  }

  void read_block() {
    require(static_cast<int>(zone_.numbers.size()) >= list_.dimension, zone_);
    for (int c = 0; c < list_.dimension; ++c)
      extents_[c] = static_cast<size_t>(std::max(0.0, zone_.numbers[c]));
    const size_t row = extents_[0], layer = row * extents_[1];
    require(layer * extents_[2] == size_, zone_);
    const bool solid = list_.dimension == 3;
    for (size_t k = 0; k + (solid ? layer : 0) < size_; ++k) {
      if (k % row == row - 1 || k % layer + row >= layer) continue;
      const size_t n = first_point_ + k;
      Nodes nodes = {n, n + 1, n + 1 + row, n + row};
      for (size_t c = 0; solid && c < 4; ++c) nodes.push_back(nodes[c] + layer);
      list_.cells.push_back({solid ? Shape::hexahedron : Shape::quadrilateral, nodes});
    }
  }

  void read_section(const CgnsNode& section) {
    const std::vector<double>& range = section.at("ElementRange").numbers;
    require(!section.numbers.empty() && range.size() == 2, section);
    if (section.numbers[0] == node_type) return;
    const std::vector<double>& data = section.at("ElementConnectivity").numbers;
    auto number = static_cast<long>(range[0]);
    for (size_t at = 0; at < data.size(); ++number) {
      const auto [shape, size] =
          describe_type(section.numbers[0] == mixed_type ? data[at++] : section.numbers[0]);
      require(at + size <= data.size(), section);
      Nodes nodes;
      for (int k = 0; k < size; ++k) nodes.push_back(point(data[at++], section));
      if (shape == Shape::tetrahedron && size == 10) std::swap(nodes[8], nodes[9]);
      if (dimension_of(shape) == list_.dimension) list_.cells.push_back({shape, nodes});
      nodes.resize(corners_of(shape));
      if (dimension_of(shape) == list_.dimension - 1) faces_[number] = {nodes, section.name};
    }
  }

  /// The numbers that a condition lists. In a structured zone they are those of its points.
  std::vector<long> list_numbers(const CgnsNode& condition) const {
    const size_t axes = structured() ? list_.dimension : 1;
    std::vector<long> numbers;
    const auto add = [&](const double* low, const double* high) {
      std::array<std::pair<long, long>, 3> range = {{{1, 1}, {1, 1}, {1, 1}}};
      for (size_t c = 0; c < axes; ++c) {
        require(std::abs(high[c] - low[c]) < 1e8, condition);
        range[c] = std::minmax({std::lround(low[c]), std::lround(high[c])});
      }
      const long row = static_cast<long>(extents_[0]), layer = row * static_cast<long>(extents_[1]);
      for (long k = range[2].first; k <= range[2].second; ++k) {
        for (long j = range[1].first; j <= range[1].second; ++j) {
          for (long i = range[0].first; i <= range[0].second; ++i)
            numbers.push_back(i + (j - 1) * row + (k - 1) * layer);
        }
      }
    };
    for (const CgnsNode* range : condition.labelled("IndexRange_t")) {
      require(range->numbers.size() == 2 * axes, condition);
      add(range->numbers.data(), range->numbers.data() + axes);
    }
    for (const CgnsNode* set : condition.labelled("IndexArray_t")) {
      for (size_t k = 0; set->name != "InwardNormalList" && k + axes <= set->numbers.size();
           k += axes)
        add(&set->numbers[k], &set->numbers[k]);
    }
    return numbers;
  }

  std::vector<Nodes> faces_on_points(const CgnsNode& condition) {
    std::vector<bool> listed(first_point_ + size_, false);
    for (const long number : list_numbers(condition))
      listed[point(double(number), condition)] = true;
    const auto is_listed = [&](size_t node) { return listed[node]; };
    std::vector<Nodes> faces;
    for (auto& [number, face] : faces_) {
      if (!std::all_of(face.corners.begin(), face.corners.end(), is_listed)) continue;
      faces.push_back(face.corners);
      face.claimed = true;
    }
    for (size_t e = first_cell_; faces_.empty() && e < list_.cells.size(); ++e) {
      const CellList::Cell& cell = list_.cells[e];
      if (std::none_of(cell.nodes.begin(), cell.nodes.end(), is_listed)) continue;
      for (const Nodes& face : faces_of(cell)) {
        if (std::all_of(face.begin(), face.end(), is_listed)) faces.push_back(face);
      }
    }
    return faces;
  }

  void read_condition(const CgnsNode& condition) {
    const CgnsNode* location = condition.find("GridLocation");
    const bool by_points = (location == nullptr || location->text == "Vertex") &&
                           condition.find("ElementRange") == nullptr &&
                           condition.find("ElementList") == nullptr;
    if (structured() && !by_points) {
      throw InputError(fmt::format(
          "its condition '{}' lists faces of a structured zone. Export it with vertices",
          condition.name));
    }
    std::vector<Nodes> faces = by_points ? faces_on_points(condition) : std::vector<Nodes>();
    for (const long number : by_points ? std::vector<long>() : list_numbers(condition)) {
      const auto face = faces_.find(number);
      if (face == faces_.end()) continue;
      faces.push_back(face->second.corners);
      face->second.claimed = true;
    }
    if (faces.empty()) return;
    for (const std::string& name : names_of(condition)) list_.parts.push_back({name, faces});
  }

  /// Gmsh names a family for each of its entities, and puts their physical groups under it.
  std::set<std::string> names_of(const CgnsNode& condition) const {
    const CgnsNode* family = condition.find("FamilyName");
    if (family == nullptr || family->text == "Unspecified") return {condition.name};
    std::set<std::string> names;
    if (const CgnsNode* entity = base_.find(family->text)) {
      for (const CgnsNode* group : entity->labelled("FamilyName_t")) names.insert(group->text);
    }
    return names.empty() ? std::set{condition.name, family->text} : names;
  }

  const CgnsNode &base_, &zone_;
  CellList& list_;
  size_t first_point_, first_cell_, size_ = 0;
  std::array<size_t, 3> extents_ = {1, 1, 1};
  std::map<long, Face> faces_;  ///< By the number of the element.
};

/// Zones, and the two sides of a cut in a structured one, have their own copies of shared points.
void merge_points(CellList& list) {
  double size = 0;
  for (const double value : list.points) size = std::max(size, std::abs(value));
  std::map<std::array<long, 3>, size_t> known;
  Nodes first(list.points.size() / 3);
  for (size_t k = 0; k < first.size(); ++k) {
    std::array<long, 3> key{};
    for (size_t c = 0; c < 3; ++c) key[c] = std::lround(list.points[3 * k + c] / size * 1e11);
    first[k] = known.emplace(key, k).first->second;
  }
  const auto renumber = [&](Nodes& nodes) {
    for (size_t& node : nodes) node = first[node];
  };
  for (CellList::Cell& cell : list.cells) renumber(cell.nodes);
  for (CellList::Part& part : list.parts)
    std::for_each(part.faces.begin(), part.faces.end(), renumber);
}

}  // namespace

CellList to_cell_list(const CgnsNode& root) {
  const std::vector<const CgnsNode*> bases = root.labelled("CGNSBase_t");
  if (bases.empty() || bases[0]->numbers.empty() || bases[0]->numbers[0] < 2 ||
      bases[0]->numbers[0] > 3)
    throw InputError("it has no base of 2 or 3 dimensions. Export the whole mesh");
  CellList list;
  list.dimension = static_cast<int>(bases[0]->numbers[0]);
  const std::vector<const CgnsNode*> zones = bases[0]->labelled("Zone_t");
  bool copies = zones.size() > 1;
  for (const CgnsNode* zone : zones) copies = Zone(*bases[0], *zone, list).structured() || copies;
  if (copies) merge_points(list);
  return list;
}

}  // namespace rankine::formats
