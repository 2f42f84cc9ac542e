#include "linear/augmented_solver.hpp"

#include <algorithm>
#include <cmath>

#include "linear/couplings.hpp"
#include "profile.hpp"

namespace rankine::linear {
namespace {

using kernels::segment;
using kernels::Vector;

/// A larger penalty saves iterations, but its rounding errors would hide the stiffness of the mesh.
constexpr double penalty = 1e5;
/// The shift covers those errors where the mesh has no stiffness. It grows if K is still
/// indefinite.
constexpr double first_shift = 1e-15, shift_growth = 30, last_shift = 1e-10;
/// No miss of the constraints is asked to be less than this part of the step.
constexpr double rounding = 1e-13;
/// From this degree on, triangles are so little stiff that those errors would change a step by 1%,
/// and with it the line search on the objective.
constexpr int refined_degree = 3;
/// Factors of tetrahedra that take more flops serve for later steps too. With cheaper ones each
/// step stands alone, so that a restart repeats it to the last bit.
constexpr double dear = 1e10;

double count_flops(const FrontTree& tree) {
  double flops = 0;
  for (const kernels::Front& front : tree.fronts) {
    const double pivots = front.pivots, border = front.border;
    flops += pivots * (2 * pivots * pivots / 3 + pivots * border + border * border);
  }
  return flops;
}

}  // namespace

Terms list_terms(const dg::Linearization& linearization) {
  const dg::Discretization& discretization = linearization.discretization();
  const kernels::Shape& shape = discretization.shape();
  const parallel::Layout &cells = discretization.cells(), &moves = linearization.moves();
  const int width = cells.width(), first_move = cells.total() * width;
  const auto number = [&](int column) {
    return cells.held()[column / width] * width + column % width;
  };
  Terms terms;
  terms.unknowns = first_move + moves.total();
  terms.neighbours.resize(discretization.size());
  for (int e = 0; e < discretization.size(); ++e) {
    const int* column = &discretization.columns()[size_t(e) * shape.columns()];
    for (int c = 0; c < width; ++c) terms.unknown.push_back(number(column[c]));
    for (int face = 0; face < shape.faces(); ++face) {
      const int* far = column + shape.neighbour_column(face);
      const int used = far[0] / width == e ? 0 : discretization.coupled_nodes(e, face);
      for (int c = 0; c < shape.neighbour_nodes() * shape.components; ++c)
        terms.unknown.push_back(c < used * shape.components ? number(far[c]) : -1);
    }
    for (const int move : list_mesh_unknowns(linearization, e))
      terms.unknown.push_back(first_move + moves.held()[move]);
    terms.begin.push_back(static_cast<int>(terms.unknown.size()));
    for (int face = 0; face < shape.faces(); ++face) {
      const int other = column[shape.neighbour_column(face)] / width;
      if (other != e && other < discretization.size()) terms.neighbours[e].push_back(other);
    }
  }
  for (int k = 0; k < linearization.constraints(); ++k) terms.own.push_back(number(k));
  for (int k = 0; k < moves.owned(); ++k) terms.own.push_back(first_move + moves.held()[k]);
  return terms;
}

AugmentedSolver::AugmentedSolver(const dg::Linearization& linearization, int max_iterations)
    : linearization_(linearization),
      gmres_(linearization.constraints(), linearization.moves().ranks(), max_iterations,
             [this](const Vector& in, const Vector& out) {
               correct(in, step_);
               linearization_.jacobian(step_, out);
             }),
      weighted_("rankine::linear::weighted", linearization.constraints()),
      miss_("rankine::linear::miss", linearization.constraints()),
      step_("rankine::linear::step", linearization.variables()),
      product_("rankine::linear::product", linearization.variables()) {}

void AugmentedSolver::analyze() {
  const kernels::Region region("ordering");
  const parallel::Layout& moves = linearization_.moves();
  Terms terms = list_terms(linearization_);
  FrontTree tree(terms, moves.ranks());
  cholesky_.emplace(tree, moves.ranks());
  if (linearization_.discretization().shape().dimension == 3 &&
      moves.ranks().any(count_flops(tree) > dear)) {
    lagged_.emplace(linearization_,
                    [this](const Vector& in, const Vector& out) { precondition(in, out); });
  }
  const int first_move = terms.unknowns - moves.total();
  for (int& unknown : terms.unknown)
    unknown = unknown >= first_move ? moves.place(unknown - first_move) : -1;
  const std::string label = "rankine::linear::terms";
  terms_.penalty = penalty;
  terms_.shift = first_shift;
  terms_.begin = kernels::upload(label, terms.begin);
  terms_.unknown = kernels::upload(label, terms.unknown);
  terms_.place = kernels::upload(label, tree.place);
  for (const kernels::Front& front : tree.fronts)
    terms_.widest = std::max(terms_.widest, front.term >= 0 ? front.width() : 0);
}

bool AugmentedSolver::factor(bool restoring) {
  const kernels::Region region("factorization");
  const kernels::Shape& shape = linearization_.discretization().shape();
  refines_ = !restoring && shape.dimension == 2 && shape.face_solution_nodes > refined_degree;
  if (!cholesky_) analyze();
  linearization_.visit_blocks(
      [&](int, const kernels::Elements& elements, const kernels::Blocks& blocks) {
        terms_.elements = elements;
        terms_.blocks = blocks;
      });
  terms_.inertia = linearization_.inertia();
  terms_.node_jacobian = linearization_.node_product();
  if (lagged_) {
    frozen_.reset();  // Two at once would take more memory.
    frozen_.emplace(linearization_.freeze());
    terms_.elements.residual_weight = kernels::upload(
        "rankine::linear::weights", kernels::download(terms_.elements.residual_weight));
  }
  for (; terms_.shift < last_shift; terms_.shift *= shift_growth) {
    const bool positive = kernels::factor_augmented(cholesky_->fronts, cholesky_->schedule, terms_,
                                                    cholesky_->singular);
    if (!linearization_.moves().ranks().any(!positive)) return true;
  }
  terms_.shift = first_shift;
  return false;
}

void AugmentedSolver::spread(const Vector& in, const Vector& out) const {
  kernels::weigh_constraints(terms_.elements, terms_.penalty, in, weighted_);
  factored().jacobian_transposed(weighted_, out);
}

void AugmentedSolver::correct(const Vector& in, const Vector& out) const {
  const kernels::Region region("krylov operator");
  spread(in, out);
  cholesky_->solve(out, out);
}

void AugmentedSolver::solve_augmented(const Vector& in, const Vector& z) const {
  const int n = linearization_.variables();
  const Vector wanted = segment(in, n, linearization_.constraints());
  if (linearization_.moves().ranks().norm_2(wanted) == 0)  // As for an adjoint.
    return cholesky_->solve(segment(in, 0, n), z);
  spread(wanted, z);
  kernels::combine(1, segment(in, 0, n), 1, z, z);
  cholesky_->solve(z, z);
}

void AugmentedSolver::refine(const Vector& in, const Vector& z) const {
  const int n = linearization_.variables();
  linearization_.jacobian(z, miss_);
  kernels::combine(1, segment(in, n, linearization_.constraints()), -1, miss_, miss_);
  spread(miss_, step_);
  kernels::combine(1, segment(in, 0, n), 1, step_, step_);
  linearization_.hessian(z, product_);
  kernels::combine(1, step_, -1, product_, step_);
  cholesky_->solve(step_, step_);
  kernels::combine(1, z, 1, step_, z);
}

void AugmentedSolver::precondition(const Vector& in, const Vector& out) const {
  const int n = linearization_.variables(), m = linearization_.constraints();
  const Vector z = segment(out, 0, n), multipliers = segment(out, n, m);
  solve_augmented(in, z);
  factored().jacobian(z, multipliers);
  kernels::combine(1, multipliers, -1, segment(in, n, m), multipliers);
  kernels::weigh_constraints(terms_.elements, terms_.penalty, multipliers, multipliers);
}

std::optional<KrylovReport> AugmentedSolver::reuse(const Vector& right_side,
                                                   const Vector& solution) {
  return frozen_ ? lagged_->solve(right_side, solution) : std::nullopt;
}

bool AugmentedSolver::solve_adjoints(const std::vector<Vector>& right_sides,
                                     const std::vector<Vector>& solutions) {
  const kernels::Region region("krylov");
  const int n = linearization_.variables(), m = linearization_.constraints();
  kernels::solve(cholesky_->fronts, cholesky_->schedule, right_sides, solutions);
  for (const Vector& solution : solutions) {
    const Vector multipliers = segment(solution, n, m);
    linearization_.jacobian(segment(solution, 0, n), multipliers);
    kernels::weigh_constraints(terms_.elements, terms_.penalty, multipliers, multipliers);
  }
  return true;
}

KrylovReport AugmentedSolver::iterate(const Vector& right_side, const Vector& solution,
                                      double tolerance, double& /*scale*/) {
  const kernels::Region region("krylov");
  const int n = linearization_.variables(), m = linearization_.constraints();
  const parallel::Ranks& ranks = linearization_.moves().ranks();
  const Vector z = segment(solution, 0, n), multipliers = segment(solution, n, m);
  const Vector wanted = segment(right_side, n, m);
  solve_augmented(right_side, z);
  const double size = ranks.norm_2(wanted);
  if (size > 0 && refines_) refine(right_side, z);
  linearization_.jacobian(z, multipliers);
  kernels::combine(1, wanted, -1, multipliers, miss_);
  const double first = ranks.norm_2(miss_);
  if (!std::isfinite(first)) return {1, 1};
  const double goal = std::max(tolerance * size, rounding * ranks.norm_2(z));
  KrylovReport report{1, 0, first};
  if (first <= goal || size == 0) {
    kernels::weigh_constraints(terms_.elements, -terms_.penalty, miss_, multipliers);
    return report;
  }
  const KrylovReport more = gmres_.solve(miss_, goal / first, HUGE_VAL);
  correct(miss_, step_);
  kernels::combine(1, z, 1, step_, z);
  linearization_.jacobian(z, multipliers);
  kernels::combine(1, multipliers, -1, wanted, multipliers);
  report.reduction = ranks.norm_2(multipliers) / std::max(first, size);
  kernels::combine(1, multipliers, -1, miss_, multipliers);
  kernels::weigh_constraints(terms_.elements, terms_.penalty, multipliers, multipliers);
  report.iterations += more.iterations + 1;
  return report;
}

}  // namespace rankine::linear
