#pragma once

#include <optional>

#include "dg/linearization.hpp"
#include "linear/gmres.hpp"
#include "linear/method.hpp"
#include "linear/sparse_lu.hpp"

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

  /// Factors A, which is r_u on a fixed mesh; solve() also does this. Returns false if it is
  /// singular.
  bool factor_solution_jacobian();
  /// out = A⁻¹ in, from the latest factorization. Returns false if there is none.
  bool solve_solution_jacobian(const kernels::Vector& in, const kernels::Vector& out) const;

 private:
  bool factor();
  void precondition(const kernels::Vector& in, const kernels::Vector& out) const;
  void complete(const kernels::Vector& in, const kernels::Vector& out) const;
  bool solve_assembled(const kernels::Vector& right_side, const kernels::Vector& solution) const;

  const dg::Linearization& linearization_;
  Method method_;
  int max_iterations_;
  SparseLu solution_block_;
  bool factored_ = false;
  std::optional<SparseLu> mesh_block_;
  std::optional<Gmres> gmres_;
  kernels::Vector work_;
};

}  // namespace rankine::linear
