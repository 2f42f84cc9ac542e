#include "tracking/tracking_problem.hpp"

#include <cmath>

#include "dg/placement.hpp"
#include "element/inertia.hpp"
#include "mesh/geometry.hpp"
#include "tracking/solver_fit.hpp"
#include "tracking/thresholds.hpp"

namespace rankine::tracking {
namespace {

using kernels::segment;

/// Not zero, so that the distortion can be read back from its row.
constexpr double negligible_weight = 1e-100;

/// `each`, if it is not empty, has one more factor for each value.
std::vector<double> scaled(std::vector<double> values, double factor,
                           const Eigen::VectorXd& each = {}) {
  for (Eigen::Index e = 0; e < each.size(); ++e) values[e] *= each[e];
  for (double& value : values) value *= factor;
  return values;
}

}  // namespace

TrackingProblem::TrackingProblem(const dg::Model& model, const mesh::Mesh& mesh,
                                 const mesh::Motion& motion, linear::Method method, bool patient)
    : physics_(model.physics),
      deviation_(model.deviation.has_value()),
      patient_(patient),
      discretization_(model, mesh, choose_ranks(mesh, method),
                      needs_objective(mesh, motion.freedom != mesh::Freedom::none, method)),
      motion_(restrain(*physics_, mesh, motion, linear::suit_to_size(discretization_, method))),
      parametrization_(mesh, discretization_.numbering(), motion_),
      linearization_(discretization_, parametrization_.jacobian(parametrization_.start()),
                     method.matrix_free),
      solver_(linearization_, method,
              deviation_ || patient ? thresholds::krylov::most_iterations_for_deviation
                                    : thresholds::krylov::most_iterations),
      mean_size_(mesh::mean_size(mesh)),
      current_(allocate_point(mesh)),
      trial_(allocate_point(mesh)),
      work_("rankine::tracking::work", discretization_.solution_size()),
      correction_("rankine::tracking::correction", linearization_.variables()),
      trial_motion_("rankine::tracking::motion", linearization_.moves().owned()) {
  if (mesh.dimension == 2 && motion.freedom == mesh::Freedom::all &&
      discretization_.cells().ranks().size() == 1) {
    placement_ = dg::upload_placement(parametrization_);
    kernels::anchor(*placement_, discretization_.nodes_of(current_.z));
  }
  if (motion.freedom == mesh::Freedom::none) discretization_.fix_nodes();
  weigh_cells(mesh);
  measure_time_steps(mesh);
  set_distortion_weight(negligible_weight);
}

void TrackingProblem::weigh_cells(const mesh::Mesh& mesh) {
  residual_weight_.clear();
  mesh_weight_.clear();
  for (const mesh::Cell& cell : mesh.cells) {
    // R grows with the area of the faces, so the mesh terms are given the same growth.
    const double area = std::pow(mesh::target_size(cell), mesh.dimension - 1);
    const double stiffening = std::min(1 + cell.damping, thresholds::weight::damped_stiffness);
    residual_weight_.push_back(cell.residual_weight());
    mesh_weight_.push_back(deviation_ ? 1 : area * cell.stiffness * stiffening);
  }
}

void TrackingProblem::set_damping(const mesh::Mesh& mesh, const std::vector<double>& more) {
  weigh_cells(mesh);
  discretization_.set_damping(mesh, more);
}

void TrackingProblem::emphasize(const Eigen::VectorXd& residual,
                                const Eigen::VectorXd& distortion) {
  residual_emphasis_ = residual;
  mesh_emphasis_ = distortion;
}

TrackingProblem::Point TrackingProblem::allocate_point(const mesh::Mesh& mesh) const {
  return {discretization_.pack(mesh),
          parametrization_.start(),
          discretization_.allocate_residuals(),
          {}};
}

void TrackingProblem::measure_time_steps(const mesh::Mesh& mesh) {
  std::vector<double> rates;
  for (const mesh::Cell& cell : mesh.cells) {
    const double size = mesh::target_size(cell), area = std::pow(size, mesh.dimension - 1);
    const double speed = physics_->wave_speed(mesh::mean_field(mesh, cell));
    // A wall's layer changes in the time that the gas takes to pass along it.
    rates.push_back(cell.in_layer ? speed * mesh::least_section(cell)
                                  : speed * mesh::affine_jacobian(mesh, cell).norm() * area / size);
  }
  inverse_time_step_ = std::move(rates);
}

void TrackingProblem::load(const mesh::Mesh& mesh) {
  Kokkos::deep_copy(current_.z, discretization_.pack(mesh));
  if (resident()) kernels::anchor(*placement_, discretization_.nodes_of(current_.z));
  rebase(mesh);
  set_damping(mesh);
}

void TrackingProblem::rebase(const mesh::Mesh& mesh) {
  if (std::isfinite(courant_)) measure_time_steps(mesh);
  if (resident()) return;
  parametrization_ = mesh::Parametrization(mesh, discretization_.numbering(), motion_);
  current_.y = parametrization_.start();
}

void TrackingProblem::set_distortion_weight(double weight) {
  distortion_weight_ = weight;
  discretization_.set_weights(scaled(residual_weight_, 1, residual_emphasis_),
                              scaled(mesh_weight_, weight, mesh_emphasis_));
  evaluate(current_);
}

void TrackingProblem::evaluate(Point& point) const {
  point.values = {};
  // A trial on a fixed mesh has the nodes of the current point.
  const bool with_nodes = &point == &current_ || motion_.freedom != mesh::Freedom::none;
  if (!discretization_.valid(point.z, with_nodes)) return;
  discretization_.update_ghosts(point.z);
  discretization_.evaluate(point.z, point.residuals);
  const Vector& rows = point.residuals.objective;
  point.values.objective = ranks().dot_product(rows, rows) / 2;
  point.values.violation_1 = ranks().norm_1(point.residuals.constraint);
  point.values.violation_2 = ranks().norm_2(point.residuals.constraint);
  point.values.admissible = std::isfinite(point.values.objective + point.values.violation_1);
}

TrackingProblem::Parts TrackingProblem::parts() const {
  Parts result = discretization_.parts(current_.residuals);
  if (residual_emphasis_.size() > 0) result.residual.array() /= residual_emphasis_.array();
  result.distortion /= std::max(distortion_weight_, negligible_weight);
  return result;
}

void TrackingProblem::update_linearization(double regularization, const Eigen::ArrayXd& courant) {
  const bool inert = courant.size() > 0;
  std::vector<double> damping =
      discretization_.cells().select(scaled(mesh_weight_, 1, mesh_emphasis_));
  for (double& value : damping) value *= regularization * value;
  kernels::upload_into(damping_, "rankine::tracking::damping", damping);
  if (inert)
    kernels::upload_into(
        inertia_, "rankine::tracking::inertia",
        discretization_.cells().select(scaled(inverse_time_step_, 1, courant.inverse())));
  if (resident()) {
    kernels::differentiate(*placement_, linearization_.node_product());
  } else if (parametrization_.size() > 0) {
    linearization_.set_node_jacobian(parametrization_.jacobian(current_.y));
  }
  linearization_.update(current_.z, current_.residuals, damping_, inert ? inertia_ : Vector());
}

void TrackingProblem::linearize(double regularization, const Vector& gradient_and_constraint) {
  const int cells = std::isfinite(courant_) ? static_cast<int>(inverse_time_step_.size()) : 0;
  update_linearization(regularization, Eigen::ArrayXd::Constant(cells, courant_));
  linearization_.objective_transposed(current_.residuals.objective,
                                      segment(gradient_and_constraint, 0, variables()));
  const Vector& constraint = current_.residuals.constraint;
  kernels::combine(1, constraint, 0, constraint,
                   segment(gradient_and_constraint, variables(), constraints()));
}

void TrackingProblem::hessian(const Vector& in, const Vector& out) const {
  linearization_.hessian(in, out);
}

void TrackingProblem::jacobian_transposed(const Vector& in, const Vector& out) const {
  linearization_.jacobian_transposed(in, out);
}

linear::SolveReport TrackingProblem::solve(const Vector& right_side, const Vector& solution,
                                           bool restoring, double& scale) {
  double tolerance =
      deviation_ ? thresholds::krylov::tolerance_for_deviation : thresholds::krylov::tolerance;
  if (patient_) {
    // Each restart of GMRES must find the shocks' modes again, so one long solve beats two short.
    const double violation = current_.values.violation_2;
    tolerance = std::min(tolerance, std::max(thresholds::newton::nonlinearity * violation,
                                             thresholds::newton::cut_tolerance / violation));
  }
  return solver_.solve(right_side, solution, {tolerance, restoring}, scale);
}

Eigen::VectorXd TrackingProblem::gather_motion(const Vector& motion) const {
  const parallel::Layout& moves = linearization_.moves();
  const std::vector<double> dy = moves.gather(kernels::download(motion), 1);
  return Eigen::Map<const Eigen::VectorXd>(dy.data(), moves.total());
}

double TrackingProblem::trusted_length(const Vector& step) const {
  if (parametrization_.size() == 0) return 1;
  return thresholds::deviation::trusted_motion * mean_size_ /
         gather_motion(mesh_part(step)).lpNorm<Eigen::Infinity>();
}

optimize::Values TrackingProblem::complete_trial(double reach) {
  if (resident()) {
    kernels::place(*placement_, discretization_.nodes_of(current_.z), trial_motion_,
                   discretization_.nodes_of(trial_.z));
  } else if (parametrization_.size() > 0) {
    trial_.y = current_.y + gather_motion(trial_motion_);
    discretization_.set_nodes(parametrization_.nodes(trial_.y), trial_.z);
  }
  discretization_.safeguard(current_.z, trial_.z, 1 / reach);
  evaluate(trial_);
  return trial_.values;
}

optimize::Values TrackingProblem::try_step(const Vector& step, double length) {
  kernels::combine(length, mesh_part(step), 0, mesh_part(step), trial_motion_);
  kernels::combine(1, current_.z, length, step, solution_of(trial_));
  return complete_trial(thresholds::sqp_reach);
}

optimize::Values TrackingProblem::correct_trial(double length) {
  kernels::combine(1, trial_.residuals.constraint, std::min(length - 1, 0.0),
                   current_.residuals.constraint, work_);
  if (!solver_.correct(work_, correction_)) return trial_.values;
  kernels::combine(1, trial_motion_, -1, mesh_part(correction_), trial_motion_);
  kernels::combine(1, trial_.z, -1, correction_, solution_of(trial_));
  return complete_trial(thresholds::sqp_reach);
}

void TrackingProblem::accept_trial() {
  std::swap(current_, trial_);
  if (resident()) kernels::anchor(*placement_, discretization_.nodes_of(current_.z));
}

bool TrackingProblem::aim(const Eigen::ArrayXd& courant, double regularization) {
  if (parametrization_.size() == 0) discretization_.linearize_solution_alone();
  if (aim_.size() == 0) aim_ = Vector("rankine::tracking::aim", variables());
  update_linearization(regularization, courant);
  if (parametrization_.size() == 0)
    return solver_.factor() && solver_.correct(current_.residuals.constraint, aim_);
  // A whole solve can make do with earlier factors.
  const auto [right_side, solution, work] = workspace();
  kernels::fill(0, right_side);
  Kokkos::deep_copy(segment(right_side, variables(), constraints()), current_.residuals.constraint);
  double scale = 0;
  last_solve_ = solve(right_side, solution, true, scale);
  if (!last_solve_.solved) return false;
  Kokkos::deep_copy(aim_, segment(solution, 0, variables()));
  return true;
}

optimize::Values TrackingProblem::try_aimed(double length) {
  trial_.y = current_.y;
  Kokkos::deep_copy(trial_.z, current_.z);
  kernels::combine(1, current_.z, -length, aim_, solution_of(trial_));
  kernels::combine(-length, mesh_part(aim_), 0, mesh_part(aim_), trial_motion_);
  return complete_trial(thresholds::pseudo_time_reach);
}

std::pair<Eigen::ArrayXd, Eigen::ArrayXd> TrackingProblem::measure_trial() {
  const Vector change = segment(correction_, 0, constraints());
  kernels::combine(1, trial_.z, -1, current_.z, change);
  Kokkos::deep_copy(work_, trial_.residuals.constraint);
  kernels::add_inertia(discretization_.elements(), inertia_, false, change.data(), work_.data());
  return {discretization_.cell_norms(work_),
          discretization_.cell_norms(change) / std::sqrt(discretization_.shape().solution_nodes)};
}

// measure_trial() has left the defect in `work_`.
optimize::Values TrackingProblem::correct_aimed() {
  if (!uncorrected_) {
    uncorrected_ = {Vector("rankine::tracking::uncorrected", trial_.z.size()),
                    trial_.y,
                    discretization_.allocate_residuals(),
                    {}};
  }
  std::swap(trial_, *uncorrected_);
  if (!solver_.correct(work_, correction_)) return {};
  trial_.y = current_.y;
  Kokkos::deep_copy(trial_.z, uncorrected_->z);
  kernels::combine(1, trial_motion_, -1, mesh_part(correction_), trial_motion_);
  kernels::combine(1, trial_.z, -1, correction_, solution_of(trial_));
  return complete_trial(thresholds::pseudo_time_reach);
}

}  // namespace rankine::tracking
