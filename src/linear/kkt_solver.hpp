#pragma once

#include <memory>

#include "dg/linearization.hpp"
#include "linear/method.hpp"
#include "linear/step_solver.hpp"

namespace rankine::linear {

/// Whether a solve may take so many bytes, over all its ranks, and leave room for the rest.
bool fits_in_memory(double bytes, const parallel::Ranks& ranks);

/// Turns the default method to incomplete factors for a mesh of tetrahedra that is too large for
/// the Cholesky factors, or on so many ranks that their replicated borders would be most of them.
Method suit_to_size(const dg::Discretization& discretization, Method method);

/// Solves [B Jᵀ; J 0] [du; dy; λ] = right side for the current state of a Linearization. It chooses
/// the way, and falls back on a direct solver.
class KktSolver {
 public:
  KktSolver(const dg::Linearization& linearization, Method method, int max_iterations);

  /// `scale` is the solver's to keep from solve to solve.
  SolveReport solve(const kernels::Vector& right_side, const kernels::Vector& solution, Goal goal,
                    double& scale);

  /// The same with the factors that factor() has made, for one right side after another.
  bool solve_again(const kernels::Vector& right_side, const kernels::Vector& solution,
                   double tolerance);

  /// The same for several that are 0 in the constraints' rows.
  bool solve_adjoints(const std::vector<kernels::Vector>& right_sides,
                      const std::vector<kernels::Vector>& solutions, double tolerance);

  /// Returns false if the preconditioner is singular. solve() also does this.
  bool factor(bool restoring = true);
  /// out = a short [du; dy] with J out ≈ in; on a fixed mesh, Newton's step. Returns false if there
  /// are no factors.
  bool correct(const kernels::Vector& in, const kernels::Vector& out) const;

 private:
  const dg::Linearization& linearization_;
  Method method_;
  int max_iterations_;
  std::unique_ptr<StepSolver> solver_;  ///< Made when it is first needed.
  bool factored_ = false;
};

}  // namespace rankine::linear
