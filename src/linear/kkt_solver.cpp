#include "linear/kkt_solver.hpp"

#include "linear/assembled.hpp"
#include "linear/augmented_solver.hpp"
#include "linear/triangular_solver.hpp"

namespace rankine::linear {
namespace {

using kernels::Vector;

/// Above this many unknowns the fallback costs as much as hundreds of steps, and the step fails.
constexpr int largest_fallback = 5000;

/// On tetrahedra the augmented factors would be too large, and the deviation has no part like r.
bool suits_augmented(const dg::Linearization& linearization, Method method) {
  const kernels::Shape& shape = linearization.discretization().shape();
  return shape.dimension == 2 && shape.enriched() && linearization.moves().total() > 0 &&
         !method.direct && !method.matrix_free && method.factorization == Factorization::kokkos &&
         method.fill == complete;
}

}  // namespace

KktSolver::KktSolver(const dg::Linearization& linearization, Method method, int max_iterations)
    : linearization_(linearization), method_(method), max_iterations_(max_iterations) {}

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
