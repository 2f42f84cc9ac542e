#pragma once

namespace rankine::tracking {

/// How a stage ended.
enum class Outcome {
  settled,       ///< The objective has stopped falling, or the stage has had its share of steps.
  stuck,         ///< No step can be taken.
  out_of_steps,  ///< At solver.max_iterations.
  interrupted,
};

}  // namespace rankine::tracking
