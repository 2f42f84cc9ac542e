// The normals of the smooth surface that facets stand for.
#pragma once

#include "geometry/facets.hpp"

namespace rankine::geometry {

/// By corner of a closed surface. The corners at a vertex have one normal, unless a crease parts
/// them. At a tip, as of a cone, there is none, and it is 0.
std::vector<Point> find_normals(const Facets& facets, const std::vector<int>& twins,
                                const std::vector<bool>& creases);

/// The normal at the far end of a circle's chord.
inline Point carry(const Point& normal, const Point& chord) {
  return normal - 2 * normal.dot(chord) / chord.squaredNorm() * chord;
}

}  // namespace rankine::geometry
