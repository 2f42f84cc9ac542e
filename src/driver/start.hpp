#pragma once

#include "driver/failure.hpp"
#include "tracking/run.hpp"

namespace rankine::driver {

/// Makes the first mesh and field: from the precursor for a gas, and else by pseudo-time steps on
/// the user's mesh. The precursor may also choose to capture the waves.
Trouble start(tracking::Run& run);

}  // namespace rankine::driver
