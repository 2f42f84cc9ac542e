#include "dg/linearization.hpp"

#include "dg/tables.hpp"
#include "element/distortion.hpp"
#include "law/interface.hpp"
#include "profile.hpp"

namespace rankine::dg {

using kernels::segment;

Linearization::Linearization(const Discretization& discretization, int mesh_unknowns,
                             bool matrix_free)
    : discretization_(discretization),
      mesh_unknowns_(mesh_unknowns),
      matrix_free_(matrix_free),
      blocks_(discretization.allocate_blocks(discretization.size(), matrix_free)),
      node_motion_("rankine::dg::node_motion", discretization.node_size()),
      node_force_("rankine::dg::node_force", discretization.node_size()),
      local_("rankine::dg::local_columns", discretization.columns().size()) {
  const int size = constraints() + discretization.node_size();
  solution_sum_ = node_sum_ = upload_inverse(discretization.columns(), size);
  node_sum_.row_begin = Kokkos::subview(node_sum_.row_begin, std::pair(constraints(), size + 1));
}

void Linearization::update(const Vector& z, const kernels::Residuals& at_z, const Vector& damping,
                           const mesh::SparseRows& node_jacobian) {
  z_ = z;
  objective_ = at_z.objective;
  damping_ = damping;
  if (matrix_free_) {
    kernels::distortion_jacobian(discretization_.elements(), z, objective_, damping, blocks_);
  } else {
    discretization_.linearize(discretization_.elements(), z, objective_, damping, blocks_);
  }
  node_jacobian_ = node_jacobian;
  to_nodes_ = upload_sparse(node_jacobian);
  from_nodes_ = upload_sparse(node_jacobian.transpose());
}

void Linearization::visit_blocks(
    const std::function<void(int, const kernels::Elements&, const kernels::Blocks&)>& visit) const {
  if (!matrix_free_) return visit(0, discretization_.elements(), blocks_);
  const int size = discretization_.size(), rows = discretization_.shape().objective_rows();
  const int run =
      std::min(size, kernels::on_host ? 16 * kernels::ExecutionSpace().concurrency() : 1024);
  const kernels::Blocks blocks = discretization_.allocate_blocks(run);
  for (int first = 0; first < size; first += run) {
    const int count = std::min(run, size - first);
    const kernels::Elements elements = discretization_.elements().slice(first, count);
    discretization_.linearize(elements, z_, segment(objective_, first * rows, count * rows),
                              segment(damping_, first, count), blocks);
    visit(first, elements, blocks);
  }
}

kernels::Product Linearization::acting_on(const Vector& in) const {
  kernels::multiply(to_nodes_, segment(in, constraints(), mesh_unknowns_), node_motion_);
  kernels::Product product;
  product.solution = in.data();
  product.nodes = node_motion_.data();
  return product;
}

void Linearization::run(kernels::Product product, const Vector& out) const {
  if (out.size() > 0) product.out = local_.data();
  kernels::multiply_blocks(discretization_.elements(), blocks_, product);
  if (matrix_free_) discretization_.law().multiply(discretization_.elements(), z_, product);
  if (out.size() == 0) return;
  kernels::multiply(solution_sum_, local_, segment(out, 0, constraints()));
  kernels::multiply(node_sum_, local_, node_force_);
  kernels::multiply(from_nodes_, node_force_, segment(out, constraints(), mesh_unknowns_));
}

void Linearization::jacobian(const Vector& in, const Vector& out) const {
  kernels::Product product = acting_on(in);
  product.rows = out.data();
  run(product, {});
}

void Linearization::mesh_jacobian(const Vector& in, const Vector& out) const {
  kernels::Product product = acting_on(in);
  product.solution = nullptr;
  product.rows = out.data();
  run(product, {});
}

void Linearization::jacobian_transposed(const Vector& in, const Vector& out) const {
  kernels::Product product;
  product.multipliers = in.data();
  run(product, out);
}

void Linearization::objective_transposed(const Vector& in, const Vector& out) const {
  kernels::Product product;
  product.weights = in.data();
  run(product, out);
}

void Linearization::hessian(const Vector& in, const Vector& out) const {
  kernels::Product product = acting_on(in);
  product.hessian = true;
  run(product, out);
}

void Linearization::kkt_product(const Vector& in, const Vector& out, bool after_hessian) const {
  kernels::Product product = acting_on(in);
  product.hessian = !after_hessian;
  product.add = after_hessian;
  product.multipliers = in.data() + variables();
  product.rows = out.data() + variables();
  run(product, out);
}

}  // namespace rankine::dg
