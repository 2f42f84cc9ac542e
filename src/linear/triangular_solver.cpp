#include "linear/triangular_solver.hpp"

#include "profile.hpp"

namespace rankine::linear {

using kernels::segment;
using kernels::Vector;

TriangularSolver::TriangularSolver(const dg::Linearization& linearization, Method method,
                                   int max_iterations)
    : linearization_(linearization),
      max_iterations_(max_iterations),
      incomplete_(method.fill != linear::complete),
      factors_(linearization, method),
      work_("rankine::linear::work", linearization.variables()),
      preconditioned_("rankine::linear::preconditioned",
                      linearization.variables() + linearization.constraints()),
      residual_("rankine::linear::residual", preconditioned_.size()) {}

void TriangularSolver::correct(const Vector& in, const Vector& out) const {
  const int m = linearization_.constraints();
  Kokkos::deep_copy(segment(out, m, linearization_.variables() - m), 0.0);
  if (incomplete_) return factors_.solution().solve(in, segment(out, 0, m), false);
  factors_.solution().solve_closely(in, segment(out, 0, m));
}

// Given dy in `out`, finds the du and λ that satisfy the first and last block rows, with A for r_u:
// du = A⁻¹ (v_λ − r_y dy) and λ = A⁻ᵀ (v_u − (B [du; dy])_u).
void TriangularSolver::complete(const Vector& in, const Vector& out) const {
  const int n = linearization_.variables(), m = linearization_.constraints();
  const Vector rows = segment(work_, 0, m);
  linearization_.mesh_jacobian(out, rows);
  kernels::combine(1, segment(in, n, m), -1, rows, rows);
  factors_.solution().solve(rows, segment(out, 0, m), false);
  linearization_.hessian(out, work_);
  kernels::combine(1, segment(in, 0, m), -1, rows, rows);
  factors_.solution().solve(rows, segment(out, n, m), true);
}

// Block triangular: dy = S⁻¹ v_y, and the rest follows. Away from jumps A is r_u, and the
// preconditioned matrix has the eigenvalue 1 and those of S⁻¹ × the reduced Hessian.
void TriangularSolver::precondition(const Vector& in, const Vector& out) const {
  const int m = linearization_.constraints(), mesh_unknowns = linearization_.variables() - m;
  if (factors_.mesh() != nullptr) {
    factors_.mesh()->solve(segment(in, m, mesh_unknowns), segment(out, m, mesh_unknowns));
  }
  complete(in, out);
}

// The preconditioner ends with the Hessian product that the KKT product begins with, so GMRES gets
// the two as one operator.
KrylovReport TriangularSolver::iterate(const Vector& right_side, const Vector& solution,
                                       double tolerance, double& scale) {
  const kernels::Region region("krylov");
  Kokkos::deep_copy(solution, 0.0);
  complete(right_side, solution);
  if (factors_.mesh() == nullptr) return {0, 0, 0};
  const parallel::Ranks& ranks = linearization_.moves().ranks();
  if (!gmres_) {
    gmres_.emplace(solution.extent_int(0), ranks, max_iterations_,
                   [this](const Vector& in, const Vector& out) {
                     const kernels::Region iteration("krylov operator");
                     precondition(in, preconditioned_);
                     linearization_.finish_kkt(preconditioned_, out);
                   });
  }
  linearization_.finish_kkt(solution, residual_);
  kernels::combine(1, right_side, -1, residual_, residual_);
  const int m = linearization_.constraints();
  const double gradient = ranks.norm_2(segment(right_side, m, linearization_.variables() - m));
  scale = gradient > 0 ? std::min(scale, gradient) : 0.1 * ranks.norm_2(right_side);
  const KrylovReport report = gmres_->solve(residual_, tolerance, scale);
  scale = 2 * std::min(scale, report.start);
  precondition(residual_, preconditioned_);
  kernels::combine(1, solution, 1, preconditioned_, solution);
  return report;
}

}  // namespace rankine::linear
