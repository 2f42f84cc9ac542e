#pragma once

#include "waves/space/tetrahedralization.hpp"

namespace rankine::waves::space {

/// A copy of a compact mesh, whose values can be read at any point. A point outside gets those of a
/// point on the boundary near it.
class Background {
 public:
  /// Sets the origin of each vertex of the mesh to this copy.
  explicit Background(Tetrahedralization& mesh);

  /// The search begins at the cell `hint`, which it then sets to where it ended.
  State state_at(const Point& point, int& hint) const;
  /// Gives a vertex the metric, the state and the given size of its place.
  void describe(Vertex& vertex) const;

 private:
  struct Cell {
    Tetrahedron vertex, neighbour;
    Point first;
    Eigen::Matrix<double, 3, 4> slopes;
  };
  struct Values {
    Tensor log_metric;
    State state;
    double given_size;
  };

  /// Returns the barycentric coordinates.
  Eigen::Vector4d locate(const Point& point, int& hint) const;

  std::vector<Cell> cells_;
  std::vector<Values> values_;
};

}  // namespace rankine::waves::space
