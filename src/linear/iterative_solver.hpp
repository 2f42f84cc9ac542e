#pragma once

#include "linear/mesh_block.hpp"
#include "linear/step_solver.hpp"
#include "linear/two_level.hpp"

namespace rankine::linear {

/// For meshes too large for complete factors. As in TriangularSolver, GMRES runs on the whole KKT
/// system with a block triangular preconditioner; but its A⁻¹ is only TwoLevel. So it works in the
/// variables u − T y and y, where a node in smooth flow leaves nothing for A⁻¹ to mend, and scales
/// each row to the units of F.
///
/// Corrections take the whole system too. A right inverse of J costs half as much an iteration, but
/// its steps are too long for Newton's method.
class IterativeSolver final : public StepSolver {
 public:
  IterativeSolver(const dg::Linearization& linearization, Method method, int max_iterations);

  bool factor(bool restoring) override;
  /// GMRES stops when the scaled residual is `tolerance` times the right side.
  KrylovReport iterate(const kernels::Vector& right_side, const kernels::Vector& solution,
                       double tolerance, double& scale) override;
  void correct(const kernels::Vector& in, const kernels::Vector& out) const override;

 private:
  /// Takes a scaled residual, and gives a step.
  void precondition(const kernels::Vector& in, const kernels::Vector& out) const;
  /// Shifts and scales a residual of the KKT system.
  void normalize(const kernels::Vector& residual) const;
  /// Solves for the right side in `vector`, which it uses up, and leaves the solution in `step_`.
  KrylovReport solve(const kernels::Vector& vector, double tolerance, int most_iterations) const;

  kernels::Vector solution_part(const kernels::Vector& all) const {
    return kernels::segment(all, 0, m_);
  }
  kernels::Vector mesh_part(const kernels::Vector& all) const {
    return kernels::segment(all, m_, n_ - m_);
  }
  kernels::Vector constraint_part(const kernels::Vector& all) const {
    return kernels::segment(all, n_, m_);
  }

  const dg::Linearization& linearization_;
  int n_, m_, max_iterations_;
  bool restoring_ = false;
  TwoLevel solution_;
  MeshBlock mesh_;
  kernels::Vector scales_, step_, product_, rows_, wanted_;
  mutable Gmres whole_;
};

}  // namespace rankine::linear
