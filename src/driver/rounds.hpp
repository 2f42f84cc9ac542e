// The answer that needs no tracking: the user's own equations with their waves captured, on meshes
// that are made anew for each solution. It is for a gas on triangles.
#pragma once

#include "tracking/run.hpp"

namespace rankine::driver {

/// Goes on from `run.progress`, which is `captured`. Returns why it failed, or nothing.
std::string capture_in_rounds(tracking::Run& run);

}  // namespace rankine::driver
