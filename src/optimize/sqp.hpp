#pragma once

#include <cmath>

#include "optimize/problem.hpp"
#include "optimize/sqp_state.hpp"

namespace rankine::optimize {

struct SqpStep {
  Values values;          ///< After the step.
  double length = 0;      ///< Of the accepted step, or 0 if none was.
  double optimality = 0;  ///< |g + Jᵀλ| before the step.
  linear::SolveReport linear;
};

/// One step of full-space SQP, with a backtracking line search on the merit function.
SqpStep sqp_step(Problem& problem, SqpState& state);

/// A Newton step toward r = 0 that is as short as B allows, whatever it does to the objective.
/// If no part of it helps, as when r has a kink at the point, the whole step is taken if it
/// multiplies |r| by less than `most_growth`. A whole step is followed by corrections with the same
/// factors, toward |r| = `goal`.
SqpStep restoration_step(Problem& problem, double regularization, double most_growth = 0,
                         double goal = HUGE_VAL);

/// Corrects with the factors at hand while that pays, until |r| is under the goal.
Values follow_chord(Problem& problem, double goal);

}  // namespace rankine::optimize
