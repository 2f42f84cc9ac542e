#pragma once

#include "dg/physics.hpp"
#include "waves/graph.hpp"

namespace rankine::tracking {

/// About the bow shock that is nearest to a no-slip wall. It has no viscosity if there is none, or
/// if the gas's own makes the shock thick.
kernels::ShockBand fit_shock_band(const dg::Model& model, const mesh::Mesh& mesh,
                                  const waves::Graph& graph);

}  // namespace rankine::tracking
