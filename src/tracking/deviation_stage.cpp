// minimize_deviation() of run.hpp: one stage of the paper's formulation, whose weights are fixed.
#include <cmath>

#include "mesh/geometry.hpp"
#include "optimize/sqp.hpp"
#include "tracking/assessment.hpp"
#include "tracking/run.hpp"
#include "tracking/tracking_problem.hpp"

namespace rankine::tracking {
namespace {

constexpr int most_steps = 150;

/// A jump at the very centre of an element draws both its faces alike, and they would crush it.
void break_symmetry(const mesh::Motion& motion, mesh::Mesh& mesh) {
  const mesh::Numbering numbering(mesh);
  const mesh::Parametrization map(mesh, numbering, motion);
  double shortest = HUGE_VAL;
  for (const mesh::Cell& cell : mesh.cells) shortest = std::min(shortest, mesh::volume(mesh, cell));
  numbering.scatter(map.nodes(map.start().array() + 0.05 * shortest / mesh.order), mesh);
}

/// The part of α that holds after some steps of the first stage. Triangles as stiff as they are
/// meant to end would hardly reach a shock, so they start softer.
double softness(int steps) { return std::min(1.0, 0.1 * std::pow(1.5, std::max(0, steps - 20))); }

}  // namespace

StageEnd minimize_deviation(Run& run) {
  mesh::Mesh& mesh = run.progress.mesh;
  Stage& stage = run.progress.stage;
  const bool on_line = mesh.dimension == 1;
  dg::Model model = run.model;
  model.deviation = run.settings.deviation;
  if (on_line && run.progress.iterations == 0) break_symmetry(run.motion(), mesh);
  TrackingProblem problem(model, mesh, run.motion(), run.settings.linear_method);
  if (!problem.values().admissible) return StageEnd::stuck;
  // Where data or the flux jump, the minimum is a kink, which only an exact search can find.
  stage.sqp.sections = on_line ? 12 : 2;
  stage.sqp.least_regularization = 1e-10;
  const double small = mesh.degree < run.settings.degree ? 1e-3 : on_line ? 1e-13 : 1e-4;

  while (stage.steps < most_steps && stage.quiet_steps < 3 && stage.short_steps < 6) {
    run.offer_checkpoint();
    if (run.progress.iterations >= run.last_iteration || run.stop_requested())
      return StageEnd::stopped;
    const bool first = !on_line && run.progress.iterations == stage.steps;
    const double part = first ? softness(stage.steps) : 1;
    stage.distortion_weight = std::sqrt(2 * part * model.deviation->alpha *
                                        std::pow(mesh::mean_size(mesh), mesh.dimension));
    problem.set_distortion_weight(stage.distortion_weight);
    const double before = problem.values().objective;
    const double deviation = problem.parts().residual.squaredNorm() / 2 + 1e-3;
    if (stage.steps == 0) stage.sqp.regularization = deviation / mesh.size();
    const optimize::SqpStep step = run.take_step(problem);
    Record record = run.describe("track", problem, step);
    record.objective *= run.settings.objective_unit;
    record.enriched_residual = assess(run.model, mesh).residual.norm();
    run.report(record);

    if (part < 1) continue;
    const bool feasible = step.values.violation_2 < std::max(small, 1e-9);
    if (feasible && step.linear.solved && step.optimality < (on_line ? 1e-12 : 1e-6)) break;
    const bool quiet = feasible && std::abs(before - step.values.objective) < small * deviation;
    stage.quiet_steps = quiet ? stage.quiet_steps + 1 : 0;
    stage.short_steps = step.length < 1e-3 ? stage.short_steps + 1 : 0;
  }
  return problem.values().violation_2 < (on_line ? 0.1 : 0.01) ? StageEnd::settled
                                                               : StageEnd::stuck;
}

}  // namespace rankine::tracking
