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
  KktSolver(const dg::Linearization& linearization, Method method);

  /// `tolerance` is the factor by which GMRES must reduce the gradient along the constraint.
  SolveReport solve(const kernels::Vector& right_side, const kernels::Vector& solution,
                    double tolerance);

  /// Factors r_u alone, which solve() also does. Returns false if it is singular.
  bool factor_solution_jacobian();
  /// out = r_u⁻¹ in, from the latest factorization. Returns false if there is none.
  bool solve_solution_jacobian(const kernels::Vector& in, const kernels::Vector& out) const;

 public:
  bool factor();
  void precondition(const kernels::Vector& in, const kernels::Vector& out) const;
  void complete(const kernels::Vector& in, const kernels::Vector& out) const;
  bool solve_assembled(const kernels::Vector& right_side, const kernels::Vector& solution) const;

  const dg::Linearization& linearization_;
  Method method_;
  SparseLu solution_block_;
  bool factored_ = false;
  /// The least first residual of late. One stiff mode can dwarf the rest of a first residual.
  double scale_ = 1e300;
  std::optional<SparseLu> mesh_block_;
  std::optional<Gmres> gmres_;
  kernels::Vector work_;
};

}  // namespace rankine::linear
