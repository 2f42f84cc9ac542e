// minimize_deviation() of stages.hpp: one stage of the paper's formulation, whose weights are
// fixed.
#include <cmath>

#include "mesh/geometry.hpp"
#include "optimize/sqp.hpp"
#include "paper/stages.hpp"
#include "tracking/assessment.hpp"
#include "tracking/tracking_problem.hpp"

namespace rankine::paper {

using namespace tracking;

namespace {

namespace limit = thresholds::deviation;

void break_symmetry(const mesh::Motion& motion, mesh::Mesh& mesh) {
  const mesh::Numbering numbering(mesh);
  const mesh::Parametrization map(mesh, numbering, motion);
  double shortest = HUGE_VAL;
  for (const mesh::Cell& cell : mesh.cells) shortest = std::min(shortest, mesh::volume(mesh, cell));
  numbering.scatter(map.nodes(map.start().array() + limit::asymmetry * shortest / mesh.order),
                    mesh);
}

/// The part of α that holds after some steps of the first stage.
double softness(int steps) {
  return std::min(1.0, limit::first_softness *
                           std::pow(limit::hardening, std::max(0, steps - limit::soft_steps)));
}

}  // namespace

Outcome minimize_deviation(Run& run) {
  mesh::Mesh& mesh = run.progress.mesh;
  Stage& stage = run.progress.stage;
  const bool on_line = mesh.dimension == 1;
  dg::Model model = run.model;
  model.deviation = run.settings.deviation;
  if (on_line && run.progress.iterations == 0) break_symmetry(run.motion(), mesh);
  TrackingProblem problem(model, mesh, run.motion(), run.settings.linear_method);
  if (!problem.values().admissible) return Outcome::stuck;
  stage.sqp.sections = on_line ? limit::sections_on_line : limit::sections;
  stage.sqp.least_regularization = limit::least_regularization;
  double small = on_line ? limit::last_quiet_gain_on_line : limit::last_quiet_gain;
  if (mesh.degree < run.settings.degree) small = limit::quiet_gain;

  while (stage.steps < limit::most_steps && stage.quiet_steps < thresholds::stage::quiet_steps &&
         stage.short_steps < limit::short_steps) {
    run.offer_checkpoint();
    if (const std::optional<Outcome> halt = run.halt()) return *halt;
    const bool first = !on_line && run.progress.iterations == stage.steps;
    const double part = first ? softness(stage.steps) : 1;
    stage.distortion_weight = std::sqrt(2 * part * model.deviation->alpha *
                                        std::pow(mesh::mean_size(mesh), mesh.dimension));
    problem.set_distortion_weight(stage.distortion_weight);
    const double before = problem.values().objective;
    const double deviation = problem.parts().residual.squaredNorm() / 2 + limit::least;
    if (stage.steps == 0) stage.sqp.regularization = deviation / mesh.size();
    const optimize::SqpStep step = run.take_step(problem);
    Record record = run.describe("track", problem, step);
    record.objective *= run.settings.objective_unit;
    record.enriched_residual = assess(run.model, mesh).residual.norm();
    run.report(record);

    if (part < 1) continue;
    const bool feasible = step.values.violation_2 < std::max(small, limit::feasible);
    if (feasible && step.linear.solved &&
        step.optimality < (on_line ? limit::optimality_on_line : limit::optimality))
      break;
    const bool quiet = feasible && std::abs(before - step.values.objective) < small * deviation;
    stage.quiet_steps = quiet ? stage.quiet_steps + 1 : 0;
    stage.short_steps = step.length < limit::short_length ? stage.short_steps + 1 : 0;
  }
  return problem.values().violation_2 < (on_line ? limit::stuck_on_line : limit::stuck)
             ? Outcome::settled
             : Outcome::stuck;
}

}  // namespace rankine::paper
