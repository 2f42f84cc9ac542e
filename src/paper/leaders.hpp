// Chooses the vertices that a restricted parametrization moves.
#pragma once

#include "dg/physics.hpp"
#include "tracking/progress.hpp"

namespace rankine::paper {

/// The vertices that the settings name, or else those at the shocks of the mesh's solution.

std::vector<int> choose_leaders(const dg::Model& model, const tracking::Settings& settings,
                                const tracking::Progress& progress);

/// For `one_node` on an interval, after the stage of degree 0. The start-up may leave the shock an
/// element away, so this hands it to the vertex of the first mesh that is nearest to where it is.
void lead_by_nearest_vertex(tracking::Progress& progress);

}  // namespace rankine::paper
