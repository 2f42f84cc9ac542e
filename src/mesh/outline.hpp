// A smooth boundary with corners, from the points of a polygon.
#pragma once

#include <set>

#include "mesh/assembly.hpp"
#include "mesh/spline.hpp"

namespace rankine::mesh {

/// What a vertex of a polygon stands for.
enum class Bend { unknown, corner, smooth };

/// A closed polygon. Edge k runs from point k to the next.
struct Ring {
  Matrix points;
  std::vector<Bend> bends;               ///< By point, as far as they are known.
  std::vector<std::vector<int>> groups;  ///< By edge.

  /// Positive if it runs anticlockwise.
  double area() const;
};

/// From one corner or change of group to the next.
struct Stroke {
  Spline spline;
  bool straight;
  std::vector<int> groups;
};
using Loop = std::vector<Stroke>;

/// The boundary of an oriented plane mesh through all its nodes, with the domain on its left.
/// Throws InputError if it touches itself.
std::vector<Ring> trace_boundary(const RawMesh& raw);

/// Finds the corners, and joins them by lines and splines. A corner turns far more than its
/// neighbours do. The splines keep to the points as closely as those were written.
Loop smooth_ring(const Ring& ring);

/// The groups in which a straight-sided plane mesh has a polygon for what seems to be a curve.
std::set<int> find_faceted_groups(const RawMesh& raw);

}  // namespace rankine::mesh
