#pragma once

#include <optional>

#include "dg/linearization.hpp"
#include "linear/factors.hpp"
#include "linear/gmres.hpp"

namespace rankine::linear {

/// Solves [B Jᵀ; J 0] [du; dy; λ] = right side for the current state of a Linearization.
class KktSolver {
 public:
  KktSolver(const dg::Linearization& linearization, Method method, int max_iterations);

  /// GMRES stops when the residual is `tolerance` times the least of its first value, the gradient
  /// in the nodes, and `scale`, or at its iteration limit. One stiff mode can dwarf the rest of a
  /// first residual, so `scale` remembers the small ones from solve to solve.
  SolveReport solve(const kernels::Vector& right_side, const kernels::Vector& solution,
                    double tolerance, double& scale);

  /// See Factors::update(); solve() also does this.
  bool factor(bool shifted = false);
  /// out = A⁻¹ in, from the latest factorization. Returns false if there is none.
  bool solve_solution_jacobian(const kernels::Vector& in, const kernels::Vector& out) const;

 private:
  KrylovReport iterate(const kernels::Vector& right_side, const kernels::Vector& solution,
                       double tolerance, double& scale);
  void precondition(const kernels::Vector& in, const kernels::Vector& out) const;
  void complete(const kernels::Vector& in, const kernels::Vector& out) const;

  const dg::Linearization& linearization_;
  Method method_;
  int max_iterations_;
  Factors factors_;
  bool factored_ = false;

  std::optional<Gmres> gmres_;
  kernels::Vector work_, preconditioned_, residual_;
};

}  // namespace rankine::linear
