#pragma once

#include <optional>

#include "dg/linearization.hpp"
#include "linear/factors.hpp"
#include "linear/step_solver.hpp"

namespace rankine::linear {

/// GMRES on the whole KKT system, with a block triangular preconditioner. It takes tens of
/// iterations, but its factors are smaller than those of AugmentedSolver.
class TriangularSolver final : public StepSolver {
 public:
  TriangularSolver(const dg::Linearization& linearization, Method method, int max_iterations);

  bool factor(bool restoring) override { return factors_.update(!restoring); }
  /// GMRES stops when the residual is `tolerance` times the least of its first value, the gradient
  /// in the nodes, and `scale`, or at its iteration limit. One stiff mode can dwarf the rest of a
  /// first residual, so `scale` remembers the small ones.
  KrylovReport iterate(const kernels::Vector& right_side, const kernels::Vector& solution,
                       double tolerance, double& scale) override;
  /// The nodes stay where they are.
  void correct(const kernels::Vector& in, const kernels::Vector& out) const override;

 private:
  void precondition(const kernels::Vector& in, const kernels::Vector& out) const;
  void complete(const kernels::Vector& in, const kernels::Vector& out) const;

  const dg::Linearization& linearization_;
  int max_iterations_;
  bool incomplete_;
  Factors factors_;
  std::optional<Gmres> gmres_;
  kernels::Vector work_, preconditioned_, residual_;
};

}  // namespace rankine::linear
