#pragma once

#include "linear/step_solver.hpp"
#include "linear/two_level.hpp"

namespace rankine::linear {

/// For a large mesh whose nodes stay. J is then square, so the KKT system is one solve with it and
/// one with its transpose. GMRES does each. TwoLevel acts on the left, so that the
/// smallest cells count as the largest do.
class FixedSolver final : public StepSolver {
 public:
  FixedSolver(const dg::Linearization& linearization, Method method);

  bool factor(bool restoring) override;
  KrylovReport iterate(const kernels::Vector& right_side, const kernels::Vector& solution,
                       double tolerance, double& scale) override;
  void correct(const kernels::Vector& in, const kernels::Vector& out) const override;

 private:
  /// Overwrites a right side with the solution.
  KrylovReport solve(const kernels::Vector& vector, bool transposed, double tolerance) const;
  void precondition(const kernels::Vector& in, const kernels::Vector& out) const;

  const dg::Linearization& linearization_;
  TwoLevel inverse_;
  kernels::Vector work_;
  mutable bool transposed_ = false;
  mutable Gmres gmres_;
};

}  // namespace rankine::linear
