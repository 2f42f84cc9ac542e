// The parts of run.hpp that seek r = 0 and leave the objective aside.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "optimize/sqp.hpp"
#include "tracking/run.hpp"
#include "tracking/tracking_problem.hpp"

namespace rankine::tracking {

bool relax(Run& run, const dg::Model& model, const thresholds::Schedule& schedule,
           double stiffness) {
  namespace limit = thresholds::pseudo_time;
  auto [courant, tolerance, most_steps] = schedule;
  mesh::Mesh& mesh = run.progress.mesh;
  TrackingProblem problem(model, mesh, stiffness > 0 ? mesh::Freedom::all : mesh::Freedom::none,
                          run.settings.linear_method);
  if (!problem.values().admissible) return false;
  const double first = problem.values().violation_2;
  const double ripple = mesh.dimension == 1 && !run.settings.tracking ? limit::ripple : 0;
  for (int step = 0; step < most_steps && !run.stop_requested() &&
                     problem.values().violation_2 > tolerance && courant > limit::least_courant;
       ++step) {
    const double before = problem.values().violation_2;
    const optimize::Values after = problem.try_pseudo_time_step(courant, stiffness);
    if (!after.admissible || after.violation_2 > limit::most_growth * before + ripple) {
      courant = std::min(courant / limit::retreat, limit::newton_courant);
      continue;
    }
    if (after.violation_2 > limit::divergence * (first + ripple))
      return false;  // It diverges, and the mesh keeps its state.
    problem.accept_trial();
    const double gain = before / after.violation_2;
    // With no shock the equations are nearly linear, and the factors serve for many steps.
    if (run.progress.shock_free && gain > limit::most_rise)
      optimize::follow_chord(problem, tolerance);
    if (gain > 1 || (gain > limit::ripple_gain && before < ripple)) {
      courant = std::min(courant * std::clamp(gain, limit::least_rise, limit::most_rise),
                         limit::most_courant);
    } else {
      courant = std::clamp(courant * limit::fall, std::min(courant, limit::travelling_courant),
                           limit::newton_courant);
    }
    run.report(run.describe("start", problem));
  }
  problem.store(mesh);
  return problem.values().violation_2 <= tolerance;
}

void relax_with_viscosity(Run& run, double viscosity) {
  dg::Model model = run.model_at(run.caution());
  namespace start = thresholds::start;
  for (double next = std::max(viscosity, start::first_viscosity); model.viscosity != viscosity;
       next /= start::viscosity_ratio) {
    const mesh::Mesh before = run.progress.mesh;
    const double reached = model.viscosity;
    model.viscosity = std::max(next, viscosity);
    if (relax(run, model, start::viscous) || run.stop_requested()) continue;
    run.progress.mesh = before;
    if (run.settings.tracking) {
      run.notify(reached == 0 ? "the viscous start did not converge; starting from degree 0"
                              : fmt::format("the viscous start converged only at {:.3g} times the "
                                            "viscosity that was asked for",
                                            reached / viscosity));
    }
    return;
  }
}

namespace {

namespace newton = thresholds::newton;

bool settle_on_fixed_mesh(Run& run, double tolerance) {
  TrackingProblem problem(run.model_at(0), run.progress.mesh, mesh::Freedom::none,
                          run.settings.linear_method);
  if (!problem.values().admissible) return false;
  for (int k = 0;
       k < newton::most_steps && !run.stop_requested() && problem.values().violation_2 > tolerance;
       ++k) {
    const optimize::Values after = problem.try_pseudo_time_step(HUGE_VAL);
    if (!after.admissible ||
        after.violation_2 > newton::least_contraction * problem.values().violation_2)
      break;
    problem.accept_trial();
    run.report(run.describe("finish", problem));
  }
  problem.store(run.progress.mesh);
  return problem.values().violation_2 <= tolerance;
}

/// On a cut mesh, a step that gains little is followed by steps in pseudo-time.
bool settle_with_motion(Run& run, double tolerance) {
  mesh::Mesh& mesh = run.progress.mesh;
  const bool on_line = mesh.dimension == 1, cut = run.progress.cut;
  TrackingProblem problem(run.model_at(0), mesh,
                          run.settings.restricted() ? run.motion() : mesh::Freedom::all,
                          run.settings.linear_method, cut);
  if (!problem.values().admissible) return false;
  const double weight = run.progress.stage.distortion_weight;
  if (weight > 0) problem.set_distortion_weight(weight);
  double courant = cut && run.progress.local_cures > 0 ? newton::courant : HUGE_VAL;
  double least = problem.values().violation_2;
  const int most_idle =
      run.progress.continued ? thresholds::continuation::idle_steps : newton::idle_steps;
  for (int k = 0, idle = 0; k < newton::most_steps * (cut ? 2 : 1) && idle < most_idle &&
                            !run.stop_requested() && problem.values().violation_2 > tolerance;
       ++k) {
    const double before = problem.values().violation_2;
    problem.set_courant(courant);
    const double growth = std::isfinite(courant) ? newton::most_growth : 0;
    const optimize::SqpStep step =
        on_line ? optimize::restoration_step(problem, 1, HUGE_VAL)
                : optimize::restoration_step(
                      problem,
                      std::max(2 * problem.values().objective, cut ? newton::regularization : 0),
                      growth, cut && std::isinf(courant) ? tolerance : HUGE_VAL);
    run.count_step(step.linear);
    if (step.length == 0 && !cut) break;
    run.report(run.describe("finish", problem, step));
    if (!cut) continue;
    const double gain = before / step.values.violation_2;
    if (step.length == 1 && gain > 1) {
      courant *= std::clamp(gain * gain, newton::least_rise, newton::most_rise);
    } else if (gain < newton::good_gain) {
      courant = std::min(courant / newton::retreat, newton::courant);
    }
    idle = newton::good_gain * step.values.violation_2 < least ? 0 : idle + 1;
    if (idle == 0) least = step.values.violation_2;
  }
  problem.store(mesh);
  return problem.values().violation_2 <= tolerance;
}

}  // namespace

bool settle(Run& run) {
  const mesh::Mesh& mesh = run.progress.mesh;
  double tolerance = newton::tolerance * std::sqrt(std::max(1.0, mesh.size() / newton::elements));
  if (run.progress.cut) tolerance = std::max(tolerance, newton::cut_tolerance);
  if (run.progress.shock_free)
    return relax(run, run.model_at(0), {newton::shock_free_courant, tolerance, newton::most_steps});
  if (!run.settings.tracking) return settle_on_fixed_mesh(run, tolerance);
  // In 1D r_u hardly sees a shock that is out of place, and on a cut mesh it is nearly singular.
  const bool moves = mesh.dimension == 1 || run.progress.cut;
  return (!moves && settle_on_fixed_mesh(run, tolerance)) || settle_with_motion(run, tolerance);
}

}  // namespace rankine::tracking
