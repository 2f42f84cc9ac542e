#include "linear/kkt_solver.hpp"

#include <algorithm>
#include <cmath>

#include "dg/runtime.hpp"
#include "linear/assembled.hpp"
#include "linear/augmented_solver.hpp"
#include "linear/fixed_solver.hpp"
#include "linear/iterative_solver.hpp"
#include "linear/triangular_solver.hpp"

namespace rankine::linear {
namespace {

using kernels::Vector;

/// Above this many unknowns the fallback costs as much as hundreds of steps, and the step fails.
constexpr int largest_fallback = 5000;

bool is_default(Method method) {
  return !method.direct && !method.matrix_free && method.factorization == Factorization::kokkos &&
         method.fill == complete;
}

bool suits_two_level(const dg::Linearization& linearization, Method method) {
  const kernels::Shape& shape = linearization.discretization().shape();
  return method.fill != complete && !method.direct && shape.dimension > 1 &&
         (shape.enriched() || linearization.moves().total() == 0);
}

/// The deviation has no part like r.
bool suits_augmented(const dg::Linearization& linearization, Method method) {
  const kernels::Shape& shape = linearization.discretization().shape();
  return shape.dimension > 1 && shape.enriched() && linearization.moves().total() > 0 &&
         is_default(method);
}

}  // namespace

bool fits_in_memory(double bytes, const parallel::Ranks& ranks) {
  constexpr double most_bytes = 12e9, most_share = 0.6;
  return !ranks.any(bytes >
                    std::min(most_bytes, most_share * dg::Runtime::memory() * ranks.size()));
}

Method suit_to_size(const dg::Discretization& discretization, Method method) {
  constexpr int most_ranks = 4, most_cells_on_more_ranks = 500;
  const kernels::Shape& shape = discretization.shape();
  if (shape.dimension < 3 || !is_default(method)) return method;
  const parallel::Ranks& ranks = discretization.cells().ranks();
  const double cells = discretization.cells().total(),
               memory = dg::Runtime::memory() * ranks.size();
  // A fit to measured factors, which have the unknowns on faces in their separators.
  const double cholesky =
      45 * std::pow(cells, 1.55) *
      std::pow((shape.face_solution_nodes + shape.outer_solution_nodes / 2.0) * shape.components,
               2);
  if (fits_in_memory(cholesky, ranks) &&
      (ranks.size() <= most_ranks || cells <= most_cells_on_more_ranks))
    return method;
  // The blocks of F and r, the factors and the Krylov vectors, in blocks of one cell's unknowns.
  constexpr double blocks_with_fill = 40;
  const double bytes = 8 * cells * blocks_with_fill * std::pow(shape.constraint_rows(), 2);
  method.fill = ranks.any(bytes > memory) ? 0 : 1;
  return method;
}

KktSolver::KktSolver(const dg::Linearization& linearization, Method method, int max_iterations)
    : linearization_(linearization),
      method_(suit_to_size(linearization.discretization(), method)),
      max_iterations_(max_iterations) {}

bool KktSolver::factor(bool restoring) {
  if (!solver_ && suits_augmented(linearization_, method_))
    solver_ = std::make_unique<AugmentedSolver>(linearization_, max_iterations_);
  if (!solver_ && suits_two_level(linearization_, method_) && linearization_.moves().total() == 0)
    solver_ = std::make_unique<FixedSolver>(linearization_, method_);
  if (!solver_ && suits_two_level(linearization_, method_))
    solver_ = std::make_unique<IterativeSolver>(linearization_, method_, max_iterations_);
  if (!solver_)
    solver_ = std::make_unique<TriangularSolver>(linearization_, method_, max_iterations_);
  return factored_ = solver_->factor(restoring);
}

bool KktSolver::correct(const Vector& in, const Vector& out) const {
  if (factored_) solver_->correct(in, out);
  return factored_;
}

bool KktSolver::solve_again(const Vector& right_side, const Vector& solution, double tolerance) {
  if (method_.direct) return solve_assembled(linearization_, right_side, solution);
  double scale = 0;
  return factored_ && solver_->iterate(right_side, solution, tolerance, scale).reduction <= 0.5;
}

bool KktSolver::solve_adjoints(const std::vector<Vector>& right_sides,
                               const std::vector<Vector>& solutions, double tolerance) {
  if (factored_ && solver_->solve_adjoints(right_sides, solutions)) return true;
  for (size_t k = 0; k < right_sides.size(); ++k) {
    if (linearization_.moves().ranks().norm_2(right_sides[k]) != 0 &&
        !solve_again(right_sides[k], solutions[k], tolerance))
      return false;
  }
  return true;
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
