// Sums element blocks into the matrices of the preconditioner. Each group writes its own rows.
#pragma once

#include "element/data.hpp"
#include "sparse/block_matrix.hpp"
#include "vectors.hpp"

namespace rankine::kernels {

/// Adds the elements' rows of r_u; `shift` times w wᵀ on the inner side of each jump; and
/// `inertia`, if it is not empty, times the mass matrix. Columns from `end_column` on are left to
/// other ranks.
void add_solution_rows(const Elements& elements, const Blocks& blocks, double shift,
                       const Vector& inertia, int end_column, const BlockMatrix& matrix);

/// For elements of other ranks: adds those columns of their rows that are not shared.
void add_ghost_rows(const Elements& elements, const Blocks& blocks, int end_column,
                    const BlockMatrix& matrix);

void add_entries(const SparseMatrix& entries, const BlockMatrix& matrix);

/// The mesh unknowns that each element depends on, and its part of the Hessian in them.
struct MeshHessians {
  Array<int*> begin, unknown;  ///< The elements' lists, each in rising order.
  Array<int*> element;         ///< (place in the lists)
  SparseMatrix places;         ///< (mesh unknown, place in the lists)
  Array<long*> first_value;    ///< (element)
  Vector values;
  int rows = 0, longest = 0;
};

/// Sets Pᵀ (GᵀG + stiffness) P for the elements from `first` on, where P = ∂x/∂y and
/// G = F_x + F_u T. T dx is ∇u · dx at the solution's nodes, with ∇u from `slopes`; or 0 if that is
/// empty.
void set_mesh_hessians(const Elements& elements, int first, const Blocks& blocks,
                       const Vector& slopes, const SparseMatrix& node_jacobian,
                       const MeshHessians& hessians);

void add_mesh_hessians(const MeshHessians& hessians, const BlockMatrix& matrix);
/// out = the diagonal of that sum.
void sum_mesh_diagonal(const MeshHessians& hessians, const Vector& out);

}  // namespace rankine::kernels
