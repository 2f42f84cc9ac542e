#include "optimize/pseudo_time.hpp"

#include <algorithm>
#include <cmath>

namespace rankine::optimize {
namespace {

using Array = Eigen::ArrayXd;
using Trial = Evolution::Trial;

constexpr double least_courant = 1e-2, most_courant = 1e10;
/// From here on a step is as good as Newton's. If the first such step fails, all cells go back to
/// the second.
constexpr double long_courant = 1e3, fresh_courant = 20;
/// Of the Courant numbers of neighbours. A cell's defect may come from its neighbour's step.
constexpr double most_ratio = 3;
/// While a shock creeps, r is small beside the defect of any step that moves it. So a defect may be
/// as large as an earlier r, of which this part is kept from step to step.
constexpr double memory = 0.9;
/// A correction costs a tenth of a step, and is kept if it leaves no more than this part.
constexpr double contraction = 0.7;
constexpr int most_corrections = 8, most_halvings = 3;
/// Of the defect, over what is allowed: that of an easy step, and that at which the cells with
/// `share` of the largest take shorter steps.
constexpr double easy = 0.1, hard = 0.6, share = 0.4;

double size_of(const Array& values) { return values.matrix().norm(); }

struct Step {
  double length = 0;  ///< 0 if no trial is acceptable.
  double change = 0;  ///< Its root mean square.
  Array defect;       ///< Of the longest trial that was admissible; empty if none was.
};

/// Leaves the trial at the step's length. Corrections end at a defect of `enough`.
Step search(Evolution& problem, double allowed, double enough) {
  Step step;
  for (int halving = 0; halving <= most_halvings; ++halving) {
    const double length = std::ldexp(1.0, -halving);
    Trial trial = problem.try_length(length);
    if (!trial.admissible()) continue;
    for (int k = 0; halving == 0 && k < most_corrections && size_of(trial.defect) > enough; ++k) {
      Trial better = problem.correct();
      if (!better.admissible() || size_of(better.defect) > contraction * size_of(trial.defect)) {
        problem.take_back_correction();
        break;
      }
      trial = std::move(better);
    }
    if (step.defect.size() == 0) step.defect = trial.defect;
    if (size_of(trial.defect) > allowed) continue;
    step.length = length;
    step.change = std::sqrt(trial.change.square().mean());
    break;
  }
  return step;
}

void steer(const Step& step, double allowed, const Neighbours& neighbours, Array& courant) {
  if (step.defect.size() == 0) {
    courant = courant.min(long_courant) / 10;
    return;
  }
  const double miss = size_of(step.defect) / allowed, large = share * step.defect.maxCoeff();
  const double rise = step.length == 0 ? 0.7 : step.length < 1 ? 1.2 : miss < easy ? 8 : 2.5;
  const double fall = step.length == 0 ? 0.1 : 0.4;
  for (int e = 0; e < courant.size(); ++e) {
    const bool troubled = miss > hard && step.defect[e] > large;
    courant[e] =
        std::clamp(troubled ? fall * std::min(courant[e], long_courant) : rise * courant[e],
                   least_courant, most_courant);
  }
  for (bool changed = true; changed;) {
    changed = false;
    for (int e = 0; e < courant.size(); ++e) {
      for (const int other : neighbours[e]) {
        if (courant[e] <= 1.01 * most_ratio * courant[other]) continue;
        courant[e] = most_ratio * courant[other];
        changed = true;
      }
    }
  }
}

}  // namespace

bool march(Evolution& problem, const March& plan, const std::function<bool()>& go_on) {
  Array courant = Array::Constant(static_cast<int>(problem.neighbours().size()), plan.courant);
  double allowed = 0, least = problem.residual_norm();
  for (int count = 0, idle = 0;
       count < plan.most_steps && idle < plan.patience &&
       problem.residual_norm() > plan.tolerance && courant.maxCoeff() >= least_courant;
       ++count) {
    const double residual = size_of(problem.residuals());
    allowed = std::max(residual, std::min(memory * allowed, plan.most_defect * residual));
    // A short step leaves r at about 1 / courant of itself, however well it is solved.
    const double enough = residual * std::max(0.3 * plan.tolerance / problem.residual_norm(),
                                              std::min(0.03, 1 / courant.minCoeff()));
    const Step step = problem.aim(courant) ? search(problem, allowed, enough) : Step();
    if (step.length > 0) problem.accept();
    idle = 2 * problem.residual_norm() < least ? 0 : idle + 1;
    if (idle == 0) least = problem.residual_norm();
    if (!go_on()) break;
    const bool mostly_long = 10 * (courant < long_courant).count() < courant.size();
    if (step.length == 1 && mostly_long && step.change < plan.least_change) return true;
    if (count == 0 && step.length < 1 && mostly_long) {
      courant = fresh_courant;
    } else {
      steer(step, allowed, problem.neighbours(), courant);
    }
  }
  return problem.residual_norm() <= plan.tolerance;
}

}  // namespace rankine::optimize
