#include "optimize/sqp.hpp"

#include <algorithm>
#include <cmath>

#include "vectors.hpp"

namespace rankine::optimize {
namespace {

using kernels::segment;

constexpr double armijo = 1e-4;
constexpr int max_halvings = 14, max_restoring_halvings = 6;

double merit(const Values& values, double penalty) {
  return values.objective + penalty * values.violation_1;
}

/// Halves the step until the merit falls enough, with or without a second-order correction.
/// Returns the length, and leaves the trial point there.
double search(Problem& problem, const Vector& step, double penalty, double slope) {
  const double start = merit(problem.values(), penalty);
  double length = 1;
  for (int halving = 0; halving <= max_halvings; ++halving, length /= 2) {
    const double goal = start + armijo * length * slope;
    const Values plain = problem.try_step(step, length);
    if (!plain.admissible) continue;
    const Values corrected = problem.correct_trial(length);
    if (corrected.admissible && merit(corrected, penalty) <= goal &&
        (merit(plain, penalty) > goal || corrected.violation_1 < plain.violation_1)) {
      return length;
    }
    if (merit(plain, penalty) <= goal) {
      problem.try_step(step, length);
      return length;
    }
  }
  return 0;
}

/// Golden sections toward the least merit. Step after step, they also close in on a kink.
double search_exactly(Problem& problem, const Vector& step, double penalty, int sections) {
  const auto merit_at = [&](double length) {
    const Values plain = problem.try_step(step, length);
    if (!plain.admissible) return HUGE_VAL;
    const Values corrected = problem.correct_trial(length);
    if (corrected.admissible && merit(corrected, penalty) <= merit(plain, penalty))
      return merit(corrected, penalty);
    return merit(problem.try_step(step, length), penalty);
  };
  const double start = merit(problem.values(), penalty);
  const double longest = problem.trusted_length(step);
  double low = 0, best = std::min(1.0, longest), high = best, least = merit_at(best);
  if (least < start) {
    // Gauss-Newton can overrate the curvature, and then a longer step is better.
    while (high < std::min(longest, 64.0)) {
      high = std::min(2 * best, longest);
      const double value = merit_at(high);
      if (value >= least) break;
      low = best;
      best = high;
      least = value;
    }
  }
  while (least >= start) {
    high = best;
    best /= 4;
    if (best < 1e-14) return 0;
    least = merit_at(best);
  }
  for (int section = 0; section < sections && high > best; ++section) {
    const double trial = best + 0.382 * (high - best > best - low ? high - best : low - best);
    const double value = merit_at(trial);
    if (value < least) {
      (trial > best ? low : high) = best;
      best = trial;
      least = value;
    } else {
      (trial > best ? high : low) = trial;
    }
  }
  merit_at(best);
  return best;
}

}  // namespace

SqpStep sqp_step(Problem& problem, SqpState& state) {
  const int n = problem.variables(), m = problem.constraints();
  const auto [right_side, solution, work] = problem.workspace();
  const Vector step = segment(solution, 0, n), descent = segment(right_side, 0, n);

  const parallel::Ranks ranks = problem.ranks();
  SqpStep result;
  const Values start = result.values = problem.values();
  problem.linearize(state.regularization, right_side);
  kernels::combine(-1, right_side, 0, right_side, right_side);
  result.linear = problem.solve(right_side, solution, false, state.linear_scale);
  if (result.linear.solved) {
    problem.jacobian_transposed(segment(solution, n, m), work);
    kernels::combine(1, work, -1, descent, work);
    result.optimality = ranks.norm_2(work);

    // The penalty must make the step a descent direction of the merit function.
    problem.hessian(step, work);
    const double slope = -ranks.dot_product(descent, step);
    const double model_change = slope + ranks.dot_product(step, work) / 2;
    const double needed = 1.2 * model_change / (0.3 * start.violation_1 + 1e-300);
    state.penalty = std::max({state.penalty / 10, needed, 1e-8});
    if (state.sections > 0) {
      double largest = 0;
      for (const double multiplier : kernels::download(segment(solution, n, m)))
        largest = std::max(largest, std::abs(multiplier));
      state.penalty = std::max(state.penalty, 2 * ranks.max(largest));
    }
    result.length =
        state.sections > 0
            ? search_exactly(problem, step, state.penalty, state.sections)
            : search(problem, step, state.penalty, slope - state.penalty * start.violation_1);
  }
  if (result.length > 0) {
    problem.accept_trial();
    result.values = problem.values();
  }
  if (result.length >= (state.sections > 0 ? 0.8 : 1)) {
    state.regularization = std::max(state.regularization / 3, state.least_regularization);
  } else if (result.length < 0.4) {
    state.regularization =
        std::min(state.regularization * (result.length < 0.05 ? 10 : 3), 100 * start.objective);
  }
  return result;
}

SqpStep restoration_step(Problem& problem, double regularization) {
  const int n = problem.variables();
  const Vector right_side = problem.workspace().right_side, solution = problem.workspace().solution;
  SqpStep result;
  result.values = problem.values();
  problem.linearize(regularization, right_side);
  kernels::fill(0, segment(right_side, 0, n));
  double scale = 0;
  result.linear = problem.solve(right_side, solution, true, scale);
  for (int halving = 0; result.linear.solved && halving <= max_restoring_halvings; ++halving) {
    const double length = std::ldexp(1.0, -halving);
    const Values trial = problem.try_step(segment(solution, 0, n), -length);
    if (!trial.admissible || trial.violation_2 > (1 - length / 4) * result.values.violation_2)
      continue;
    problem.accept_trial();
    return {trial, length, 0, result.linear};
  }
  return result;
}

}  // namespace rankine::optimize
