#pragma once

#include <functional>

#include "dg/discretization.hpp"

namespace rankine::dg {

/// The derivatives of the constraint r and the objective rows F at one point, as products in the
/// optimizer's variables [u; y]. Write J = ∂r/∂[u; y], and B for the Gauss-Newton Hessian of |F|²/2
/// plus the mesh stiffness. Neither is assembled. No product allocates.
/// With several ranks, each vector is that rank's own part.
class Linearization {
 public:
  /// If `matrix_free`, no element blocks are kept either, and each product differentiates the
  /// fluxes anew. The model must then have no source, and the default objective.
  /// `node_jacobian` is ∂x/∂y, whose pattern must stay.
  Linearization(const Discretization& discretization, const mesh::SparseRows& node_jacobian,
                bool matrix_free = false);

  const Discretization& discretization() const { return discretization_; }
  /// The mesh unknowns y.
  const parallel::Layout& moves() const { return moves_; }
  /// ∂x/∂y for this rank's nodes and the y that it holds. Its values may be changed before an
  /// update: on the device, or all from the host.
  const kernels::SparseMatrix& node_product() const { return to_nodes_; }
  void set_node_jacobian(const mesh::SparseRows& node_jacobian);
  /// The pattern of that, on the host.
  const mesh::SparseRows& node_pattern() const { return node_pattern_; }
  int constraints() const { return discretization_.solution_size(); }
  int variables() const { return constraints() + moves_.owned(); }

  /// The vectors must stay as they are until the next update. `inertia`, by element, adds that
  /// multiple of the mass matrix to ∂r/∂u, as an implicit step in pseudo-time does.
  void update(const Vector& z, const kernels::Residuals& at_z, const Vector& damping,
              const Vector& inertia = {});
  /// It is in the products, and not in the blocks.
  const Vector& inertia() const { return inertia_; }

  /// out(solution unknown, coordinate) = ∇u at the nodes, for the ghosts too.
  void slopes(const Vector& out) const;

  /// Adds T y to the u of [u; y]: the change that leaves each polynomial where it is in space.
  void shift(const Vector& slopes, const Vector& variables) const;
  /// Adds Tᵀ u to the y.
  void shift_transposed(const Vector& slopes, const Vector& variables) const;

  /// Takes the first of some elements, the elements and their blocks.
  using Visitor = std::function<void(int, const kernels::Elements&, const kernels::Blocks&)>;
  /// Visits runs that cover the own elements.
  void visit_blocks(const Visitor& visit) const;
  /// Visits the shared ghosts, whose blocks are right only in the columns of own elements.
  void visit_ghosts(const Visitor& visit) const;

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
  /// As jacobian(), but it may leave out the elements that no y moves: they have no part in J [T y;
  /// y].
  void moving_jacobian(const Vector& in, const Vector& out) const;
  /// out = [B Jᵀ; J 0] in.
  void kkt(const Vector& in, const Vector& out) const { kkt_product(in, out, false); }
  /// The same, if the last product was hessian() of the same [u; y].
  void finish_kkt(const Vector& in, const Vector& out) const { kkt_product(in, out, true); }

  /// out = the right side [B; J] of a motion of the nodes, all of which it gives.
  void kkt_of_motion(const Vector& nodes, const Vector& out) const;

  /// A copy whose products with J and Jᵀ stay as they are now. It serves no others.
  Linearization freeze() const;

 private:
  mesh::SparseRows own_part(const mesh::SparseRows& node_jacobian) const;
  /// The product's input: the u part of `in`, and the motion of the nodes that its y part gives.
  kernels::Product acting_on(const Vector& in, bool with_solution = true) const;
  void kkt_product(const Vector& in, const Vector& out, bool after_hessian) const;
  /// Runs the product. If `out` is not empty, it gets the sum of the local columns.
  void run(kernels::Product product, const Vector& out, bool moving_only = false) const;
  /// y = the sum of the local columns in the nodes.
  void sum_moves(const Vector& y) const;

  const Discretization& discretization_;
  parallel::Layout moves_;
  bool matrix_free_;
  kernels::Blocks blocks_;  ///< If matrix-free, those of the distortion alone.
  Vector z_, objective_, damping_, inertia_;
  mesh::SparseRows node_pattern_;
  kernels::SparseMatrix to_nodes_, from_nodes_;
  kernels::SparseMatrix transposition_;  ///< From the values of the one to those of the other.
  kernels::SparseMatrix solution_sum_, node_sum_;  ///< From local columns to the two parts of z.
  kernels::Array<int*> moving_;                    ///< The elements that some y moves.
  Vector moves_work_;
  Vector node_motion_, node_force_, local_;
  Vector held_solution_, held_moves_;  ///< With several ranks: u and y with their ghosts.
  std::vector<bool> own_rows_;         ///< Of ∂x/∂y.
};

}  // namespace rankine::dg
