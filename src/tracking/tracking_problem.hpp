#pragma once

#include "dg/linearization.hpp"
#include "geometry/placement.hpp"
#include "linear/kkt_solver.hpp"
#include "optimize/problem.hpp"

namespace rankine::tracking {

using kernels::Vector;

/// The shock-tracking problem on one connectivity and one pair of degrees:
/// minimize (|R|² + κ² |distortion|²) / 2 over the solution and the nodes, subject to r = 0.
/// If the model has a deviation objective, that is minimized in its place.
class TrackingProblem final : public optimize::Problem {
 public:
  /// If `patient`, GMRES may take more iterations, as a step toward r = 0 needs.
  TrackingProblem(const dg::Model& model, const mesh::Mesh& mesh, const mesh::Motion& motion,
                  linear::Method method, bool patient = false);

  /// Sets κ.
  void set_distortion_weight(double weight);
  /// See Discretization::set_damping(). It takes effect when κ is next set.
  void set_damping(const mesh::Mesh& mesh, const std::vector<double>& more = {});
  /// Sets factors on each cell's two terms; with no arguments, none. It takes effect with κ.
  void emphasize(const Eigen::VectorXd& residual = {}, const Eigen::VectorXd& distortion = {});
  /// Makes each SQP step one of pseudo-time too.
  void set_courant(double courant) { courant_ = courant; }
  /// Writes the current solution and nodes into a mesh of the same connectivity.
  void store(mesh::Mesh& mesh) const { discretization_.unpack(current_.z, mesh); }
  /// The reverse, with the cells' weights too. It takes effect with κ.
  void load(const mesh::Mesh& mesh);
  /// Measures node motion from the stored mesh, as a problem made from that mesh would. A restart
  /// then repeats an uninterrupted run to the last bit.
  void rebase(const mesh::Mesh& mesh);
  /// Whether the nodes are placed on the device, so that a step copies none and needs no rebase().
  /// So it is for triangles on one rank, if all nodes are free.
  bool resident() const { return placement_.has_value(); }
  /// Goes back to the point before the last accepted trial. No other may have been made since.
  void take_back() { accept_trial(); }

  /// By element, with the residual without its emphasis and the distortion without κ.
  using Parts = dg::Discretization::Parts;
  Parts parts() const;
  Eigen::ArrayXd capturing_strength() const {
    return discretization_.capturing_strength(current_.z);
  }
  Matrix measure_cells() const { return discretization_.measure_cells(current_.z); }

  parallel::Ranks ranks() const override { return discretization_.cells().ranks(); }
  int variables() const override { return linearization_.variables(); }
  int constraints() const override { return linearization_.constraints(); }
  optimize::Values values() const override { return current_.values; }
  void linearize(double regularization, const Vector& gradient_and_constraint) override;
  void hessian(const Vector& in, const Vector& out) const override;
  void jacobian_transposed(const Vector& in, const Vector& out) const override;
  linear::SolveReport solve(const Vector& right_side, const Vector& solution, bool restoring,
                            double& scale) override;
  double trusted_length(const Vector& step) const override;
  optimize::Values try_step(const Vector& step, double length) override;
  optimize::Values correct_trial(double length) override;
  void accept_trial() override;

  // An implicit Euler step, in the parts that optimize::Evolution has. Each element takes `courant`
  // times its own time step, and free nodes move as little as B allows. Arrays are by cell.
  bool aim(const Eigen::ArrayXd& courant, double regularization);
  const linear::SolveReport& last_solve() const { return last_solve_; }
  optimize::Values try_aimed(double length);
  optimize::Values correct_aimed();
  void take_back_correction() { std::swap(trial_, *uncorrected_); }
  Eigen::ArrayXd violations() const {
    return discretization_.cell_norms(current_.residuals.constraint);
  }
  /// The norms of the trial's defect, and the root mean square of its change.
  std::pair<Eigen::ArrayXd, Eigen::ArrayXd> measure_trial();

 private:
  struct Point {
    Vector z;
    Eigen::VectorXd y;  ///< Unless the problem is resident.
    kernels::Residuals residuals;
    optimize::Values values;
  };

  Point allocate_point(const mesh::Mesh& mesh) const;
  void weigh_cells(const mesh::Mesh& mesh);
  void measure_time_steps(const mesh::Mesh& mesh);
  Vector mesh_part(const Vector& step) const {
    return kernels::segment(step, constraints(), linearization_.moves().owned());
  }
  /// From all ranks.
  Eigen::VectorXd gather_motion(const Vector& motion) const;
  /// Gives the trial its nodes, and its values.
  optimize::Values complete_trial(double reach);
  void evaluate(Point& point) const;
  void update_linearization(double regularization, const Eigen::ArrayXd& courant);
  Vector solution_of(const Point& point) const {
    return kernels::segment(point.z, 0, constraints());
  }

  std::shared_ptr<const dg::Physics> physics_;
  bool deviation_, patient_;
  dg::Discretization discretization_;
  mesh::Motion motion_;
  mesh::Parametrization parametrization_;
  std::optional<kernels::Placement> placement_;
  dg::Linearization linearization_;
  linear::KktSolver solver_;
  std::vector<double> residual_weight_, mesh_weight_, inverse_time_step_;  ///< By cell.
  Eigen::VectorXd residual_emphasis_, mesh_emphasis_;
  double distortion_weight_ = 0, courant_ = HUGE_VAL, mean_size_;
  linear::SolveReport last_solve_;
  Point current_, trial_;
  std::optional<Point> uncorrected_;
  Vector aim_, work_, correction_, trial_motion_, damping_, inertia_;
};

}  // namespace rankine::tracking
