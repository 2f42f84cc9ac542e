// A stage is the steps on one mesh at one degree.
#pragma once

#include <functional>

#include "driver/failure.hpp"
#include "tracking/run.hpp"

namespace rankine::driver {

/// Readies the mesh and the counters for a stage at the mesh's degree.
void begin_stage(tracking::Run& run);

/// Changes the degree, and begins a stage.
Trouble enter_degree(tracking::Run& run, int degree);

/// Goes on with the present stage, to its end.
tracking::Outcome run_stage(tracking::Run& run);

/// Does work that no checkpoint could take up half way, and undoes it if it is interrupted.
Trouble run_whole(tracking::Run& run, const std::function<Trouble()>& work);

inline Failure invalid_mesh() {
  return {"an element is too large or too thin to follow the curved boundary"};
}

}  // namespace rankine::driver
