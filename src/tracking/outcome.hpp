#pragma once

namespace rankine::tracking {

/// How a phase ended.
enum class Outcome {
  ready,         ///< The mesh is prepared for a stage.
  invalid_mesh,  ///< Curving the boundary inverts an element.
  misposed,      ///< The flow contradicts a boundary condition.
  settled,       ///< The objective has stopped falling, or the stage has had its share of steps.
  stuck,         ///< No step can be taken.
  out_of_steps,  ///< At solver.max_iterations.
  interrupted,
  solved,    ///< r = 0.
  unsolved,  ///< Newton's method did not get there.
};

}  // namespace rankine::tracking
