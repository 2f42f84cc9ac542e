// The parts of run.hpp that seek r = 0 and leave the objective aside.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "optimize/sqp.hpp"
#include "tracking/run.hpp"
#include "tracking/tracking_problem.hpp"

namespace rankine::tracking {

bool relax(Run& run, const dg::Model& model, double courant, double tolerance, int most_steps) {
  mesh::Mesh& mesh = run.progress.mesh;
  TrackingProblem problem(model, mesh, mesh::Freedom::none, run.settings.linear_method);
  if (!problem.values().admissible) return false;
  const double first = problem.values().violation_2;
  // A shock on a line may have to creep through many small elements, and the residual rises and
  // falls as it does. Changes under this size are not held against the step.
  const double ripple = mesh.dimension == 1 && !run.settings.tracking ? 1e-3 : 0;
  for (int step = 0; step < most_steps && !run.stop_requested() &&
                     problem.values().violation_2 > tolerance && courant > 1e-4;
       ++step) {
    const double before = problem.values().violation_2;
    const optimize::Values after = problem.try_pseudo_time_step(courant);
    if (!after.admissible || after.violation_2 > 2 * before + ripple) {
      courant = std::min(courant / 4, 1e3);
      continue;
    }
    if (after.violation_2 > 100 * (first + ripple))
      return false;  // It diverges, and the mesh keeps its state.
    problem.accept_trial();
    // While a shock travels the residual does not fall, so the step is never cut below 2 for that.
    const double gain = before / after.violation_2;
    courant = gain > 1 || (gain > 0.9 && before < ripple)
                  ? std::min(courant * std::clamp(gain, 1.5, 10.0), 1e30)
                  : std::clamp(courant * 0.7, std::min(courant, 2.0), 1e3);
    run.report(run.describe("start", problem));
  }
  problem.store(mesh);
  return problem.values().violation_2 <= tolerance;
}

void relax_with_viscosity(Run& run, double viscosity) {
  dg::Model model = run.model_at(run.caution());
  // In the solver's units this first value smears a shock over several elements.
  for (double next = std::max(viscosity, 0.5); model.viscosity != viscosity; next /= 3) {
    const mesh::Mesh before = run.progress.mesh;
    const double reached = model.viscosity;
    model.viscosity = std::max(next, viscosity);
    if (relax(run, model, 10, 1e-6, 100) || run.stop_requested()) continue;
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
  mesh::Mesh& mesh = run.progress.mesh;
  const double tolerance = 1e-11 * std::sqrt(std::max(1.0, mesh.size() / 1000.0));
  for (const bool fixed : {true, false}) {
    // In 1D the nodes always move, since r_u hardly sees a shock that is out of place.
    if (fixed && run.settings.tracking && mesh.dimension == 1) continue;
    if (!fixed && !run.settings.tracking) break;
    const mesh::Motion motion = fixed                       ? mesh::Freedom::none
                                : run.settings.restricted() ? run.motion()
                                                            : mesh::Freedom::all;
    TrackingProblem problem(run.model_at(0), mesh, motion, run.settings.linear_method);
    if (!problem.values().admissible) return false;
    const double weight = run.progress.stage.distortion_weight;
    if (!fixed && weight > 0) problem.set_distortion_weight(weight);
    for (int k = 0; k < 20 && !run.stop_requested() && problem.values().violation_2 > tolerance;
         ++k) {
      optimize::SqpStep step;
      if (fixed) {
        const optimize::Values after = problem.try_pseudo_time_step(HUGE_VAL);
        if (!after.admissible || after.violation_2 > 0.25 * problem.values().violation_2) break;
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
