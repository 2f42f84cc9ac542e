// Tells the edges of a body from those that only its facets have.
#pragma once

#include "geometry/facets.hpp"

namespace rankine::geometry {

/// In radians. A circle of ten sides or more is round.
constexpr double sharp_turn = 0.68;

/// By corner of a closed surface: whether its edge is a crease. Those between labels are. So may be
/// a line at which only the curvature jumps, as from a cylinder to a tangent ogive.
std::vector<bool> find_creases(const Facets& facets, const std::vector<int>& twins);

}  // namespace rankine::geometry
