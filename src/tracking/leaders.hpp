// Chooses the vertices that a restricted parametrization moves.
#pragma once

#include "dg/physics.hpp"
#include "tracking/progress.hpp"

namespace rankine::tracking {

/// The vertices that the settings name, or else those at the shocks of the mesh's solution.
/// `earlier` are those of the stage before; there are none after the start-up.
std::vector<int> choose_leaders(const dg::Model& model, const Settings& settings,
                                const mesh::Mesh& mesh, const std::vector<int>& earlier);

}  // namespace rankine::tracking
