// The parts of run.hpp that seek r = 0 and leave the objective aside.
#include <algorithm>
#include <cmath>

#include "optimize/sqp.hpp"
#include "tracking/run.hpp"
#include "tracking/tracking_problem.hpp"

namespace rankine::tracking {
namespace {

void report(const Run& run, const char* phase, const TrackingProblem& problem, int krylov = 0) {
  Record record;
  record.phase = phase;
  record.objective = problem.values().objective;
  record.enriched_residual = problem.parts().residual.norm();
  record.residual_norm = problem.values().violation_2;
  record.krylov_iterations = krylov;
  run.report(record);
}

}  // namespace

void relax(Run& run, double caution, double courant, double tolerance, int most_steps) {
  mesh::Mesh& mesh = run.progress.mesh;
  TrackingProblem problem(run.model_at(caution), mesh, mesh::Freedom::none,
                          run.settings.linear_method);
  if (!problem.values().admissible) return;
  const double first = problem.values().violation_2;
  for (int step = 0; step < most_steps && !run.stop_requested() &&
                     problem.values().violation_2 > tolerance && courant > 1e-4;
       ++step) {
    const double before = problem.values().violation_2;
    const optimize::Values after = problem.try_pseudo_time_step(courant);
    if (!after.admissible || after.violation_2 > 2 * before) {
      courant = std::min(courant / 4, 1e3);
      continue;
    }
    if (after.violation_2 > 100 * first) return;  // It diverges, and the mesh keeps its state.
    problem.accept_trial();
    // While a shock travels the residual does not fall, so the step is never cut below 2 for that.
    const double gain = before / after.violation_2;
    courant = gain > 1 ? courant * std::clamp(gain, 1.5, 10.0)
                       : std::clamp(courant * 0.7, std::min(courant, 2.0), 1e3);
    report(run, "start", problem);
  }
  problem.store(mesh);
}

bool settle(Run& run) {
  mesh::Mesh& mesh = run.progress.mesh;
  const double tolerance = 1e-11 * std::sqrt(std::max(1.0, mesh.size() / 1000.0));
  for (const mesh::Freedom freedom : {mesh::Freedom::none, mesh::Freedom::all}) {
    const bool fixed = freedom == mesh::Freedom::none;
    if (!fixed && !run.settings.tracking) break;
    TrackingProblem problem(run.model_at(0), mesh, freedom, run.settings.linear_method);
    if (!problem.values().admissible) return false;
    if (!fixed) problem.set_distortion_weight(run.progress.stage.distortion_weight);
    for (int k = 0; k < 20 && !run.stop_requested() && problem.values().violation_2 > tolerance;
         ++k) {
      int krylov = 0;
      if (fixed) {
        const optimize::Values after = problem.try_pseudo_time_step(HUGE_VAL);
        if (!after.admissible || after.violation_2 > 0.25 * problem.values().violation_2) break;
        problem.accept_trial();
      } else {
        const optimize::SqpStep step =
            optimize::restoration_step(problem, 2 * problem.values().objective);
        run.count_step(step.linear);
        krylov = step.linear.krylov_iterations;
        if (step.length == 0) break;
      }
      report(run, "finish", problem, krylov);
    }
    problem.store(mesh);
    if (problem.values().violation_2 <= tolerance) return true;
  }
  return false;
}

}  // namespace rankine::tracking
