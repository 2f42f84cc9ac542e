#include "linear/assembled.hpp"

#include "linear/direct.hpp"
#include "profile.hpp"

namespace rankine::linear {
namespace {

/// The block-diagonal matrix of all elements' blocks, without its zeros.
mesh::SparseRows block_diagonal(const kernels::Array<double***>& blocks, int repeat = 1,
                                int offset = 0, int size = 0) {
  const std::vector<double> values = kernels::download(blocks);
  const int n = blocks.extent_int(0), rows = blocks.extent_int(1), columns = blocks.extent_int(2);
  const int height = size > 0 ? size : rows, width = size > 0 ? size : columns;
  std::vector<Eigen::Triplet<double>> entries;
  for (int k = 0; k < static_cast<int>(values.size()); ++k) {
    const int e = k / (rows * columns), i = k / columns % rows, j = k % columns;
    for (int c = 0; values[k] != 0 && c < repeat; ++c) {
      entries.emplace_back(e * height + offset + i * repeat + c,
                           e * width + offset + j * repeat + c, values[k]);
    }
  }
  mesh::SparseRows matrix(Eigen::Index{n} * height, Eigen::Index{n} * width);
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

/// (element × local column, variable): gives each element its local columns.
mesh::SparseRows local_map(const dg::Linearization& linearization) {
  const std::vector<int>& columns = linearization.discretization().columns();
  const int rows = static_cast<int>(columns.size()), first_node = linearization.constraints();
  mesh::SparseRows node_jacobian = linearization.node_pattern();
  const std::vector<double> values = kernels::download(linearization.node_product().value);
  std::copy(values.begin(), values.end(), node_jacobian.valuePtr());
  std::vector<Eigen::Triplet<double>> entries;
  for (int row = 0; row < rows; ++row) {
    if (columns[row] < first_node) {
      entries.emplace_back(row, columns[row], 1);
      continue;
    }
    for (mesh::SparseRows::InnerIterator it(node_jacobian, columns[row] - first_node); it; ++it)
      entries.emplace_back(row, first_node + it.col(), it.value());
  }
  mesh::SparseRows map(rows, linearization.variables());
  map.setFromTriplets(entries.begin(), entries.end());
  return map;
}

mesh::SparseRows inertia_term(const dg::Linearization& linearization) {
  const kernels::Elements& elements = linearization.discretization().elements();
  const std::vector<double> inertia = kernels::download(linearization.inertia());
  const std::vector<double> mass = kernels::download(elements.tables.mass);
  const int m = elements.shape.components, nodes = elements.shape.solution_nodes;
  std::vector<Eigen::Triplet<double>> entries;
  for (int k = 0; !inertia.empty() && k < linearization.constraints(); ++k) {
    const int i = k / m % nodes;
    for (int j = 0; j < nodes; ++j)
      entries.emplace_back(k, k + (j - i) * m,
                           inertia[k / (nodes * m)] * mass[i * elements.tables.mass.extent(1) + j]);
  }
  mesh::SparseRows term(linearization.constraints(), linearization.variables());
  term.setFromTriplets(entries.begin(), entries.end());
  return term;
}

mesh::SparseRows assemble(const dg::Linearization& linearization, const kernels::Blocks& blocks) {
  const kernels::Shape& shape = linearization.discretization().shape();
  const mesh::SparseRows local = local_map(linearization);
  const mesh::SparseRows objective = block_diagonal(blocks.objective) * local;
  const mesh::SparseRows jacobian =
      mesh::SparseRows(block_diagonal(blocks.constraint) * local) + inertia_term(linearization);
  const mesh::SparseRows stiffness =
      block_diagonal(blocks.stiffness, shape.dimension, shape.geometry_column(), shape.columns()) *
      local;
  const mesh::SparseRows hessian = mesh::SparseRows(objective.transpose()) * objective +
                                   mesh::SparseRows(local.transpose()) * stiffness;
  const int n = linearization.variables(), size = n + linearization.constraints();
  std::vector<Eigen::Triplet<double>> entries;
  for (int i = 0; i < n; ++i) {
    for (mesh::SparseRows::InnerIterator it(hessian, i); it; ++it) {
      entries.emplace_back(i, it.col(), it.value());
    }
  }
  for (int i = n; i < size; ++i) {
    for (mesh::SparseRows::InnerIterator it(jacobian, i - n); it; ++it) {
      entries.emplace_back(i, it.col(), it.value());
      entries.emplace_back(it.col(), i, it.value());
    }
  }
  mesh::SparseRows matrix(size, size);
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

}  // namespace

bool solve_assembled(const dg::Linearization& linearization, const kernels::Vector& right_side,
                     const kernels::Vector& solution) {
  const kernels::Region region("direct solve");
  mesh::SparseRows matrix;
  linearization.visit_blocks([&](int, const kernels::Elements&, const kernels::Blocks& blocks) {
    matrix = assemble(linearization, blocks);
  });
  std::vector<double> x = kernels::download(right_side);
  if (!solve_directly(matrix.outerIndexPtr(), matrix.innerIndexPtr(), matrix.valuePtr(), x))
    return false;
  Kokkos::deep_copy(solution, kernels::upload("rankine::linear::solution", x));
  return true;
}

}  // namespace rankine::linear
