// When a tracked solution is good enough, and the next mesh if it is not.
#pragma once

#include "driver/failure.hpp"
#include "tracking/run.hpp"

namespace rankine::driver {

/// Of the error estimate, if the case gives none.
double default_tolerance(const tracking::Run& run);

/// Refines a solved mesh and begins a stage on it, or else sets the phase to `done`. It fails if a
/// tolerance that was asked for is out of reach.
Trouble refine(tracking::Run& run);

/// The same for the fluxes on no-slip walls, which need no r = 0. Returns whether it did.
bool refine_wall_layers(tracking::Run& run);

}  // namespace rankine::driver
