#pragma once

#include <optional>

#include "linear/gmres.hpp"

namespace rankine::linear {

/// One way to solve [B Jᵀ; J 0] [du; dy; λ] = right side, for the present state of a Linearization.
class StepSolver {
 public:
  virtual ~StepSolver() = default;

  /// Returns false if the preconditioner is singular.
  virtual bool factor(bool restoring) = 0;
  /// `scale` is the solver's to keep from solve to solve.
  virtual KrylovReport iterate(const kernels::Vector& right_side, const kernels::Vector& solution,
                               double tolerance, double& scale) = 0;
  /// Solves with the factors of an earlier state. Empty if new ones are needed.
  virtual std::optional<KrylovReport> reuse(const kernels::Vector& /*right_side*/,
                                            const kernels::Vector& /*solution*/) {
    return std::nullopt;
  }
  /// Solves for several right sides that are 0 in the constraints' rows. Returns false, with
  /// nothing done, unless that is quicker than one by one.
  virtual bool solve_adjoints(const std::vector<kernels::Vector>& /*right_sides*/,
                              const std::vector<kernels::Vector>& /*solutions*/) {
    return false;
  }
  /// out = a short [du; dy] with J out ≈ in, from the latest factors.
  virtual void correct(const kernels::Vector& in, const kernels::Vector& out) const = 0;
};

}  // namespace rankine::linear
