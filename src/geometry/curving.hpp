// The curved triangles of a net.
#pragma once

#include "basis/lagrange.hpp"
#include "geometry/net.hpp"

namespace rankine::geometry {

/// The nodes of a Lagrange triangle on the skin, which has the vertices of triangle t in the given
/// order. Neighbours agree on their edge.
Matrix curve(const Net& net, int t, const std::array<int, 3>& vertices, int degree);

}  // namespace rankine::geometry
