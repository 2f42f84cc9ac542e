#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "optimize/knob.hpp"
#include "optimize/sqp.hpp"
#include "tracking/assessment.hpp"
#include "tracking/repair.hpp"
#include "tracking/run.hpp"
#include "tracking/shocks.hpp"
#include "tracking/tracking_problem.hpp"

namespace rankine::tracking {
namespace {

/// The κ at which the distortion term is a set fraction of the residual term. An undistorted mesh
/// counts as mildly distorted in as many elements as hold the residual.
double balanced_weight(const TrackingProblem::Parts& parts, int degree) {
  const Eigen::ArrayXd squares = parts.residual.array().square() + 1e-100;
  const double holders = std::pow(squares.sum(), 2) / squares.square().sum();
  const double xi = degree == 0 ? knob("XI0", 0.3) : degree == 1 ? knob("XI1", 0.4) : knob("XI", 0.4);
  return xi * std::sqrt(squares.sum() / (knob("DD", 0) * parts.distortion.squaredNorm() + knob("D0", 1) * holders));
}

}  // namespace

StageEnd track(Run& run) {
  Progress& progress = run.progress;
  mesh::Mesh& mesh = progress.mesh;
  Stage& stage = progress.stage;
  const bool last = mesh.degree == run.settings.degree;
  const int budget = mesh.degree == 0 ? knob("N0", 40) : knob("N1", 60);
  const double quiet = last ? knob("QL", 0.005) : mesh.degree == 0 ? knob("Q0", 0.005) : knob("Q1", 0.015);
  const auto freedom = mesh.degree <= knob("PV", 0) ? mesh::Freedom::vertices : mesh::Freedom::all;
  std::unique_ptr<TrackingProblem> problem;
  while (stage.steps < budget) {
    if (progress.iterations >= run.settings.max_iterations || run.interrupted()) return StageEnd::stopped;
    if (!problem) {
      
      problem = std::make_unique<TrackingProblem>(run.model_at(run.caution()), mesh, freedom, run.settings.linear_method);
      if (!problem->values().admissible) return StageEnd::stuck;
    }
    const TrackingProblem::Parts parts = problem->parts();
    const double residual = parts.residual.norm();
    if (residual < 1e-11 * std::sqrt(mesh.size())) return StageEnd::settled;
    TrackingProblem::Parts regular = parts;
    const std::vector<bool> corner = near_corners(mesh);
    for (int e = 0; e < mesh.size(); ++e) regular.residual[e] *= corner[e] ? knob("CW", 1) : 1;
    if (stage.steps == 0) stage.smooth = mesh.degree > 1 && tracked_faces(*run.model.physics, mesh).empty();
    const double balanced = (stage.smooth ? knob("SMO", 5) : 1) * balanced_weight(regular, mesh.degree) * std::array{1.0, 2.0, 1.0, 0.5, 2.0, 0.3}[progress.attempt % 6];
    const double previous = stage.distortion_weight;
    double& weight = stage.distortion_weight;
    weight = stage.steps == 0 ? balanced : std::clamp(balanced, weight * knob("KDOWN", 0.3), weight * knob("KUP", 1));
    if (stage.steps == 0) stage.sqp.regularization = knob("G0", 3) * residual * residual / std::sqrt(mesh.size());
    stage.sqp.least_regularization = knob("GMIN", 0.1) * weight * weight;
    problem->set_distortion_weight(weight);

    const double before = problem->values().objective;
    const optimize::SqpStep step = optimize::sqp_step(*problem, stage.sqp);
    ++stage.steps;
    ++progress.iterations;
    progress.krylov_iterations += step.linear.krylov_iterations;
    if (step.linear.fell_back) {
      ++progress.direct_fallbacks;
      run.notify("GMRES did not converge; the direct solver took this step");
    }
    if (step.linear.solved) progress.optimality = step.optimality;
    problem->store(mesh);
    Record record;
    record.phase = "track";
    record.objective = step.values.objective;
    record.enriched_residual = problem->parts().residual.norm();
    record.residual_norm = step.values.violation_2;
    record.optimality = step.optimality;
    record.step_length = step.length;
    record.regularization = stage.sqp.regularization;
    record.distortion_weight = weight;
    record.krylov_iterations = step.linear.krylov_iterations;
    run.report(record);

    const double gain = std::abs(1 - std::sqrt(step.values.objective / before));
    const bool calm = gain < quiet && weight > 0.9 * previous && step.length > 0.1 &&
                      record.residual_norm < knob("RR", 0.1) * record.enriched_residual;
    stage.quiet_steps = calm ? stage.quiet_steps + 1 : 0;
    stage.short_steps = step.length < 0.02 ? stage.short_steps + 1 : 0;
    const bool gained = record.enriched_residual < 0.97 * stage.least_residual;
    stage.idle_steps = gained ? 0 : stage.idle_steps + 1;
    if (gained) stage.least_residual = record.enriched_residual;
    // A cell whose distortion alone rivals the whole residual stands in the way of a shock.
    int worst = -1;
    const double strain = weight * problem->parts().distortion.maxCoeff(&worst);
    const bool blocking = gain < knob("BG", 0.03) && strain > knob("BLK", 0.4) * record.enriched_residual && mesh.cells[worst].stiffness * mesh.cells[worst].tolerance < knob("TRY", 3);
    if (stage.idle_steps >= knob("IDLE", 10) && record.enriched_residual < 1.1 * stage.least_residual &&
        record.residual_norm < 0.1 * record.enriched_residual) return StageEnd::settled;
    mesh::Mesh repaired = mesh;
    const Repairs repairs = repair(*run.model.physics, repaired, blocking ? worst : -1);
    if (repairs.any()) {
      problem = std::make_unique<TrackingProblem>(run.model_at(run.caution()), repaired, freedom, run.settings.linear_method);
      const double after = problem->parts().residual.norm();
      if (problem->values().admissible && after < (mesh.degree == 0 ? knob("DMG0", 3) : knob("DMG", 3)) * record.enriched_residual) {
        mesh = repaired;
        run.notify(fmt::format("mesh repair: {} collapsed, {} flipped, {} straightened", repairs.collapses, repairs.flips, repairs.straightenings));
        if (after > 1.2 * record.enriched_residual) stage.sqp.regularization = std::max(stage.sqp.regularization, knob("GR", 0.3) * after * after / std::sqrt(mesh.size()));
      } else {
        for (const int e : repairs.culprits) {
          if (mesh.degree > 0) mesh.cells[e].stiffness = std::min(3 * mesh.cells[e].stiffness, 1e3);
          mesh.cells[e].tolerance *= 2;
        }
        run.notify("mesh repair: stiffened");
        problem.reset();
      }
      stage.quiet_steps = 0;
    }
    if (stage.quiet_steps >= knob("NQ", 3)) return StageEnd::settled;
    if (stage.short_steps >= 3 && record.residual_norm < 0.01 * record.enriched_residual) return StageEnd::settled;
    if (stage.short_steps >= 5 || (stage.idle_steps >= 15 && mesh.degree > 0 && record.residual_norm > 0.1 * record.enriched_residual)) return StageEnd::stuck;
  }
  return StageEnd::unsettled;
}

}  // namespace rankine::tracking
