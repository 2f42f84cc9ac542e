// track_aligned() of run.hpp. The faces are near the waves already, so the mesh can be stiff, and a
// few steps finish the work. The solution stays on the device, but for repairs and checkpoints.
#include <algorithm>
#include <cmath>

#include "element/digest.hpp"
#include "mesh/geometry.hpp"
#include "tracking/repair.hpp"
#include "tracking/run.hpp"
#include "tracking/tracking_problem.hpp"

namespace rankine::tracking {
namespace {

namespace limit = thresholds::aligned;
using thresholds::repair::harm;

/// By cell: the largest of the values of the cells that share a vertex with it.
Eigen::ArrayXd largest_nearby(const mesh::Mesh& mesh, const Eigen::ArrayXd& values) {
  Eigen::ArrayXd at_vertex = Eigen::ArrayXd::Zero(mesh.vertex_limit), result = values;
  for (const bool spread : {false, true}) {
    for (int e = 0; e < mesh.size(); ++e) {
      for (int v = 0; v < mesh.faces(); ++v) {
        double& shared = at_vertex[mesh.cells[e].vertex[v]];
        (spread ? result[e] : shared) = std::max(shared, result[e]);
      }
    }
  }
  return result;
}

class AlignedStage {
 public:
  explicit AlignedStage(Run& run)
      : run_(run),
        own_(run.tactics().aligned),
        mesh_(run.progress.mesh),
        stage_(run.progress.stage) {}

  Outcome run() {
    std::optional<Outcome> end;
    while (!end) end = advance();
    fetch();
    return *end;
  }

 private:
  std::optional<Outcome> advance() {
    if (run_.checkpoint_due()) {
      fetch();
      run_.offer_checkpoint();
    }
    if (const std::optional<Outcome> halt = run_.halt()) return halt;
    if (!problem_) make_problem();
    if (!problem_->values().admissible) return Outcome::stuck;
    if (residual_.norm() < limit::exact * std::sqrt(mesh_.size())) return Outcome::settled;
    weigh();
    const double before = problem_->values().objective, error = residual_.norm();
    const optimize::SqpStep step = run_.take_step(*problem_, true);
    behind_ = problem_->resident();
    Record record = run_.describe("track", *problem_, step);
    measure();
    if (residual_.norm() > harm * harm * std::max(error, limit::least_residual)) {
      // One tiny cell has outweighed all the rest.
      problem_->take_back();
      behind_ = true;
      fetch();
      make_problem();
      record.step_length = 0;
      record.residual_norm = problem_->values().violation_2;
    }
    record.enriched_residual = residual_.norm();
    run_.report(record);
    const std::optional<Outcome> end = judge(record, 1 - std::sqrt(step.values.objective / before));
    if (!end && !run_.progress.viscous && may_need_repair(mesh_, cell_measures_)) repair_mesh();
    return end;
  }

  /// Brings the mesh's nodes and field up to those of the problem.
  void fetch() {
    if (behind_) problem_->store(mesh_);
    behind_ = false;
  }

  void make_problem() {
    problem_.reset();  // Two at once would double the memory.
    problem_ = std::make_unique<TrackingProblem>(run_.model_at(run_.added_dissipation()), mesh_,
                                                 run_.motion(), run_.settings.linear_method);
    size_.resize(mesh_.size());
    for (int e = 0; e < mesh_.size(); ++e)
      size_[e] = std::pow(mesh::target_size(mesh_.cells[e]), mesh_.dimension - 1);
    measure();
  }

  void measure() {
    problem_->emphasize();
    problem_->set_distortion_weight(0);
    residual_ = problem_->parts().residual;
    cell_measures_ = problem_->measure_cells();
  }

  /// Each cell counts by its relative error, whatever its size and its density. It is as stiff as
  /// the errors about it are large, and counts for less. Otherwise the optimizer would spoil a
  /// shock upstream, to ease an error that no motion can cure.
  void weigh() {
    Eigen::ArrayXd state = cell_measures_.col(kernels::mean_state);
    Eigen::ArrayXd share(mesh_.size());
    for (int e = 0; e < mesh_.size(); ++e) {
      share[e] = mesh_.cells[e].in_layer ? thresholds::layers::share : 1;
      // The thin gas of a wake counts as the stream's would, or it would outweigh all the rest.
      if (mesh_.cells[e].damping > 0) state[e] = std::max(state[e], 1.0);
    }
    share *= captured_weights(problem_->capturing_strength());
    const Eigen::ArrayXd error = share * residual_.array() / (size_ * state) + 1e-100;
    const double typical = error.square().matrix().norm() / error.matrix().norm();
    const Eigen::ArrayXd stiffness =
        (largest_nearby(mesh_, error) / typical).max(limit::least_stiffness);
    const Eigen::ArrayXd emphasis = stiffness.pow(-limit::evenhandedness) / size_;
    const double weight = std::max(limit::balance * typical, limit::least_weight);
    optimize::SqpState& sqp = stage_.sqp;
    sqp.least_regularization = weight * weight;
    sqp.regularization = stage_.steps == 0
                             ? sqp.least_regularization
                             : sqp.regularization * std::pow(weight / stage_.distortion_weight, 2);
    stage_.distortion_weight = weight;
    problem_->emphasize(share * emphasis / state, emphasis * stiffness);
    problem_->set_distortion_weight(weight);
  }

  /// How the stage ends after a step that gained that part of the objective's root, if it does.
  std::optional<Outcome> judge(const Record& record, double gain) {
    const double infeasibility =
        record.residual_norm / std::max(record.enriched_residual, limit::least_residual);
    const bool warm = mesh_.degree > 1;  // The stage before has put the shocks in their places.
    const bool quiet = gain < (warm ? own_.quiet_gain : limit::first_quiet_gain) &&
                       (infeasibility < (warm ? own_.feasible : thresholds::stage::feasible) ||
                        (warm && stage_.steps >= own_.patient_steps));
    stage_.quiet_steps = quiet ? stage_.quiet_steps + 1 : 0;
    stage_.short_steps =
        record.step_length < thresholds::stage::short_length ? stage_.short_steps + 1 : 0;
    if (stage_.short_steps >= limit::short_steps)
      return infeasibility < limit::stuck ? Outcome::settled : Outcome::stuck;
    if (run_.progress.viscous) return judge_viscous(gain, infeasibility);
    if (run_.progress.continued) return judge_continuation(record, gain, infeasibility);
    if (stage_.steps >= limit::most_steps && infeasibility > 1) return Outcome::stuck;
    const bool late = warm && stage_.steps >= limit::late_steps && gain < limit::late_gain &&
                      record.distortion_weight < limit::late_weight;
    if (late || stage_.quiet_steps >= (run_.at_last_stage() ? own_.quiet_steps : 1) ||
        stage_.steps >= limit::most_steps)
      return Outcome::settled;
    return std::nullopt;
  }

  std::optional<Outcome> judge_viscous(double gain, double infeasibility) const {
    namespace layers = thresholds::layers;
    const bool quiet = gain < layers::quiet_gain && infeasibility < limit::stuck &&
                       stage_.steps >= layers::least_steps;
    if (quiet || stage_.steps >= limit::most_steps) return Outcome::settled;
    return std::nullopt;
  }

  std::optional<Outcome> judge_continuation(const Record& record, double gain,
                                            double infeasibility) const {
    namespace continuation = thresholds::continuation;
    if (record.step_length == 1 && infeasibility < continuation::feasible &&
        gain < continuation::quiet_gain)
      return Outcome::settled;
    if (stage_.steps < continuation::most_steps) return std::nullopt;
    return infeasibility < limit::stuck ? Outcome::settled : Outcome::stuck;
  }

  /// The sum of R's squares hides the small cells, and that of the errors the large.
  Eigen::Array2d measure_errors() const {
    return {residual_.norm(), (residual_.array() / size_).matrix().norm()};
  }

  void repair_mesh() {
    fetch();
    mesh::Mesh other = mesh_;
    const Repairs repairs = repair(*run_.model.physics, other, -1, true);
    if (!repairs.any()) return;
    if (mesh_.dimension == 3 && repairs.collapses + repairs.flips > 0 &&
        assess(run_.model, other).residual.norm() > limit::harm_in_3d * residual_.norm()) {
      spare(repairs.culprits, mesh_);
      problem_->load(mesh_);
      return measure();
    }
    const Eigen::Array2d before = measure_errors();
    std::swap(mesh_, other);
    stage_.sqp.linear_scale = optimize::SqpState().linear_scale;
    if (repairs.collapses + repairs.flips > 0) {
      make_problem();
    } else {
      problem_->load(mesh_);  // It keeps its ordering and its factors.
      measure();
    }
    if (problem_->values().admissible && (measure_errors() < harm * before).all())
      return run_.notify(repairs.describe());
    mesh_ = std::move(other);
    spare(repairs.culprits, mesh_);
    problem_.reset();
  }

  Run& run_;
  const Tactics::Aligned& own_;
  mesh::Mesh& mesh_;
  Stage& stage_;
  std::unique_ptr<TrackingProblem> problem_;
  bool behind_ = false;       ///< Whether the problem has gone on since the mesh was stored.
  Eigen::ArrayXd size_;       ///< By cell: the area of a face, undistorted.
  Eigen::VectorXd residual_;  ///< |R| by cell, with no weight but that of its damping.
  Matrix cell_measures_;
};

}  // namespace

Outcome track_aligned(Run& run) { return AlignedStage(run).run(); }

}  // namespace rankine::tracking
