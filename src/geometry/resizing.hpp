// Gives a net triangles of the sizes wanted, long along a surface that bends only one way.
#pragma once

#include "geometry/net.hpp"

namespace rankine::geometry {

/// `sizes` are by sheet, and grow away from each. Along an edge the normal turns by about `turn`
/// radians at most. The vertices end on the skin, and no triangles cross if splitting can part
/// them.
void resize(const std::vector<double>& sizes, double turn, Net& net);

}  // namespace rankine::geometry
