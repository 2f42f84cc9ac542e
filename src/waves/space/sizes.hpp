// The sizes of the mesh that is tracked, as metrics on the captured one. `scale` multiplies them.
#pragma once

#include "waves/space/capture.hpp"
#include "waves/space/stations.hpp"
#include "waves/wake.hpp"

namespace rankine::waves::space {

/// From the user's sizes: larger in uniform flow, and smaller where it changes fast,
/// except in a wake.
void set_sizes_for_flow(const dg::Gas& gas, const std::vector<Shock>& shocks, const Wake& wake,
                        double scale, bool resolves_fans, Tetrahedralization& mesh);

/// Lowers those where a wall or one of the sheets is curved, and grades them.
void limit_sizes_by_surfaces(const dg::Model& model, double scale, Captured& captured);

}  // namespace rankine::waves::space
