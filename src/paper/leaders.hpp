// Chooses the vertices that a restricted parametrization moves.
#pragma once

#include "dg/physics.hpp"
#include "tracking/progress.hpp"

namespace rankine::paper {

/// The vertices that the settings name, or else those at the shocks of the mesh's solution.

std::vector<int> choose_leaders(const dg::Model& model, const tracking::Settings& settings,
                                const tracking::Progress& progress);

}  // namespace rankine::paper
