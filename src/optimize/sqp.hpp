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
SqpStep restoration_step(Problem& problem, double regularization);

}  // namespace rankine::optimize
