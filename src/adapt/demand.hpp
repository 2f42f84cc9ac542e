// The sizes that a plane solution of a gas asks of its next mesh.
#pragma once

#include "waves/capture.hpp"
#include "waves/wake.hpp"

namespace rankine::adapt {

/// The straight triangles of a solution. Each vertex has the mean of its cells' states, and the
/// size of the `given` mesh. On a no-slip wall it has the wall's own state: a layer that is not
/// resolved slips, and would not ask for thinner cells.
waves::Captured to_vertices(const dg::Model& model, const mesh::Mesh& given,
                            const mesh::Mesh& solved);

/// Sets sizes for about that many vertices, stretched along the waves and the layers. `stream` is a
/// primitive state that comes in.
void set_sizes(const dg::Model& model, const Row& stream, const waves::Wake& wake, double vertices,
               waves::Captured& flow);

}  // namespace rankine::adapt
