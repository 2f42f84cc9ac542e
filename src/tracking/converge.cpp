// The parts of run.hpp that seek r = 0 and leave the objective aside.
#include "mesh/geometry.hpp"
#include "optimize/pseudo_time.hpp"
#include "tracking/run.hpp"
#include "tracking/solver_fit.hpp"
#include "tracking/tracking_problem.hpp"

namespace rankine::tracking {
namespace {

class Flow final : public optimize::Evolution {
 public:
  Flow(const dg::Physics& physics, const mesh::Mesh& mesh, TrackingProblem& problem,
       double stiffness)
      : problem_(problem), stiffness_(stiffness), state_(mesh.size()), flux_(mesh.size()) {
    for (const auto& sides : mesh::find_neighbours(mesh)) {
      std::vector<int>& own = neighbours_.emplace_back();
      for (const mesh::Side other : sides) {
        if (other.exists()) own.push_back(other.cell);
      }
    }
    for (int e = 0; e < mesh.size(); ++e) {
      const mesh::Cell& cell = mesh.cells[e];
      const Row mean = mesh::mean_field(mesh, cell);
      const double speed = physics.has_flux() ? physics.wave_speed(mean) : 1;
      state_[e] = physics.gas() ? mean.norm() : 1;
      flux_[e] = state_[e] * speed *
                 std::pow(mesh::affine_jacobian(mesh, cell).norm(), mesh.dimension - 1);
    }
  }

  const optimize::Neighbours& neighbours() const override { return neighbours_; }
  Eigen::ArrayXd residuals() const override { return problem_.violations() / flux_; }
  double residual_norm() const override { return problem_.values().violation_2; }
  bool aim(const Eigen::ArrayXd& courant) override { return problem_.aim(courant, stiffness_); }
  Trial try_length(double length) override { return describe(problem_.try_aimed(length)); }
  Trial correct() override { return describe(problem_.correct_aimed()); }
  void take_back_correction() override { problem_.take_back_correction(); }
  void accept() override { problem_.accept_trial(); }

 private:
  Trial describe(const optimize::Values& values) {
    if (!values.admissible) return {};
    const auto [defect, change] = problem_.measure_trial();
    return Trial{defect / flux_, change / state_};
  }

  TrackingProblem& problem_;
  double stiffness_;
  optimize::Neighbours neighbours_;
  Eigen::ArrayXd state_, flux_;  ///< By cell: the sizes of u and of r that count as 1.
};

bool march(Run& run, TrackingProblem& problem, const optimize::March& plan, double stiffness,
           const char* phase) {
  if (!problem.values().admissible) return false;
  Flow flow(*run.model.physics, run.progress.mesh, problem, stiffness);
  const bool steady = optimize::march(flow, plan, [&] {
    optimize::SqpStep step;
    if (stiffness > 0 && run.progress.phase == Phase::finish)
      run.count_step(step.linear = problem.last_solve());
    run.report(run.describe(phase, problem, step));
    return !run.stop_requested();
  });
  problem.store(run.progress.mesh);
  return steady;
}

namespace newton = thresholds::newton;

bool settle_on_fixed_mesh(Run& run, double tolerance, int patience) {
  TrackingProblem problem(
      run.progress.captured || run.progress.has_free_tetrahedra() ? run.model : run.model_at(0),
      run.progress.mesh, mesh::Freedom::none, choose_method(run.settings, run.progress));
  return march(run, problem, {newton::courant, tolerance, 2 * newton::most_steps, 0, patience}, 0,
               "finish");
}

/// By cell: what makes it count as one of the mean size does. Otherwise the steps would load their
/// motion on the smallest cells, as at a trailing edge, and crush them.
Eigen::VectorXd equalize_sizes(const mesh::Mesh& mesh) {
  const double mean = mesh::mean_size(mesh);
  Eigen::VectorXd emphasis(mesh.size());
  for (int e = 0; e < mesh.size(); ++e)
    emphasis[e] = std::pow(mean / mesh::target_size(mesh.cells[e]), mesh.dimension - 1);
  return emphasis;
}

bool settle_with_motion(Run& run, double tolerance) {
  const Progress& progress = run.progress;
  TrackingProblem problem(run.model_at(0), progress.mesh,
                          run.settings.restricted() ? run.motion() : mesh::Freedom::all,
                          run.settings.linear_method, progress.cut);
  if (progress.stage.distortion_weight > 0)
    problem.set_distortion_weight(progress.stage.distortion_weight);
  const double stiffness =
      progress.mesh.dimension == 1
          ? 1
          : std::max(2 * problem.values().objective, progress.cut ? newton::regularization : 1e-30);
  if (progress.cut) {
    const Eigen::VectorXd emphasis = equalize_sizes(progress.mesh);
    problem.emphasize(emphasis, emphasis);
    problem.set_distortion_weight(progress.stage.distortion_weight);
  }
  const int patience =
      progress.continued ? thresholds::continuation::idle_steps : newton::idle_steps;
  const optimize::March plan = {newton::courant, tolerance, 2 * newton::most_steps, 0, patience};
  if (march(run, problem, plan, stiffness, "finish")) return true;
  // Soft nodes keep R low, but on a fine mesh they may swing to and fro in the smooth flow.
  return stiffness < newton::regularization && !run.stop_requested() &&
         march(run, problem, plan, std::sqrt(stiffness * newton::regularization), "finish");
}

bool settle(Run& run) {
  const Progress& progress = run.progress;
  double tolerance =
      newton::tolerance * std::sqrt(std::max(1.0, progress.mesh.size() / newton::elements));
  if (progress.cut || progress.captured) tolerance = std::max(tolerance, newton::cut_tolerance);
  if (progress.captured || progress.has_free_tetrahedra())
    return settle_on_fixed_mesh(run, tolerance, thresholds::rounds::idle_steps);
  if (progress.shock_free) return settle_on_fixed_mesh(run, tolerance, newton::most_steps);
  if (!run.settings.tracking) return settle_on_fixed_mesh(run, tolerance, newton::idle_steps);
  // In 1D r_u hardly sees a shock that is out of place, and on a cut mesh it is nearly singular.
  if (progress.mesh.dimension == 1 || progress.cut) return settle_with_motion(run, tolerance);
  const mesh::Mesh before = progress.mesh;
  const double bound = newton::most_loss * run.assess().residual.norm() + newton::exact;
  if (settle_on_fixed_mesh(run, tolerance, 1) && run.assess().residual.norm() < bound) return true;
  run.progress.mesh = before;
  return settle_with_motion(run, tolerance);
}

}  // namespace

bool converge(Run& run, const dg::Model& model, const optimize::March& plan, double stiffness) {
  TrackingProblem problem(model, run.progress.mesh,
                          stiffness > 0 ? mesh::Freedom::all : mesh::Freedom::none,
                          choose_method(run.settings, run.progress));
  return march(run, problem, plan, stiffness, "start");
}

bool settle_with_vortex(Run& run) {
  run.update_circulation();
  for (int round = 1; settle(run); ++round) {
    if (round == newton::vortex_rounds || !run.update_circulation()) return true;
  }
  return false;
}

}  // namespace rankine::tracking
