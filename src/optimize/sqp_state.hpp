#pragma once

namespace rankine::optimize {

/// What SQP carries from one step to the next. It outlives a change of the problem's size.
struct SqpState {
  double regularization = 0.1;  ///< γ
  double least_regularization = 0;
  /// For an objective that stays large: the penalty bounds the multipliers, and the line search
  /// goes on to the least merit, in this many sections. With 0, any fair decrease is taken.
  int sections = 0;
  double penalty = 0;           ///< μ, of the merit function f + μ |r|₁.
  double linear_scale = 1e300;  ///< What the linear solver measures its residual against.
};

}  // namespace rankine::optimize
