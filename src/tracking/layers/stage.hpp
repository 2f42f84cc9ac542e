// The parts of a solve that follow the inviscid solution of a viscous gas.
#pragma once

#include "tracking/run.hpp"

namespace rankine::tracking {

/// Gives the walls their layers, and turns the viscosity on.
void turn_viscous(Run& run);

/// Keeps the solution to go back to, and refines toward a relative error on the walls.
void refine_viscous(Run& run, double tolerance, const std::string& reason);

/// Steps in pseudo-time until the boundary layer has settled, and then SQP steps.
Outcome track_viscous(Run& run);

}  // namespace rankine::tracking
