// The parts of run.hpp that seek r = 0 and leave the objective aside.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "optimize/sqp.hpp"
#include "tracking/run.hpp"
#include "tracking/tracking_problem.hpp"

namespace rankine::tracking {

bool relax(Run& run, const dg::Model& model, const thresholds::Schedule& schedule) {
  namespace limit = thresholds::pseudo_time;
  auto [courant, tolerance, most_steps] = schedule;
  mesh::Mesh& mesh = run.progress.mesh;
  TrackingProblem problem(model, mesh, mesh::Freedom::none, run.settings.linear_method);
  if (!problem.values().admissible) return false;
  const double first = problem.values().violation_2;
  const double ripple = mesh.dimension == 1 && !run.settings.tracking ? limit::ripple : 0;
  for (int step = 0; step < most_steps && !run.stop_requested() &&
                     problem.values().violation_2 > tolerance && courant > limit::least_courant;
       ++step) {
    const double before = problem.values().violation_2;
    const optimize::Values after = problem.try_pseudo_time_step(courant);
    if (!after.admissible || after.violation_2 > limit::most_growth * before + ripple) {
      courant = std::min(courant / limit::retreat, limit::newton_courant);
      continue;
    }
    if (after.violation_2 > limit::divergence * (first + ripple))
      return false;  // It diverges, and the mesh keeps its state.
    problem.accept_trial();
    const double gain = before / after.violation_2;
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

bool settle(Run& run) {
  namespace newton = thresholds::newton;
  mesh::Mesh& mesh = run.progress.mesh;
  const double tolerance =
      newton::tolerance * std::sqrt(std::max(1.0, mesh.size() / newton::elements));
  for (const bool fixed : {true, false}) {
    // In 1D the nodes always move, since r_u hardly sees a shock that is out of place.
    if (fixed && run.settings.tracking && mesh.dimension == 1) continue;
    if (!fixed && !run.settings.tracking) break;
    mesh::Motion motion = run.settings.restricted() ? run.motion() : mesh::Freedom::all;
    if (fixed) motion = mesh::Freedom::none;
    TrackingProblem problem(run.model_at(0), mesh, motion, run.settings.linear_method);
    if (!problem.values().admissible) return false;
    const double weight = run.progress.stage.distortion_weight;
    if (!fixed && weight > 0) problem.set_distortion_weight(weight);
    for (int k = 0; k < newton::most_steps && !run.stop_requested() &&
                    problem.values().violation_2 > tolerance;
         ++k) {
      optimize::SqpStep step;
      if (fixed) {
        const optimize::Values after = problem.try_pseudo_time_step(HUGE_VAL);
        if (!after.admissible ||
            after.violation_2 > newton::least_contraction * problem.values().violation_2)
          break;
        problem.accept_trial();
      } else {
        const bool on_line = mesh.dimension == 1;
        step = optimize::restoration_step(problem, on_line ? 1 : 2 * problem.values().objective,
                                          on_line);
        run.count_step(step.linear);

        if (step.length == 0) break;
      }
      run.report(run.describe("finish", problem, step));
    }
    problem.store(mesh);
    if (problem.values().violation_2 <= tolerance) return true;
  }
  return false;
}

}  // namespace rankine::tracking
