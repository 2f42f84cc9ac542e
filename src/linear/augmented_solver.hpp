#pragma once

#include <optional>

#include "dg/linearization.hpp"
#include "linear/cholesky.hpp"
#include "linear/lagged_solver.hpp"
#include "linear/step_solver.hpp"
#include "sparse/augmented.hpp"

namespace rankine::linear {

/// The pattern of K below, in [u; y]. The linearization must have been updated.
Terms list_terms(const dg::Linearization& linearization);

/// Solves B z + Jᵀ λ = a and J z = c through the augmented Lagrangian's Hessian, K = B + Jᵀ W J.
///
/// For any d, z = K⁻¹ (a + Jᵀ W (c + d)) and λ = W (J z − c − d) meet the first equation. GMRES
/// finds the d that meets the second. Its matrix, J K⁻¹ Jᵀ W, has the eigenvalues 1 / (1 + 1 / μ)
/// for those of J B⁻¹ Jᵀ W. B holds the enriched residual, of which r is nearly a part, so they are
/// close to 1 on any mesh once W is large beside that residual's weight. K is positive definite
/// even where r_u is singular, so it needs no pivoting.
class AugmentedSolver final : public StepSolver {
 public:
  AugmentedSolver(const dg::Linearization& linearization, int max_iterations);

  bool factor(bool restoring) override;
  /// GMRES stops when J z − c is `tolerance` times c.
  KrylovReport iterate(const kernels::Vector& right_side, const kernels::Vector& solution,
                       double tolerance, double& scale) override;
  std::optional<KrylovReport> reuse(const kernels::Vector& right_side,
                                    const kernels::Vector& solution) override;
  bool solve_adjoints(const std::vector<kernels::Vector>& right_sides,
                      const std::vector<kernels::Vector>& solutions) override;
  void correct(const kernels::Vector& in, const kernels::Vector& out) const override;

 private:
  void analyze();
  /// z = K⁻¹ (the first part of `in` + Jᵀ W its last).
  void solve_augmented(const kernels::Vector& in, const kernels::Vector& z) const;
  /// One step of iterative refinement of that z. B and J lack the rounding errors of K.
  void refine(const kernels::Vector& in, const kernels::Vector& z) const;
  /// out = Jᵀ W in.
  void spread(const kernels::Vector& in, const kernels::Vector& out) const;

  /// That of which K was made.
  const dg::Linearization& factored() const { return frozen_ ? *frozen_ : linearization_; }
  /// out = [z; λ] for in = [a; c], with d = 0.
  void precondition(const kernels::Vector& in, const kernels::Vector& out) const;

  const dg::Linearization& linearization_;
  Gmres gmres_;
  kernels::AugmentedTerms terms_;
  std::optional<Cholesky> cholesky_;
  std::optional<dg::Linearization> frozen_;
  std::optional<LaggedSolver> lagged_;
  kernels::Vector weighted_, miss_, step_, product_;
  bool refines_ = false;
};

}  // namespace rankine::linear
