#pragma once

#include "remeshing/simplices.hpp"

namespace rankine::remeshing {

/// A copy of a compact mesh, whose values can be read at any point. A point outside gets those of a
/// point on the boundary near it.
template <int D>
class Background {
 public:
  /// Sets the origin of each vertex of the mesh to this copy.
  explicit Background(Simplices<D>& mesh);

  /// The search begins at the cell `hint`, which it then sets to where it ended.
  State<D> state_at(const Point<D>& point, int& hint) const;
  /// Gives a vertex the metric, the state and the given size of its place. It is the sizes that are
  /// interpolated, since graded ones are linear in the distance.
  void describe(Vertex<D>& vertex) const;

 private:
  using Weights = Eigen::Matrix<double, D + 1, 1>;
  struct Region {
    Corners<D> vertex, neighbour;
    Point<D> first;
    Eigen::Matrix<double, D, D + 1> slopes;
  };
  struct Values {
    Tensor<D> size;
    State<D> state;
    double given_size;
  };

  /// Returns the barycentric coordinates.
  Weights locate(const Point<D>& point, int& hint) const;
  Values values_at(const Point<D>& point, int& hint) const;

  std::vector<Region> cells_;
  std::vector<Values> values_;
};

}  // namespace rankine::remeshing
