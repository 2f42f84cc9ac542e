#pragma once

#include "dg/discretization.hpp"
#include "element/products.hpp"
#include "mesh/parametrization.hpp"

namespace rankine::dg {

/// The derivatives of the constraint r and the objective rows F at one point, as products in the
/// optimizer's variables [u; y]. Write J = ∂r/∂[u; y], and B for the Gauss-Newton Hessian of |F|²/2
/// plus the mesh stiffness. Neither is assembled. No product allocates.
class Linearization {
 public:
  Linearization(const Discretization& discretization, int mesh_unknowns);

  const Discretization& discretization() const { return discretization_; }
  const kernels::Blocks& blocks() const { return blocks_; }
  /// (element × local column, variable): gives each element its local columns.
  const mesh::SparseRows& local_map() const { return local_map_; }
  int constraints() const { return discretization_.solution_size(); }
  int variables() const { return constraints() + mesh_unknowns_; }

  /// `node_jacobian` is ∂x/∂y.
  void update(const Vector& z, const kernels::Residuals& at_z, const Vector& damping,
              const mesh::SparseRows& node_jacobian);

  /// out = J in.
  void jacobian(const Vector& in, const Vector& out) const;
  /// out = J [0; the y part of in].
  void mesh_jacobian(const Vector& in, const Vector& out) const;
  /// out = Jᵀ in.
  void jacobian_transposed(const Vector& in, const Vector& out) const;
  /// out = (∂F/∂[u; y])ᵀ in, which for in = F is the gradient of the objective.
  void objective_transposed(const Vector& in, const Vector& out) const;
  /// out = B in.
  void hessian(const Vector& in, const Vector& out) const;
  /// out = [B Jᵀ; J 0] in.
  void kkt(const Vector& in, const Vector& out) const;

 private:
  void transposed(const kernels::Array<double***>& blocks, const Vector& in,
                  const Vector& out) const;

  const Discretization& discretization_;
  int mesh_unknowns_;
  kernels::Blocks blocks_;
  mesh::SparseRows local_map_;
  kernels::SparseMatrix to_local_, from_local_;
  Vector local_in_, local_out_;
};

}  // namespace rankine::dg
