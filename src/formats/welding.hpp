// Makes one point of the copies that the blocks of a mesh have of it.
#pragma once

#include <Eigen/Core>
#include <set>

#include "formats/cell_list.hpp"

namespace rankine::formats {

class Welder {
 public:
  using Nodes = CellList::Nodes;
  using Pairs = std::vector<std::pair<size_t, size_t>>;

  explicit Welder(CellList& list);

  /// Joins each pair, unless they are too far apart to be the two sides of one surface. Returns
  /// whether it did.
  bool join(const Pairs& pairs);
  /// Joins the corners of a cell that coincide, as they do on the axis of a block.
  void join_collapsed(size_t cell);
  /// Joins the free faces that coincide, to the precision of the coordinates. It leaves the
  /// `walls`, and those of two cells for which `may_join` is false.
  void join_faces(const std::vector<Nodes>& walls,
                  const std::function<bool(size_t, size_t)>& may_join);
  /// The middle of one of these faces that now lies between two cells, if any does.
  std::optional<Eigen::RowVector3d> find_inner(const std::vector<Nodes>& faces);
  /// Renumbers the cells and the parts of the list.
  void finish();

 private:
  /// The distinct corners of a face in rising order, and then `none`.
  using Key = std::array<size_t, 4>;
  static constexpr size_t none = SIZE_MAX;

  Eigen::RowVector3d at(size_t point) const { return Eigen::RowVector3d(&list_.points[3 * point]); }
  Eigen::RowVector3d middle_of(const Key& face) const;
  size_t first_copy(size_t point);
  void join(size_t a, size_t b);
  Key key_of(const Nodes& face);
  /// Those of all cells, sorted, each with its cell.
  std::vector<std::pair<Key, size_t>> list_faces();
  double tolerance_at(const Key& face) const;
  void join_if_alike(const Key& one, const Key& other, double tolerance);

  CellList& list_;
  Nodes copy_of_;
  double least_gap_ = 0;  ///< Points that are nearer are the same in any precision.
  double rounding_ = 0;   ///< Of a coordinate, over its size.
};

}  // namespace rankine::formats
