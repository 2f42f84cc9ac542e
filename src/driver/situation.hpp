#pragma once

#include "driver/strategy.hpp"
#include "tracking/run.hpp"

namespace rankine::driver {

/// Measures what a strategy needs to know after a phase. Leaves what is wrong in `run.fault`.
Situation describe(tracking::Run& run, tracking::Outcome outcome);

}  // namespace rankine::driver
