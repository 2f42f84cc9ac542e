// Cuts a triangle into smaller ones that have given points and edges.
#pragma once

#include <map>
#include <optional>

#include "geometry/facets.hpp"

namespace rankine::geometry {

struct Cuts {
  /// By vertex: its barycentric coordinates, of which one is exactly 0 on an edge.
  std::map<int, Point> weights;
  std::vector<Edge> segments;
};

/// The pieces are as near to Delaunay's as the segments allow. Empty if two points coincide, or a
/// segment meets a point or another segment.
std::optional<std::vector<Triangle>> subdivide(const Triangle& whole, const Cuts& cuts,
                                               const std::vector<Point>& points);

}  // namespace rankine::geometry
