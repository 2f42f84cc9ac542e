#pragma once

#include "driver/strategy.hpp"
#include "tracking/run.hpp"

namespace rankine::driver {

/// Carries out what a strategy has chosen, and sets the phase that follows.
void make_move(tracking::Run& run, const Action& action);

}  // namespace rankine::driver
