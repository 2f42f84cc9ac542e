// What a picture of a field shows, in the plane and in the solver's units.
#pragma once

#include <functional>

#include "post/setup.hpp"

namespace rankine::post {

/// Lists of points, by number.
using Simplices = std::vector<std::vector<int>>;

/// The small simplices between the nodes of a lattice whose degree is a power of 2.
Simplices subdivide(const basis::Lagrange& lattice);

struct Drawing {
  std::vector<Row> points;  ///< x, y, and then the values.
  /// By cell: its small convex polygons, on which the values are linear.
  std::vector<Simplices> cells;
  Simplices faces, tracked;  ///< Segments.

  /// The least coordinates, and under them the greatest.
  Matrix bounds() const;
};

/// `values` is a function of the primitive variables. Of a 3D mesh it draws the section at z = 0,
/// or the nearest one that the mesh has.
Drawing draw(const Setup& setup, const mesh::Mesh& mesh, const std::vector<mesh::Side>& shock,
             const std::function<Row(const Row&)>& values);

/// The least and the greatest of a column of the points, but for values far beyond what whole
/// cells have.
std::pair<double, double> tame_range(const Drawing& drawing, int column);

/// The bounds of the walls and of the nearest shock, with some room, within those of the drawing.
Matrix frame_body(const Setup& setup, const mesh::Mesh& mesh, const Drawing& drawing);

}  // namespace rankine::post
