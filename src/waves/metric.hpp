// The sizes that a captured solution asks of its mesh.
#pragma once

#include "waves/corners.hpp"

namespace rankine::waves {

/// What some fields ask of a mesh, by vertex.
struct Demand {
  explicit Demand(const Triangulation& mesh);

  /// Adds a multiple of |∇²field| to the curvature.
  void add(const Triangulation& mesh, std::vector<double> field, double factor);
  /// The same for the logarithm of a component of the state.
  void add_logarithm(const Triangulation& mesh, int component, double factor);

  std::vector<Tensor> curvature;
  std::vector<double> weight;   ///< Of the squared error.
  std::vector<double> stretch;  ///< The most that a triangle may have.
  /// Over the user's size. The lower bound keeps a singular corner from taking every vertex.
  double least_size = 1.0 / 200, greatest_size = 1.5;
};

/// Sets the vertices' sizes so that about `vertices` of them would interpolate those fields best,
/// in the mean square (Loseille and Alauzet, 2011). But for the weights, each triangle of the
/// user's mesh counts alike in that mean, so a far field draws few vertices.
void set_sizes(const Demand& demand, double vertices, Triangulation& mesh);

/// Raises a vertex's size in the directions in which it is under `least`.
void bound_size_below(double least, Vertex& vertex);

/// Shrinks the sizes that grow too fast from vertex to vertex.
void grade(Triangulation& mesh);

/// Bounds the sizes at the sharp edges of walls.
void refine_sharp_edges(const std::vector<Corner>& corners, Triangulation& mesh);

/// Graded sizes for the logarithms of pressure and density, and small ones at sharp edges.
void set_sizes_for_capture(double vertices, const std::vector<Corner>& corners,
                           Triangulation& mesh);

}  // namespace rankine::waves
