// The phases of a solve. Each does one thing, and leaves what follows to the strategy.
#pragma once

#include "tracking/run.hpp"

namespace rankine::driver {

/// Runs `run.progress.phase`.
tracking::Outcome run_phase(tracking::Run& run);

/// Readies the mesh and the counters for SQP steps at the mesh's degree.
void begin_stage(tracking::Run& run);

}  // namespace rankine::driver
