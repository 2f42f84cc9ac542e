// The two factorizations that the KKT preconditioner is made of.
#pragma once

#include <memory>
#include <optional>

#include "dg/linearization.hpp"
#include "linear/mesh_block.hpp"

namespace rankine::linear {

/// A stands for r_u, with the shift of couplings.hpp, and S for the reduced Hessian in the mesh
/// unknowns.
class Factors {
 public:
  Factors(const dg::Linearization& linearization, Method method);

  /// Returns false if either matrix is singular. Without `shifted`, S is B_yy.
  bool update(bool shifted);

  const Inverse& solution() const { return *solution_; }
  /// Null on a fixed mesh.
  const MeshBlock* mesh() const { return mesh_ ? &*mesh_ : nullptr; }

 private:
  const dg::Linearization& linearization_;
  Method method_;
  std::unique_ptr<Inverse> solution_;
  std::optional<MeshBlock> mesh_;
};

}  // namespace rankine::linear
