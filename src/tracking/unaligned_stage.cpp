// track_unaligned() of run.hpp: the weights, the stopping tests and the repairs of one stage.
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

namespace limit = thresholds::stage;
namespace weight = thresholds::weight;
namespace search = thresholds::search;

/// The size of an element's residual, among those that hold most of it.
double typical_residual(const Eigen::VectorXd& residual) {
  const Eigen::ArrayXd squares = residual.array().square() + 1e-100;
  return std::sqrt(squares.square().sum() / squares.sum());
}

class StageRunner {
 public:
  explicit StageRunner(Run& run)
      : run_(run), mesh_(run.progress.mesh), stage_(run.progress.stage) {}

  Outcome run() {
    while (stage_.steps < most_steps()) {
      run_.offer_checkpoint();
      if (const std::optional<Outcome> halt = run_.halt()) return *halt;
      if (!problem_) problem_ = make_problem(mesh_);
      if (!problem_->values().admissible) return Outcome::stuck;
      const Eigen::VectorXd residual = problem_->parts().residual;
      if (residual.norm() < thresholds::newton::tolerance * std::sqrt(mesh_.size()))
        return Outcome::settled;
      if (stage_.steps == 0) begin(residual);

      // κ follows the residual down, but never the distortion: a mesh that softens as it bends
      // lets the optimizer crush whatever holds error.
      const double previous = stage_.distortion_weight;
      stage_.distortion_weight = std::clamp(stage_.balance * typical_residual(residual),
                                            weight::fastest_fall * previous, previous);
      const bool weight_is_steady = stage_.distortion_weight > limit::steady_weight * previous;
      bool crossed = mesh_.degree < 2;
      if (run_.tactics().searches && mesh_.degree > 0)
        crossed = damp_crossed_cells(residual) || run_.seeking_planes();
      double gain = 0;
      const Record record = step(gain);
      count(record, gain, weight_is_steady);

      const double infeasibility = record.residual_norm / record.enriched_residual;
      const bool near_best = record.enriched_residual < limit::near_least * stage_.least_residual;
      if (stage_.idle_steps >= limit::idle_steps_to_settle && near_best &&
          infeasibility < limit::feasible)
        return Outcome::settled;
      if (run_.settings.edits_mesh() || (run_.aligning() && run_.settings.motion.leaders.empty()))
        repair_mesh(record.enriched_residual, gain, crossed);
      if (run_.seeking_planes() ||
          (run_.seeking_curved_shocks() && infeasibility < search::feasible))
        cut_if_stalled();
      if (stage_.quiet_steps >= limit::quiet_steps ||
          (stage_.short_steps >= limit::short_steps_to_settle &&
           infeasibility < limit::very_feasible))
        return Outcome::settled;
      if (stage_.short_steps >= limit::short_steps_to_stick ||
          (stage_.idle_steps >= limit::idle_steps_to_stick && infeasibility > limit::feasible))
        return Outcome::stuck;
    }
    return Outcome::settled;
  }

 private:
  int most_steps() const {
    return mesh_.degree == 0 ? limit::most_steps_at_degree_0 : limit::most_steps;
  }

  std::unique_ptr<TrackingProblem> make_problem(const mesh::Mesh& mesh) const {
    return std::make_unique<TrackingProblem>(run_.model_at(run_.added_dissipation()), mesh,
                                             run_.motion(), run_.settings.linear_method);
  }

  /// A γ at which a step that strains elements by 1 costs as much as this residual.
  double regularization_for(double residual) const {
    return residual * residual / std::sqrt(mesh_.size());
  }

  /// The mesh is soft while shocks are being found.
  void begin(const Eigen::VectorXd& residual) {
    const Tactics& tactics = run_.tactics();
    stage_.balance = tactics.balance[std::min(mesh_.degree, 2)];
    if (run_.seeking_planes()) stage_.balance *= search::plane_softening;
    if (mesh_.degree < 2 && run_.settings.spacetime) stage_.balance /= weight::space_time_softening;
    if (mesh_.degree > 1 && tracked_faces(*run_.model.physics, mesh_).empty())
      stage_.balance *= weight::smooth_stiffening;
    stage_.distortion_weight = stage_.balance * typical_residual(residual);
    if (tactics.searches && mesh_.degree > 1) {
      stage_.distortion_weight =
          std::min(stage_.distortion_weight, search::distortion_share * residual.norm() /
                                                 (problem_->parts().distortion.norm() + 1e-300));
    }
    stage_.first_residual = residual.norm();
    stage_.sqp.regularization = weight::regularization * regularization_for(residual.norm());
  }

  /// Returns whether there are any.
  bool damp_crossed_cells(const Eigen::VectorXd& residual) {
    const dg::Physics& physics = *run_.model.physics;
    const bool any = adjust_shock_damping(physics, residual, stage_.steps == 0, mesh_);
    std::vector<double> damping;
    damping.reserve(mesh_.size());
    for (const mesh::Cell& cell : mesh_.cells)
      damping.push_back(residual_scale(physics, mesh_, cell) * cell.shock_damping);
    problem_->set_damping(mesh_, damping);
    return any;
  }

  void cut_if_stalled() {
    const int overdue = stage_.idle_steps + 1 - search::cut_period;
    if (!problem_ || !run_.settings.edits_mesh() || overdue % search::cut_period != 0 ||
        stage_.steps <= search::steps_before_cuts ||
        stage_.steps > most_steps() - search::steps_after_cuts)
      return;
    // Between planes the error can vanish, so each cut that fails is followed by a wider one.
    const double part = 1 / (2 + (run_.seeking_planes() ? search::cut_widening * overdue : 0));
    const int cuts =
        cut_crossing_edges(*run_.model.physics, problem_->parts().residual, part, mesh_);
    if (cuts == 0) return;
    run_.notify(fmt::format("mesh repair: {} cut", cuts));
    stage_.quiet_steps = stage_.short_steps = 0;
    problem_.reset();
  }

  /// `gain` gets the relative change in the root of the objective.
  Record step(double& gain) {
    stage_.sqp.least_regularization =
        weight::regularization * std::pow(stage_.distortion_weight, 2);
    problem_->set_distortion_weight(stage_.distortion_weight);
    // A flow that answers each motion at once lets the optimizer weaken a bow shock, by drawing it
    // out over a cone of still gas. A flow that lags keeps its shape until the faces have found it.
    if (run_.seeking_curved_shocks())
      problem_->set_courant(search::courant * std::pow(search::courant_growth, stage_.steps));
    const double before = problem_->values().objective;
    const optimize::SqpStep step = run_.take_step(*problem_);
    gain = std::abs(1 - std::sqrt(step.values.objective / before));
    Record record = run_.describe("track", *problem_, step);
    run_.report(record);
    return record;
  }

  /// Gauss-Newton has no quadratic finish, as nodes drift along the shock, so a stage ends when
  /// its gains are small.
  void count(const Record& record, double gain, bool weight_is_steady) {
    double small = run_.at_last_stage() ? limit::quiet_gain_at_last : limit::quiet_gain;
    if (mesh_.degree == 0) small = limit::quiet_gain_at_degree_0;
    const bool quiet = gain < small && weight_is_steady &&
                       record.step_length > limit::quiet_length &&
                       record.residual_norm < limit::feasible * record.enriched_residual;
    stage_.quiet_steps = quiet ? stage_.quiet_steps + 1 : 0;
    stage_.short_steps = record.step_length < limit::short_length ? stage_.short_steps + 1 : 0;
    const bool gained = record.enriched_residual < limit::idle_gain * stage_.least_residual;
    stage_.idle_steps = gained ? 0 : stage_.idle_steps + 1;
    if (gained) stage_.least_residual = record.enriched_residual;
  }

  /// A cell whose distortion alone rivals the whole residual, once progress has stalled, stands in
  /// the way of a shock. Returns it, or -1.
  int find_obstacle(double residual, double gain) const {
    int worst = -1;
    const double strain = stage_.distortion_weight * problem_->parts().distortion.maxCoeff(&worst);
    const bool tried = mesh_.cells[worst].stiffness * mesh_.cells[worst].crush_allowance >=
                       thresholds::repair::tried;
    return gain < thresholds::repair::stalled_gain &&
                   strain > thresholds::repair::obstacle_share * residual && !tried
               ? worst
               : -1;
  }

  /// `crossed` says whether shocks may still cross elements.
  void repair_mesh(double residual, double gain, bool crossed) {
    mesh::Mesh repaired = mesh_;
    const Repairs repairs = repair(*run_.model.physics, repaired, find_obstacle(residual, gain));
    if (!repairs.any()) return;
    stage_.quiet_steps = 0;
    stage_.sqp.linear_scale = optimize::SqpState().linear_scale;
    // The shocks have been found by now, so a mesh that needs repair is too soft. But some
    // tetrahedron needs straightening in most steps.
    if (!crossed && (repairs.collapses > 0 || !run_.tactics().searches)) {
      stage_.balance *= weight::repair_stiffening;
      stage_.distortion_weight *= weight::repair_stiffening;
    }
    problem_.reset();  // Two at once would double the memory.
    problem_ = make_problem(repaired);
    const double after = problem_->parts().residual.norm();
    if (problem_->values().admissible && after < thresholds::repair::harm * residual) {
      mesh_ = std::move(repaired);
      run_.notify(repairs.describe());
      if (after > thresholds::repair::upset * residual) {
        stage_.sqp.regularization =
            std::max(stage_.sqp.regularization,
                     thresholds::repair::upset_regularization * regularization_for(after));
      }
      return;
    }
    spare(repairs.culprits, mesh_);
    problem_.reset();
  }

  Run& run_;
  mesh::Mesh& mesh_;
  Stage& stage_;
  std::unique_ptr<TrackingProblem> problem_;
};

}  // namespace

Outcome track_unaligned(Run& run) { return StageRunner(run).run(); }

}  // namespace rankine::tracking
