#include "dg/linearization.hpp"

#include <algorithm>
#include <numeric>

#include "dg/tables.hpp"
#include "element/distortion.hpp"
#include "element/inertia.hpp"
#include "element/slopes.hpp"
#include "law/interface.hpp"
#include "profile.hpp"

namespace rankine::dg {

using kernels::segment;

namespace {

/// A mesh unknown belongs to the highest rank whose cells it moves.
parallel::Layout lay_out(const Discretization& discretization,
                         const mesh::SparseRows& node_jacobian) {
  const parallel::Ranks& ranks = discretization.cells().ranks();
  const int size = static_cast<int>(node_jacobian.cols()), d = discretization.shape().dimension;
  if (ranks.size() == 1) return {size, 1};
  std::vector<int> owner(size, 0);
  parallel::Graph read(ranks.size());
  for (int e = 0; e < discretization.cells().total(); ++e) {
    const int rank = discretization.owners()[e];
    for (const int node : discretization.reach()[e]) {
      for (int k = node_jacobian.outerIndexPtr()[node * d];
           k < node_jacobian.outerIndexPtr()[(node + 1) * d]; ++k) {
        const int unknown = node_jacobian.innerIndexPtr()[k];
        owner[unknown] = std::max(owner[unknown], rank);
        read[rank].push_back(unknown);
      }
    }
  }
  return {ranks, owner, read, 1};
}

/// The permutation from the values of a matrix to those of its transpose.
kernels::SparseMatrix upload_transposition(const mesh::SparseRows& matrix) {
  const int* column = matrix.innerIndexPtr();
  std::vector<int> begin(matrix.nonZeros() + 1);
  std::iota(begin.begin(), begin.end(), 0);
  return {
      kernels::upload("rankine::dg::transposition", begin),
      upload_inverse({column, column + matrix.nonZeros()}, static_cast<int>(matrix.cols())).column,
      {}};
}

std::vector<int> list_moving(const Discretization& discretization,
                             const mesh::SparseRows& pattern) {
  const kernels::Shape& shape = discretization.shape();
  const auto moves = [&](int column) {
    return pattern.innerVector(column - discretization.elements().first_node).nonZeros() > 0;
  };
  std::vector<int> moving;
  for (int e = 0; e < discretization.size(); ++e) {
    const int* column = &discretization.columns()[size_t(e) * shape.columns()];
    if (std::any_of(column + shape.geometry_column(), column + shape.columns(), moves))
      moving.push_back(e);
  }
  return moving;
}

}  // namespace

Linearization::Linearization(const Discretization& discretization,
                             const mesh::SparseRows& node_jacobian, bool matrix_free)
    : discretization_(discretization),
      moves_(lay_out(discretization, node_jacobian)),
      matrix_free_(matrix_free),
      blocks_(discretization.allocate_blocks(discretization.size(), matrix_free)),
      node_motion_("rankine::dg::node_motion", discretization.node_size()),
      node_force_("rankine::dg::node_force", discretization.node_size()),
      local_("rankine::dg::local_columns", discretization.elements().column.size()) {
  const int first_node = discretization.elements().first_node,
            size = first_node + discretization.node_size();
  std::vector<int> columns = discretization.columns();
  columns.resize(local_.size());
  solution_sum_ = node_sum_ = upload_inverse(columns, size);
  node_sum_.row_begin = Kokkos::subview(node_sum_.row_begin, std::pair(first_node, size + 1));
  if (moves_.ranks().size() > 1) {
    held_solution_ = Vector("rankine::dg::held_solution", first_node);
    held_moves_ = Vector("rankine::dg::held_moves", moves_.held().size());
    own_rows_.resize(discretization.node_size());
    for (const int column : columns) {
      if (column >= first_node) own_rows_[column - first_node] = true;
    }
  }
  node_pattern_ = own_part(node_jacobian);
  to_nodes_ = upload_sparse(node_pattern_);
  from_nodes_ = upload_sparse(node_pattern_.transpose());
  transposition_ = upload_transposition(node_pattern_);
  moving_ = kernels::upload("rankine::dg::moving", list_moving(discretization, node_pattern_));
  moves_work_ = Vector("rankine::dg::moves_work", moves_.owned());
}

mesh::SparseRows Linearization::own_part(const mesh::SparseRows& node_jacobian) const {
  if (moves_.ranks().size() == 1) return node_jacobian;
  std::vector<Eigen::Triplet<double>> entries;
  for (int row = 0; row < node_jacobian.rows(); ++row) {
    for (mesh::SparseRows::InnerIterator it(node_jacobian, row); own_rows_[row] && it; ++it)
      entries.emplace_back(row, moves_.place(it.index()), it.value());
  }
  mesh::SparseRows part(node_jacobian.rows(), held_moves_.extent_int(0));
  part.setFromTriplets(entries.begin(), entries.end());
  return part;
}

void Linearization::set_node_jacobian(const mesh::SparseRows& node_jacobian) {
  const mesh::SparseRows part = own_part(node_jacobian);
  if (part.nonZeros() > 0)
    kernels::upload_into(to_nodes_.value, "rankine::dg::sparse", part.valuePtr(), part.nonZeros());
}

void Linearization::update(const Vector& z, const kernels::Residuals& at_z, const Vector& damping,
                           const Vector& inertia) {
  z_ = z;
  inertia_ = inertia;
  objective_ = at_z.objective;
  damping_ = damping;
  if (matrix_free_) {
    kernels::distortion_jacobian(discretization_.elements(), z, objective_, damping, blocks_);
  } else {
    discretization_.linearize(discretization_.elements(), z, objective_, damping, blocks_);
  }
  kernels::multiply(transposition_, to_nodes_.value, from_nodes_.value);
}

Linearization Linearization::freeze() const {
  const auto detach = [](auto& array) {
    const auto shared = array;
    array = std::decay_t<decltype(array)>("rankine::dg::frozen", shared.layout());
    Kokkos::deep_copy(array, shared);
  };
  Linearization copy = *this;
  detach(copy.blocks_.constraint);
  detach(copy.to_nodes_.value);
  detach(copy.from_nodes_.value);
  if (inertia_.size() > 0) detach(copy.inertia_);
  return copy;
}

void Linearization::slopes(const Vector& out) const {
  kernels::solution_slopes(discretization_.held(), z_, out);
}

void Linearization::shift(const Vector& slopes, const Vector& variables) const {
  acting_on(variables, false);
  kernels::add_shift(discretization_.elements(), moving_, slopes, node_motion_, variables);
}

void Linearization::shift_transposed(const Vector& slopes, const Vector& variables) const {
  kernels::fill(0, local_);
  kernels::shift_transposed(discretization_.elements(), moving_, slopes, variables, local_);
  sum_moves(moves_work_);
  const Vector y = segment(variables, constraints(), moves_.owned());
  kernels::combine(1, y, 1, moves_work_, y);
}

void Linearization::visit_ghosts(const Visitor& visit) const {
  if (discretization_.cells().joined() == discretization_.size()) return;
  const kernels::Elements ghosts = discretization_.shared_ghosts();
  const kernels::Blocks blocks = discretization_.allocate_blocks(ghosts.size());
  discretization_.linearize_fluxes(ghosts, z_, blocks);
  visit(discretization_.size(), ghosts, blocks);
}

void Linearization::visit_blocks(const Visitor& visit) const {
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

kernels::Product Linearization::acting_on(const Vector& in, bool with_solution) const {
  const Vector u = segment(in, 0, constraints()), y = segment(in, constraints(), moves_.owned());
  const bool alone = moves_.ranks().size() == 1;
  if (!alone) moves_.spread(y, held_moves_);
  if (!alone && with_solution) discretization_.cells().spread(u, held_solution_);
  kernels::multiply(to_nodes_, alone ? y : held_moves_, node_motion_);
  kernels::Product product;
  if (with_solution) product.solution = (alone ? u : held_solution_).data();
  product.nodes = node_motion_.data();
  return product;
}

void Linearization::sum_moves(const Vector& y) const {
  const bool alone = moves_.ranks().size() == 1;
  kernels::multiply(node_sum_, local_, node_force_);
  kernels::multiply(from_nodes_, node_force_, alone ? y : held_moves_);
  if (!alone) moves_.collect(held_moves_, y);
}

void Linearization::run(kernels::Product product, const Vector& out, bool moving_only) const {
  if (out.size() > 0) product.out = local_.data();
  const bool some = moving_only && !matrix_free_;
  if (!some || moving_.size() > 0)
    kernels::multiply_blocks(discretization_.elements(), blocks_, product,
                             some ? moving_ : kernels::Array<int*>());
  if (matrix_free_) discretization_.multiply(z_, product);
  if (product.rows != nullptr && product.solution != nullptr)
    kernels::add_inertia(discretization_.elements(), inertia_, false, product.solution,
                         product.rows);
  if (out.size() == 0) return;
  const Vector u = segment(out, 0, constraints());
  const bool alone = moves_.ranks().size() == 1;
  kernels::multiply(solution_sum_, local_, alone ? u : held_solution_);
  if (!alone) discretization_.cells().collect(held_solution_, u);
  sum_moves(segment(out, constraints(), moves_.owned()));
  if (product.multipliers != nullptr)
    kernels::add_inertia(discretization_.elements(), inertia_, true, product.multipliers, u.data());
}

void Linearization::jacobian(const Vector& in, const Vector& out) const {
  kernels::Product product = acting_on(in);
  product.rows = out.data();
  run(product, {});
}

void Linearization::mesh_jacobian(const Vector& in, const Vector& out) const {
  kernels::Product product = acting_on(in, false);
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

void Linearization::moving_jacobian(const Vector& in, const Vector& out) const {
  kernels::Product product = acting_on(in);
  kernels::fill(0, out);
  product.rows = out.data();
  run(product, {}, true);
}

void Linearization::kkt_of_motion(const Vector& nodes, const Vector& out) const {
  kernels::Product product;
  product.nodes = nodes.data();
  product.hessian = true;
  product.rows = out.data() + variables();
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
