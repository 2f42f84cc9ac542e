#include <algorithm>
#include <cmath>

#include "tracking/run.hpp"
#include "tracking/tracking_problem.hpp"

namespace rankine::tracking {

bool relax(Run& run, const char* phase, double courant, double tolerance, int most_steps) {
  mesh::Mesh& mesh = run.progress.mesh;
  TrackingProblem problem(run.model, mesh, mesh::Freedom::none, run.settings.linear_method);
  if (!problem.values().admissible) return false;
  double best = problem.values().violation_2;
  for (int step = 0; step < most_steps && best > tolerance && courant > 1e-4; ++step) {
    const double before = problem.values().violation_2;
    const optimize::Values after = problem.try_pseudo_time_step(courant);
    if (!after.admissible || after.violation_2 > 2 * before) {
      courant = std::min(courant / 4, 1e3);
      continue;
    }
    problem.accept_trial();
    const double gain = before / after.violation_2;
    courant = gain > 1 ? courant * std::clamp(gain, 2.0, 10.0) : std::min(courant * 0.7, 1e3);
    if (after.violation_2 < best) {
      best = after.violation_2;
      problem.store(mesh);
    }
    Record record;
    record.phase = phase;
    record.objective = after.objective;
    record.enriched_residual = std::sqrt(2 * after.objective);
    record.residual_norm = after.violation_2;
    run.report(record);
  }
  return best <= tolerance;
}

}  // namespace rankine::tracking
