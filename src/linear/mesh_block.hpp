#pragma once

#include "dg/linearization.hpp"
#include "linear/inverse.hpp"
#include "sparse/assembly.hpp"

namespace rankine::linear {

/// The factors of S, which stands for the reduced Hessian in the mesh unknowns.
///
/// B_yy would charge a node for dragging the field along with it. In the reduced Hessian the field
/// stays where it is in space, and moving a node in smooth flow costs almost nothing. So a shifted
/// S is B on the motions [T y; y] that leave each polynomial in place.
class MeshBlock {
 public:
  MeshBlock(const dg::Linearization& linearization, Method method);

  /// Starts on a new state. Without `shifted`, S is B_yy.
  void begin(bool shifted);
  /// Takes a run of Linearization::visit_blocks().
  void add(int first, const kernels::Elements& elements, const kernels::Blocks& blocks) const;
  /// Returns false if S is singular.
  bool factor();

  /// out = S⁻¹ in. The two may be the same vector.
  void solve(const kernels::Vector& in, const kernels::Vector& out) const {
    inverse_->solve(in, out, false);
  }
  void diagonal(const kernels::Vector& out) const;
  /// ∇u, or empty if S is B_yy.
  const kernels::Vector& slopes() const { return slopes_; }

 private:
  const dg::Linearization& linearization_;
  std::unique_ptr<Inverse> inverse_;
  kernels::MeshHessians hessians_;
  kernels::Vector slopes_;
};

}  // namespace rankine::linear
