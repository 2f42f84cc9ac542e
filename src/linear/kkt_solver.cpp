#include "linear/kkt_solver.hpp"

#include <algorithm>
#include <cmath>

#include "dg/runtime.hpp"
#include "linear/assembled.hpp"
#include "linear/augmented_solver.hpp"
#include "linear/triangular_solver.hpp"

namespace rankine::linear {
namespace {

using kernels::Vector;

/// Above this many unknowns the fallback costs as much as hundreds of steps, and the step fails.
constexpr int largest_fallback = 5000;

/// Incomplete factors leave GMRES a hundred iterations of work or more.
constexpr int iterations_if_incomplete = 300;

/// The default method for a mesh of tetrahedra that is too large for the Cholesky factors, or on so
/// many ranks that their replicated borders would be most of them.
Method suit_to_size(const dg::Discretization& discretization, Method method) {
  constexpr double most_bytes = 12e9, most_share = 0.6;
  constexpr int most_ranks = 4, most_cells_on_more_ranks = 2000;
  const kernels::Shape& shape = discretization.shape();
  if (shape.dimension < 3) return method;
  const parallel::Ranks& ranks = discretization.cells().ranks();
  const double cells = discretization.cells().total(), own = cells / ranks.size();
  // Fits to measured factors. Those of K have the unknowns on faces in their separators.
  const double cholesky =
      45 * std::pow(cells, 1.55) *
      std::pow((shape.face_solution_nodes + shape.outer_solution_nodes / 2.0) * shape.components,
               2);
  const double lu = 8 * own * (8 + 4 * std::cbrt(own)) * std::pow(shape.constraint_rows(), 2);
  const double memory = dg::Runtime::memory();
  if (!ranks.any(cholesky > std::min(most_bytes, most_share * memory * ranks.size())) &&
      (ranks.size() <= most_ranks || cells <= most_cells_on_more_ranks))
    return method;
  method.factorization = Factorization::schwarz;
  if (ranks.any(lu > memory)) method.fill = 0;
  return method;
}

bool is_default(Method method) {
  return !method.direct && !method.matrix_free && method.factorization == Factorization::kokkos &&
         method.fill == complete;
}

/// The deviation has no part like r.
bool suits_augmented(const dg::Linearization& linearization, Method method) {
  const kernels::Shape& shape = linearization.discretization().shape();
  return shape.dimension > 1 && shape.enriched() && linearization.moves().total() > 0 &&
         is_default(method);
}

}  // namespace

KktSolver::KktSolver(const dg::Linearization& linearization, Method method, int max_iterations)
    : linearization_(linearization), method_(method), max_iterations_(max_iterations) {
  if (is_default(method)) method_ = suit_to_size(linearization.discretization(), method);
  if (method_.fill != complete)
    max_iterations_ = std::max(max_iterations, iterations_if_incomplete);
}

bool KktSolver::factor(bool restoring) {
  if (!solver_ && suits_augmented(linearization_, method_))
    solver_ = std::make_unique<AugmentedSolver>(linearization_, max_iterations_);
  if (!solver_)
    solver_ = std::make_unique<TriangularSolver>(linearization_, method_, max_iterations_);
  return factored_ = solver_->factor(restoring);
}

bool KktSolver::correct(const Vector& in, const Vector& out) const {
  if (factored_) solver_->correct(in, out);
  return factored_;
}

SolveReport KktSolver::solve(const Vector& right_side, const Vector& solution, Goal goal,
                             double& scale) {
  SolveReport report;
  if (factored_) {
    const std::optional<KrylovReport> krylov = solver_->reuse(right_side, solution);
    if (krylov) return {true, krylov->iterations, false};
  }
  if (factor(goal.restoring) && !method_.direct) {
    const KrylovReport krylov = solver_->iterate(right_side, solution, goal.tolerance, scale);
    report = {krylov.reduction <= 0.5, krylov.iterations, false};
    if (report.solved) return report;
  }
  const bool whole = !method_.matrix_free && linearization_.moves().ranks().size() == 1;
  if (method_.direct || (whole && solution.extent_int(0) <= largest_fallback)) {
    report.fell_back = !method_.direct;
    report.solved = solve_assembled(linearization_, right_side, solution);
  }
  return report;
}

}  // namespace rankine::linear
