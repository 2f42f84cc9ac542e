// The phases of a solve. Each does one thing, and leaves what follows to the strategy.
#pragma once

#include "tracking/run.hpp"

namespace rankine::tracking {

/// Runs `run.progress.phase`.
Outcome run_phase(Run& run);

/// Readies the mesh and the counters for SQP steps at the mesh's degree.
void begin_stage(Run& run);

}  // namespace rankine::tracking
