#pragma once

#include "waves/space/tetrahedralization.hpp"

namespace rankine::waves::space {

/// The same cells at order 2, with no field. Their edges follow the boundary and the shocks, and
/// the rest bend with those. Some may be inverted.
mesh::Mesh make_curved_mesh(const mesh::Mesh& given, const Tetrahedralization& straight);

}  // namespace rankine::waves::space
