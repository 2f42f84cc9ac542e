#include "outputs/response.hpp"

#include "dg/penalties.hpp"
#include "mesh/geometry.hpp"
#include "tracking/assessment.hpp"
#include "tracking/solver_fit.hpp"

namespace rankine::outputs {
namespace {

using kernels::segment;

/// γ. A shock whose relative jump is well above its root moves freely. With less, the nodes in
/// smooth flow would begin to. They do so sooner under the large errors of degree 1.
constexpr double stiffness = 1e-5, linear_stiffness = 1e-3;
/// A mode's damping over the strength of the capturing term.
constexpr double kept_capturing = 10;
constexpr int most_iterations = 200;
constexpr double tolerance = 1e-3, rough_tolerance = 0.02;

bool moves(const tracking::Settings& settings, const tracking::Progress& solved) {
  return settings.tracking && !solved.shock_free;
}

mesh::Motion choose_motion(const dg::Model& model, const dg::Discretization& discretization,
                           const mesh::Mesh& mesh, const tracking::Settings& settings,
                           const tracking::Progress& solved) {
  if (!moves(settings, solved)) return mesh::Freedom::none;
  return tracking::restrain(*model.physics, mesh, mesh::Freedom::all,
                            linear::suit_to_size(discretization, settings.linear_method));
}

}  // namespace

Response::Response(const dg::Model& model, const mesh::Mesh& mesh,
                   const tracking::Settings& settings, const tracking::Progress& solved,
                   bool reshapes)
    : model_(model),
      mesh_(mesh),
      discretization_(model, mesh, tracking::choose_ranks(mesh, settings.linear_method),
                      tracking::needs_objective(mesh, moves(settings, solved),
                                                tracking::choose_method(settings, solved))),
      parametrization_(mesh, discretization_.numbering(),
                       choose_motion(model, discretization_, mesh, settings, solved)),
      node_jacobian_(parametrization_.jacobian(parametrization_.start())),
      linearization_(discretization_, node_jacobian_, settings.linear_method.matrix_free),
      solver_(linearization_, tracking::choose_method(settings, solved), most_iterations),
      capturing_(Eigen::ArrayXd::Zero(mesh.size())),
      z_(discretization_.pack(mesh)),
      residuals_(discretization_.allocate_residuals()) {
  const linear::Method method = tracking::choose_method(settings, solved);
  const double gamma = solved.mesh.degree > 1 ? stiffness : linear_stiffness;
  if (!reshapes && !moves(settings, solved)) discretization_.fix_nodes();
  weigh_cells();
  discretization_.evaluate(z_, residuals_);
  std::vector<double> by_cell;
  by_cell.reserve(mesh.cells.size());
  for (const mesh::Cell& cell : mesh.cells) by_cell.push_back(gamma * (1 + cell.damping));
  stiffness_ =
      kernels::upload("rankine::outputs::stiffness", discretization_.cells().select(by_cell));
  if (solved.has_free_tetrahedra() && mesh.degree > solved.mesh.degree) keep_capturing(solved.mesh);
  linearization_.update(z_, residuals_, stiffness_);
  factored_ = solver_.factor(true) || method.direct;
  quick_ = !method.direct && !method.matrix_free &&
           linear::suit_to_size(discretization_, method).fill == linear::complete;
}

// To a higher degree the solution looks smooth, and K would lack the capturing term that keeps it
// regular. So the modes get a like damping there, which the residuals do not have.
void Response::keep_capturing(const mesh::Mesh& solved) {
  const dg::Discretization own(model_, solved, discretization_.cells().ranks(), false);
  capturing_ = own.capturing_strength(own.pack(solved));
  const Eigen::ArrayXd strength = (capturing_ - discretization_.capturing_strength(z_)).max(0);
  std::vector<double> damping;
  for (int e = 0; e < solved.size(); ++e) {
    const mesh::Cell& cell = solved.cells[e];
    damping.push_back(kept_capturing * strength[e] * dg::section(solved, cell) *
                      model_.physics->wave_speed(mesh::mean_field(solved, cell)));
  }
  discretization_.set_damping(mesh_, damping);
}

// Each cell counts by its relative error, whatever its size and its density.
void Response::weigh_cells() {
  const Eigen::ArrayXd captured =
      tracking::captured_weights(discretization_.capturing_strength(z_));
  for (int e = 0; e < mesh_.size(); ++e) {
    const mesh::Cell& cell = mesh_.cells[e];
    const double state = std::max(mesh::mean_field(mesh_, cell).norm(), cell.damping > 0 ? 1.0 : 0);
    weights_.push_back(cell.residual_weight() * captured[e] /
                       (state * std::pow(mesh::target_size(cell), mesh_.dimension - 1)));
  }
  discretization_.set_weights(weights_, std::vector<double>(mesh_.size(), 0));
}

Vector Response::allocate() const {
  return Vector("rankine::outputs::vector",
                linearization_.variables() + linearization_.constraints());
}

Matrix Response::node_gradient(const std::vector<mesh::Side>& faces, const dg::Readings& readings,
                               int quantity) const {
  const int d = mesh_.dimension, width = discretization_.cells().width();
  Matrix gradient = Matrix::Zero(numbering().size, d);
  Eigen::Index row = quantity;
  for (const mesh::Side side : faces) {
    int column = width;
    for (const int node : numbering().node[side.cell]) {
      gradient.row(node) += readings.slopes.row(row).segment(column, d);
      column += d;
    }
    row += dg::gauge::quantities;
  }
  return gradient;
}

Vector Response::gradient(const std::vector<mesh::Side>& faces, const dg::Readings& readings,
                          int quantity) const {
  const parallel::Layout &cells = discretization_.cells(), &moves = linearization_.moves();
  const Eigen::Index width = cells.width(), first_move = linearization_.constraints();
  Row all = Row::Zero(linearization_.variables() + first_move);
  Eigen::Index row = quantity;
  for (const mesh::Side side : faces) {
    if (const int place = cells.place(side.cell); place >= 0 && place < cells.owned())
      all.segment(place * width, width) += readings.slopes.row(row).head(width);
    row += dg::gauge::quantities;
  }
  const Matrix by_node = node_gradient(faces, readings, quantity);
  const Row by_move = Eigen::Map<const Row>(by_node.data(), by_node.size()) * node_jacobian_;
  for (int k = 0; k < moves.owned(); ++k) all[first_move + k] = by_move[moves.held()[k]];
  return kernels::upload<double*>("rankine::outputs::gradient", all.data(), all.size());
}

Vector Response::right_side(const kernels::Residuals& residuals) const {
  const int n = linearization_.variables();
  Vector result = allocate();
  linearization_.objective_transposed(residuals.objective, segment(result, 0, n));
  Kokkos::deep_copy(segment(result, n, linearization_.constraints()), residuals.constraint);
  return result;
}

Vector Response::change_to(const dg::Model& model) const {
  dg::Discretization other(model, mesh_, discretization_.cells().ranks(),
                           discretization_.shape().enriched());
  other.set_weights(weights_, std::vector<double>(mesh_.size(), 0));
  const kernels::Residuals change = other.allocate_residuals();
  other.evaluate(z_, change);
  kernels::combine(1, change.constraint, -1, residuals_.constraint, change.constraint);
  kernels::combine(1, change.objective, -1, residuals_.objective, change.objective);
  return right_side(change);
}

Vector Response::change_by(const Matrix& motion) const {
  Vector result = allocate();
  linearization_.kkt_of_motion(
      kernels::upload<double*>("rankine::outputs::motion", motion.data(), motion.size()), result);
  return result;
}

std::optional<Vector> Response::solve(const Vector& right_side) {
  Vector solution = allocate();
  if (dot(right_side, right_side) == 0) return solution;
  if (!factored_ || !solver_.solve_again(right_side, solution, tolerance) ||
      !std::isfinite(dot(solution, solution)))
    return std::nullopt;
  return solution;
}

std::optional<std::vector<Vector>> Response::solve_adjoints(const std::vector<Vector>& gradients) {
  std::vector<Vector> adjoints(gradients.size());
  for (Vector& adjoint : adjoints) adjoint = allocate();
  const auto is_finite = [&](const Vector& v) { return std::isfinite(dot(v, v)); };
  if (!factored_ ||
      !solver_.solve_adjoints(gradients, adjoints, quick_ ? tolerance : rough_tolerance) ||
      !std::all_of(adjoints.begin(), adjoints.end(), is_finite))
    return std::nullopt;
  return adjoints;
}

double Response::dot(const Vector& a, const Vector& b) const {
  return discretization_.cells().ranks().dot_product(a, b);
}

Eigen::VectorXd Response::shares(const Vector& adjoint, const Vector& change) const {
  const parallel::Layout& cells = discretization_.cells();
  const int n = linearization_.variables(), m = linearization_.constraints();
  const Vector products("rankine::outputs::products", m);
  kernels::multiply_entries(segment(adjoint, n, m), segment(change, n, m), products);
  const std::vector<double> rows = kernels::download(products);
  const Eigen::VectorXd own =
      Eigen::Map<const Matrix>(rows.data(), cells.owned(), cells.width()).rowwise().sum();
  const std::vector<double> all = cells.gather({own.begin(), own.end()}, 1);
  return Eigen::Map<const Eigen::VectorXd>(all.data(), cells.total());
}

mesh::Mesh Response::moved(const Vector& step, double length) const {
  const int m = linearization_.constraints();
  const Vector z("rankine::outputs::z", z_.size());
  Kokkos::deep_copy(z, z_);
  kernels::combine(1, z_, length, step, segment(z, 0, m));
  if (const parallel::Layout& moves = linearization_.moves(); moves.total() > 0) {
    const std::vector<double> dy =
        moves.gather(kernels::download(segment(step, m, moves.owned())), 1);
    discretization_.set_nodes(parametrization_.nodes(parametrization_.start() +
                                                     length * Eigen::Map<const Eigen::VectorXd>(
                                                                  dy.data(), moves.total())),
                              z);
  }
  mesh::Mesh result = mesh_;
  discretization_.unpack(z, result);
  return result;
}

}  // namespace rankine::outputs
