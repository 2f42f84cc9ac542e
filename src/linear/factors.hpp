// The two factorizations that the KKT preconditioner is made of.
#pragma once

#include <memory>

#include "dg/linearization.hpp"
#include "linear/inverse.hpp"
#include "linear/method.hpp"
#include "sparse/assembly.hpp"

namespace rankine::linear {

/// A stands for r_u, and S for the reduced Hessian in the mesh unknowns.
///
/// B_yy would charge a node for dragging the field along with it. In the reduced Hessian the field
/// stays where it is in space, and moving a node in smooth flow costs almost nothing. So on
/// triangles S is B on the motions that leave each polynomial in place.
///
/// A shock that cannot move has one condition too many, so with any conservative flux the inverse
/// of r_u grows exponentially along a tracked shock. When nodes move, A therefore has a sink on
/// each side of every jump, which takes up that condition as their motion does in the KKT system.
/// It must not be conservative: a jump penalty has no effect.
class Factors {
 public:
  Factors(const dg::Linearization& linearization, Method method);

  /// Returns false if either matrix is singular. Without `shifted`, S is B_yy.
  bool update(bool shifted);

  const Inverse& solution() const { return *solution_; }
  /// Null on a fixed mesh.
  const Inverse* mesh() const { return mesh_.get(); }

 private:
  void analyze_mesh_block();

  const dg::Linearization& linearization_;
  Method method_;
  std::unique_ptr<Inverse> solution_, mesh_;
  kernels::MeshHessians hessians_;
  kernels::Vector slopes_;  ///< ∇u, or empty if S is B_yy.
};

}  // namespace rankine::linear
