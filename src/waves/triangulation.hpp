// The straight triangles on which shocks are captured and cut.
#pragma once

#include <functional>

#include "remeshing/simplices.hpp"

namespace rankine::waves {

using Point = remeshing::Point<2>;
using Tensor = remeshing::Tensor<2>;
using State = remeshing::State<2>;  ///< (ρ, u, v, p). In space-time v is 0.
using Vertex = remeshing::Vertex<2>;
using Triangle = remeshing::Cell<2>;
using Facet = remeshing::Facet<2>;
using remeshing::Edge, remeshing::none;

inline double cross(const Point& a, const Point& b) { return a[0] * b[1] - a[1] * b[0]; }
/// A quarter turn to the left.
inline Point turned(const Point& a) { return {-a[1], a[0]}; }

inline Tensor round_metric(double size) { return Tensor::Identity() / (size * size); }

/// Its surfaces are lines. The first of them are the patches of the boundary.
class Triangulation final : public remeshing::Simplices<2> {
 public:
  /// The straight triangles of a 2D mesh, which ask for the sizes that they have.
  explicit Triangulation(const mesh::Mesh& mesh);

  std::vector<mesh::Curve> lines;

  double arc_on(int line, int vertex) const;
  /// Binds a vertex to a line that it lies on. It is fixed if it has another.
  void put_on_line(int line, int vertex);
  void put_on_surfaces(Vertex& vertex) const override;

  /// Edits the mesh until its edges have about the sizes that the vertices ask for. `resize`, if it
  /// is not empty, may change the metric of a vertex that is added or moved.
  void remesh(const std::function<void(Vertex&)>& resize = {});

 private:
  void bind(const Edge& edge, double part, Vertex& vertex) const override;
  void add_normal(int line, double arc, Vertex& vertex) const;
};

}  // namespace rankine::waves
