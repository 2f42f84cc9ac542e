#pragma once

#include "waves/space/tetrahedralization.hpp"

namespace rankine::waves::space {

/// The same cells at order 2, with no field. Their edges follow the boundary and the shocks, and
/// the rest bend with those. Some may be inverted.
mesh::Mesh make_curved_mesh(const mesh::Mesh& given, const Tetrahedralization& straight);

/// Where a cell of the mesh made from `straight` is inverted or nearly so, lowers the `sizes` along
/// its edges on a curved boundary. Returns whether there were any such cells.
bool shorten_bulging_edges(const mesh::Mesh& curved, const Tetrahedralization& straight,
                           Tetrahedralization& sizes);

}  // namespace rankine::waves::space
