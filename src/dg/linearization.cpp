#include "dg/linearization.hpp"

#include "dg/tables.hpp"

namespace rankine::dg {

using kernels::segment;

Linearization::Linearization(const Discretization& discretization, int mesh_unknowns)
    : discretization_(discretization),
      mesh_unknowns_(mesh_unknowns),
      blocks_(discretization.allocate_blocks()),
      local_in_("rankine::dg::local_in", discretization.columns().size()),
      local_out_("rankine::dg::local_out", discretization.columns().size()) {}

void Linearization::update(const Vector& z, const kernels::Residuals& at_z, const Vector& damping,
                           const mesh::SparseRows& node_jacobian) {
  discretization_.linearize(z, at_z, damping, blocks_);

  const std::vector<int>& columns = discretization_.columns();
  const int rows = static_cast<int>(columns.size()), first_node = constraints();
  local_map_.resize(rows, variables());
  local_map_.reserve(rows);
  for (int row = 0; row < rows; ++row) {
    local_map_.startVec(row);
    if (columns[row] < first_node) {
      local_map_.insertBack(row, columns[row]) = 1;
      continue;
    }
    for (mesh::SparseRows::InnerIterator it(node_jacobian, columns[row] - first_node); it; ++it) {
      local_map_.insertBack(row, first_node + it.col()) = it.value();
    }
  }
  local_map_.finalize();
  to_local_ = upload_sparse(local_map_);
  from_local_ = upload_sparse(local_map_.transpose());
}

void Linearization::jacobian(const Vector& in, const Vector& out) const {
  kernels::multiply(to_local_, in, local_in_);
  kernels::multiply_blocks(blocks_.constraint, {0, discretization_.shape().columns()}, local_in_,
                           out);
}

void Linearization::mesh_jacobian(const Vector& in, const Vector& out) const {
  const kernels::Shape& shape = discretization_.shape();
  kernels::multiply(to_local_, in, local_in_);
  kernels::multiply_blocks(blocks_.constraint, {shape.geometry_column(), shape.columns()},
                           local_in_, out);
}

void Linearization::transposed(const kernels::Array<double***>& blocks, const Vector& in,
                               const Vector& out) const {
  Kokkos::deep_copy(local_out_, 0.0);
  kernels::add_transposed_blocks(blocks, {0, discretization_.shape().columns()}, in, local_out_);
  kernels::multiply(from_local_, local_out_, out);
}

void Linearization::jacobian_transposed(const Vector& in, const Vector& out) const {
  transposed(blocks_.constraint, in, out);
}

void Linearization::objective_transposed(const Vector& in, const Vector& out) const {
  transposed(blocks_.objective, in, out);
}

void Linearization::hessian(const Vector& in, const Vector& out) const {
  kernels::multiply(to_local_, in, local_in_);
  kernels::multiply_hessian(discretization_.shape(), blocks_, local_in_, local_out_);
  kernels::multiply(from_local_, local_out_, out);
}

void Linearization::kkt(const Vector& in, const Vector& out) const {
  kernels::multiply(to_local_, in, local_in_);
  kernels::multiply_hessian(discretization_.shape(), blocks_, local_in_, local_out_);
  kernels::multiply_constraint_both_ways(blocks_, local_in_,
                                         segment(in, variables(), constraints()),
                                         segment(out, variables(), constraints()), local_out_);
  kernels::multiply(from_local_, local_out_, segment(out, 0, variables()));
}

}  // namespace rankine::dg
