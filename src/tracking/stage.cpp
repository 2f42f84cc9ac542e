// track() of run.hpp: the weights, the stopping tests and the repairs of one stage.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "mesh/geometry.hpp"
#include "optimize/sqp.hpp"
#include "tracking/assessment.hpp"
#include "tracking/crossed_cells.hpp"
#include "tracking/repair.hpp"
#include "tracking/run.hpp"
#include "tracking/shocks.hpp"
#include "tracking/tracking_problem.hpp"

namespace rankine::tracking {
namespace {

/// The size of an element's residual, among those that hold most of it.
double typical_residual(const Eigen::VectorXd& residual) {
  const Eigen::ArrayXd squares = residual.array().square() + 1e-100;
  return std::sqrt(squares.square().sum() / squares.sum());
}

class StageRunner {
 public:
  explicit StageRunner(Run& run)
      : run_(run), mesh_(run.progress.mesh), stage_(run.progress.stage) {}

  StageEnd run() {
    while (stage_.steps < most_steps()) {
      run_.offer_checkpoint();
      if (run_.progress.iterations >= run_.last_iteration || run_.stop_requested())
        return StageEnd::stopped;
      if (!problem_) problem_ = make_problem(mesh_);
      if (!problem_->values().admissible) return StageEnd::stuck;
      const Eigen::VectorXd residual = problem_->parts().residual;
      if (residual.norm() < 1e-11 * std::sqrt(mesh_.size())) return StageEnd::settled;
      if (stage_.steps == 0) begin(residual);

      // κ follows the residual down, but never the distortion: a mesh that softens as it bends
      // lets the optimizer crush whatever holds error.
      const double previous = stage_.distortion_weight;
      stage_.distortion_weight =
          std::clamp(stage_.balance * typical_residual(residual), 0.3 * previous, previous);
      const bool weight_is_steady = stage_.distortion_weight > 0.9 * previous;
      bool crossed = mesh_.degree < 2;
      if (run_.tactics().searches && mesh_.degree > 0)
        crossed = damp_crossed_cells(residual) || run_.seeking_planes();
      double gain = 0;
      const Record record = step(gain);
      count(record, gain, weight_is_steady);

      const double infeasibility = record.residual_norm / record.enriched_residual;
      const bool near_best = record.enriched_residual < 1.1 * stage_.least_residual;
      if (stage_.idle_steps >= 10 && near_best && infeasibility < 0.1) return StageEnd::settled;
      if (run_.settings.edits_mesh() || (run_.aligning() && run_.settings.motion.leaders.empty()))
        mend_mesh(record.enriched_residual, gain, crossed);
      if (run_.seeking_planes() || (run_.seeking_curved_shocks() && infeasibility < 0.15))
        cut_if_stalled();
      if (stage_.quiet_steps >= 3 || (stage_.short_steps >= 3 && infeasibility < 0.01))
        return StageEnd::settled;
      if (stage_.short_steps >= 5 || (stage_.idle_steps >= 15 && infeasibility > 0.1))
        return StageEnd::stuck;
    }
    return StageEnd::settled;
  }

 private:
  int most_steps() const { return mesh_.degree == 0 ? 40 : 60; }

  std::unique_ptr<TrackingProblem> make_problem(const mesh::Mesh& mesh) const {
    return std::make_unique<TrackingProblem>(run_.model_at(run_.caution()), mesh, run_.motion(),
                                             run_.settings.linear_method);
  }

  /// A γ at which a step that strains elements by 1 costs as much as this residual.
  double regularization_for(double residual) const {
    return residual * residual / std::sqrt(mesh_.size());
  }

  /// The mesh is soft while shocks are being found, and stiff when there turns out to be none. In
  /// space-time it is softer yet, because all waves leave a jump in the initial data and each needs
  /// a face drawn to that vertex. Each new attempt tries another stiffness.
  void begin(const Eigen::VectorXd& residual) {
    const Tactics& tactics = run_.tactics();
    stage_.balance = tactics.balance[std::min(mesh_.degree, 2)] *
                     tactics.stiffness[run_.progress.attempt % tactics.stiffness.size()];
    if (run_.seeking_planes()) stage_.balance *= 0.2;
    if (mesh_.degree < 2 && run_.settings.spacetime) stage_.balance /= 5;
    if (mesh_.degree > 1 && tracked_faces(*run_.model.physics, mesh_).empty()) stage_.balance *= 5;
    stage_.distortion_weight = stage_.balance * typical_residual(residual);
    // Tetrahedra stay squeezed beside a shock, and a stiff mesh would pull their faces off it.
    if (tactics.searches && mesh_.degree > 1) {
      stage_.distortion_weight =
          std::min(stage_.distortion_weight,
                   0.5 * residual.norm() / (problem_->parts().distortion.norm() + 1e-300));
    }
    stage_.first_residual = residual.norm();
    stage_.sqp.regularization = 3 * regularization_for(residual.norm());
  }

  /// Returns whether there are any.
  bool damp_crossed_cells(const Eigen::VectorXd& residual) {
    const dg::Physics& physics = *run_.model.physics;
    const bool any = adjust_shock_damping(physics, residual, stage_.steps == 0, mesh_);
    std::vector<double> damping;
    for (const mesh::Cell& cell : mesh_.cells) {
      damping.push_back(std::pow(mesh::target_size(cell), mesh_.dimension - 1) * cell.damping +
                        residual_scale(physics, mesh_, cell) * cell.shock_damping);
    }
    problem_->set_damping(damping);
    return any;
  }

  /// New vertices need some steps to find the shock, so none are made late in the stage.
  void cut_if_stalled() {
    if (!problem_ || !run_.settings.edits_mesh() || stage_.idle_steps % 3 != 2 ||
        stage_.steps <= 5 || stage_.steps > most_steps() - 8)
      return;
    // Between planes the error can vanish, so each cut that fails is followed by a wider one.
    const double part = 1 / (2 + (run_.seeking_planes() ? 0.7 * (stage_.idle_steps - 2) : 0));
    const int cuts =
        cut_crossing_edges(*run_.model.physics, problem_->parts().residual, part, mesh_);
    if (cuts == 0) return;
    run_.notify(fmt::format("mesh repair: {} cut", cuts));
    stage_.quiet_steps = stage_.short_steps = 0;
    problem_.reset();
  }

  /// `gain` gets the relative change in the root of the objective.
  Record step(double& gain) {
    stage_.sqp.least_regularization = 3 * std::pow(stage_.distortion_weight, 2);
    problem_->set_distortion_weight(stage_.distortion_weight);
    // A flow that answers each motion at once lets the optimizer weaken a bow shock, by drawing it
    // out over a cone of still gas. A flow that lags keeps its shape until the faces have found it.
    if (run_.seeking_curved_shocks()) problem_->set_courant(2 * std::pow(1.2, stage_.steps));
    const double before = problem_->values().objective;
    const optimize::SqpStep step = run_.take_step(*problem_);
    gain = std::abs(1 - std::sqrt(step.values.objective / before));
    Record record = run_.describe("track", *problem_, step);
    run_.report(record);
    return record;
  }

  /// Gauss-Newton has no quadratic finish, as nodes drift along the shock, so a stage ends when
  /// its gains are small. A stage that only prepares the next one is asked for less.
  void count(const Record& record, double gain, bool weight_is_steady) {
    const double small = mesh_.degree == 0 ? 0.01 : run_.at_last_stage() ? 0.015 : 0.04;
    const bool quiet = gain < small && weight_is_steady && record.step_length > 0.1 &&
                       record.residual_norm < 0.1 * record.enriched_residual;
    stage_.quiet_steps = quiet ? stage_.quiet_steps + 1 : 0;
    stage_.short_steps = record.step_length < 0.02 ? stage_.short_steps + 1 : 0;
    const bool gained = record.enriched_residual < 0.97 * stage_.least_residual;
    stage_.idle_steps = gained ? 0 : stage_.idle_steps + 1;
    if (gained) stage_.least_residual = record.enriched_residual;
  }

  /// A cell whose distortion alone rivals the whole residual, once progress has stalled, stands in
  /// the way of a shock. Returns it, or -1.
  int find_obstacle(double residual, double gain) const {
    int worst = -1;
    const double strain = stage_.distortion_weight * problem_->parts().distortion.maxCoeff(&worst);
    const bool tried = mesh_.cells[worst].stiffness * mesh_.cells[worst].leeway >= 3;
    return gain < 0.03 && strain > 0.4 * residual && !tried ? worst : -1;
  }

  /// A repair that triples the residual has removed something that the flow needs, and is undone.
  /// `crossed` says whether shocks may still cross elements.
  void mend_mesh(double residual, double gain, bool crossed) {
    mesh::Mesh repaired = mesh_;
    const Repairs repairs = repair(*run_.model.physics, repaired, find_obstacle(residual, gain));
    if (!repairs.any()) return;
    stage_.quiet_steps = 0;
    stage_.sqp.linear_scale = optimize::SqpState().linear_scale;
    // The shocks have been found by now, so a mesh that needs repair is too soft. But some
    // tetrahedron needs straightening in most steps.
    if (!crossed && (repairs.collapses > 0 || !run_.tactics().searches)) {
      stage_.balance *= 1.3;
      stage_.distortion_weight *= 1.3;
    }
    problem_ = make_problem(repaired);
    const double after = problem_->parts().residual.norm();
    if (problem_->values().admissible && after < 3 * residual) {
      mesh_ = repaired;
      run_.notify(fmt::format("mesh repair: {} collapsed, {} flipped, {} straightened",
                              repairs.collapses, repairs.flips, repairs.straightenings));
      if (after > 1.2 * residual) {
        stage_.sqp.regularization =
            std::max(stage_.sqp.regularization, 0.3 * regularization_for(after));
      }
      return;
    }
    for (const int e : repairs.culprits) {
      if (mesh_.degree > 0) stiffen(mesh_.cells[e]);
      mesh_.cells[e].leeway = std::min(2 * mesh_.cells[e].leeway, 1e3);
    }
    problem_.reset();
  }

  Run& run_;
  mesh::Mesh& mesh_;
  Stage& stage_;
  std::unique_ptr<TrackingProblem> problem_;
};

}  // namespace

StageEnd track(Run& run) { return StageRunner(run).run(); }

}  // namespace rankine::tracking
