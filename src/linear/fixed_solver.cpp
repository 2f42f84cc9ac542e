#include "linear/fixed_solver.hpp"

#include <algorithm>
#include <cmath>

#include "profile.hpp"

namespace rankine::linear {
namespace {

using kernels::Vector;

constexpr int most_iterations = 300;
/// Corrections follow each step of Newton's method, so none need gain more.
constexpr double newton_tolerance = 1e-2;

}  // namespace

FixedSolver::FixedSolver(const dg::Linearization& linearization, Method method)
    : linearization_(linearization),
      inverse_(linearization, method),
      work_("rankine::linear::work", linearization.constraints()),
      gmres_(linearization.constraints(), linearization.moves().ranks(), most_iterations,
             [this](const Vector& in, const Vector& out) {
               const kernels::Region region("krylov operator");
               inverse_.multiply(in, work_, transposed_);
               precondition(work_, out);
             }) {}

bool FixedSolver::factor(bool /*restoring*/) {
  const kernels::Region region("factorization");
  inverse_.begin();
  linearization_.visit_blocks(
      [&](int first, const kernels::Elements& elements, const kernels::Blocks& blocks) {
        inverse_.add(first, elements, blocks);
      });
  return inverse_.factor();
}

void FixedSolver::precondition(const Vector& in, const Vector& out) const {
  if (transposed_) return inverse_.solve_transposed(in, out);
  inverse_.solve(in, out);
}

KrylovReport FixedSolver::solve(const Vector& vector, bool transposed, double tolerance) const {
  const kernels::Region region("krylov");
  if (linearization_.moves().ranks().norm_2(vector) == 0) return {0, 0};
  transposed_ = transposed;
  precondition(vector, vector);
  return gmres_.solve(vector, tolerance, HUGE_VAL);
}

KrylovReport FixedSolver::iterate(const Vector& right_side, const Vector& solution,
                                  double tolerance, double& /*scale*/) {
  const int m = linearization_.constraints();
  const Vector u = kernels::segment(solution, 0, m), multipliers = kernels::segment(solution, m, m);
  Kokkos::deep_copy(u, kernels::segment(right_side, m, m));
  const KrylovReport first = solve(u, false, tolerance);
  linearization_.hessian(u, multipliers);
  kernels::combine(1, kernels::segment(right_side, 0, m), -1, multipliers, multipliers);
  const KrylovReport second = solve(multipliers, true, tolerance);
  return {first.iterations + second.iterations, std::max(first.reduction, second.reduction)};
}

void FixedSolver::correct(const Vector& in, const Vector& out) const {
  Kokkos::deep_copy(out, in);
  solve(out, false, newton_tolerance);
}

}  // namespace rankine::linear
