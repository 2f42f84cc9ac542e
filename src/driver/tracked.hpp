#pragma once

#include "driver/failure.hpp"
#include "tracking/run.hpp"

namespace rankine::driver {

/// A round on a mesh whose faces should lie on the waves: a stage at each degree that is left, then
/// r = 0, and the checks.
Trouble track(tracking::Run& run);

}  // namespace rankine::driver
