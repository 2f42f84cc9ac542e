#include "linear/iterative_solver.hpp"

#include <algorithm>
#include <cmath>

#include "profile.hpp"

namespace rankine::linear {
namespace {

using kernels::Vector;

/// The least limits on the iterations of a step, and of one that restores r = 0.
constexpr int step_iterations = 150, restoring_iterations = 300;
/// A correction need only be small beside the error that it corrects.
constexpr double correction_tolerance = 0.2;
constexpr int correction_iterations = 40;

}  // namespace

IterativeSolver::IterativeSolver(const dg::Linearization& linearization, Method method,
                                 int max_iterations)
    : linearization_(linearization),
      n_(linearization.variables()),
      m_(linearization.constraints()),
      max_iterations_(max_iterations),
      solution_(linearization, method),
      // Incomplete factors of S would triple the iterations.
      mesh_(linearization, {false, false, Factorization::schwarz, method.overlap, complete}),
      scales_("rankine::linear::scales", n_ + m_),
      step_("rankine::linear::step", n_ + m_),
      product_("rankine::linear::product", n_),
      rows_("rankine::linear::rows", m_),
      wanted_("rankine::linear::wanted", n_ + m_),
      whole_(n_ + m_, linearization.moves().ranks(), std::max(max_iterations, restoring_iterations),
             [this](const Vector& in, const Vector& out) {
               const kernels::Region region("krylov operator");
               precondition(in, step_);
               linearization_.finish_kkt(step_, out);
               normalize(out);
             }) {}

bool IterativeSolver::factor(bool restoring) {
  const kernels::Region region("factorization");
  restoring_ = restoring;
  solution_.begin();
  mesh_.begin(true);
  linearization_.visit_blocks(
      [&](int first, const kernels::Elements& elements, const kernels::Blocks& blocks) {
        solution_.add(first, elements, blocks);
        mesh_.add(first, elements, blocks);
        const int rows = elements.shape.constraint_rows(), size = elements.size() * rows;
        kernels::measure_blocks(elements, blocks, kernels::segment(scales_, first * rows, size),
                                kernels::segment(scales_, n_ + first * rows, size));
      });
  mesh_.diagonal(mesh_part(scales_));
  kernels::invert_roots(kernels::segment(scales_, 0, n_));
  return solution_.factor() && mesh_.factor();
}

void IterativeSolver::normalize(const Vector& residual) const {
  linearization_.shift_transposed(mesh_.slopes(), residual);
  kernels::multiply_entries(residual, scales_, residual);
}

// It ends with the Hessian product that the KKT product begins with.
void IterativeSolver::precondition(const Vector& in, const Vector& out) const {
  const Vector u = solution_part(out), y = mesh_part(out), multipliers = constraint_part(out);
  kernels::fill(0, u);
  kernels::divide_entries(constraint_part(in), constraint_part(scales_), rows_);
  kernels::divide_entries(mesh_part(in), mesh_part(scales_), y);
  mesh_.solve(y, y);
  linearization_.shift(mesh_.slopes(), out);
  linearization_.moving_jacobian(out, multipliers);
  kernels::combine(1, rows_, -1, multipliers, rows_);
  solution_.solve(rows_, rows_);
  kernels::combine(1, u, 1, rows_, u);
  linearization_.hessian(out, product_);
  kernels::divide_entries(solution_part(in), solution_part(scales_), rows_);
  kernels::combine(1, rows_, -1, product_, rows_);
  solution_.solve_transposed(rows_, multipliers);
}

KrylovReport IterativeSolver::solve(const Vector& vector, double tolerance,
                                    int most_iterations) const {
  const kernels::Region region("krylov");
  normalize(vector);
  const KrylovReport report = whole_.solve(vector, tolerance, HUGE_VAL, most_iterations);
  precondition(vector, step_);
  return report;
}

KrylovReport IterativeSolver::iterate(const Vector& right_side, const Vector& solution,
                                      double tolerance, double& /*scale*/) {
  Kokkos::deep_copy(solution, right_side);
  const KrylovReport report =
      solve(solution, tolerance,
            std::max(max_iterations_, restoring_ ? restoring_iterations : step_iterations));
  Kokkos::deep_copy(solution, step_);
  return report;
}

void IterativeSolver::correct(const Vector& in, const Vector& out) const {
  kernels::fill(0, wanted_);
  Kokkos::deep_copy(constraint_part(wanted_), in);
  solve(wanted_, correction_tolerance, correction_iterations);
  Kokkos::deep_copy(out, kernels::segment(step_, 0, n_));
}

}  // namespace rankine::linear
