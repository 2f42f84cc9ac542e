#pragma once

#include <functional>

#include "waves/space/tetrahedralization.hpp"

namespace rankine::waves::space {

/// The same cells at order 2, with no field. Their edges follow the boundary and the shocks, and
/// the rest bend with those. Some may be inverted.
mesh::Mesh make_curved_mesh(const mesh::Mesh& given, const Tetrahedralization& straight);

/// Does what the solver would to make curved cells valid, with the vertices that they have. Returns
/// whether that works.
using Mender = std::function<bool(mesh::Mesh&)>;

/// If the curved cells cannot be mended, makes the metric of `sizes` finer along the curved edges
/// of those that are nearly inverted. Returns whether it did.
bool shorten_bulging_edges(const mesh::Mesh& curved, const Mender& mend,
                           const Tetrahedralization& straight, Tetrahedralization& sizes);

}  // namespace rankine::waves::space
