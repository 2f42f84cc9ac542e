#include "linear/factors.hpp"

#include <algorithm>

namespace rankine::linear {
namespace {

template <class View>
auto on_host(const View& view) {
  return Kokkos::create_mirror_view_and_copy(Kokkos::HostSpace(), view);
}

/// How the node columns of one element depend on the mesh unknowns.
struct MeshTerms {
  MeshTerms(const dg::Linearization& linearization, int element) {
    const kernels::Shape& shape = linearization.discretization().shape();
    const int first = element * shape.columns() + shape.geometry_column();
    const int width = shape.columns() - shape.geometry_column();
    const auto each = [&](const auto& visit) {
      for (int c = 0; c < width; ++c) {
        for (mesh::SparseRows::InnerIterator it(linearization.local_map(), first + c); it; ++it)
          visit(c, static_cast<int>(it.col()) - linearization.constraints(), it.value());
      }
    };
    each([&](int, int unknown, double) { unknowns.push_back(unknown); });
    std::sort(unknowns.begin(), unknowns.end());
    unknowns.erase(std::unique(unknowns.begin(), unknowns.end()), unknowns.end());
    map.setZero(width, static_cast<Eigen::Index>(unknowns.size()));
    each([&](int c, int unknown, double weight) {
      map(c, std::lower_bound(unknowns.begin(), unknowns.end(), unknown) - unknowns.begin()) =
          weight;
    });
  }

  std::vector<int> unknowns;
  Matrix map;  ///< (node column, unknown of that list)
};

}  // namespace

SparseLu analyze_solution_block(const dg::Discretization& discretization) {
  const kernels::Shape& shape = discretization.shape();
  std::vector<std::vector<int>> coupled(discretization.size());
  for (int e = 0; e < discretization.size(); ++e) {
    for (int face = 0; face < shape.faces(); ++face) {
      const int column =
          discretization.columns()[e * shape.columns() + shape.neighbour_column(face)];
      coupled[e].push_back(column / shape.constraint_rows());
    }
  }
  return {shape.constraint_rows(), coupled};
}

bool factor_solution_block(const dg::Linearization& linearization, double damping, SparseLu& lu) {
  const dg::Discretization& discretization = linearization.discretization();
  const kernels::Shape& shape = discretization.shape();
  const auto blocks = on_host(linearization.blocks().constraint);
  const auto jump = on_host(linearization.blocks().jump);
  const auto test = on_host(discretization.elements().tables.face_test);
  const auto trace = on_host(discretization.elements().tables.face_solution);
  const auto face_node = on_host(discretization.elements().tables.face_solution_node);
  const int rows = shape.constraint_rows(), m = shape.components, stride = lu.row_stride();
  lu.clear();
  std::vector<double*> targets(shape.geometry_column());
  for (int e = 0; e < discretization.size(); ++e) {
    for (int c = 0; c < shape.geometry_column(); ++c) {
      targets[c] = lu.entry(e * rows, discretization.columns()[e * shape.columns() + c]);
    }
    for (int i = 0, offset = 0; i < rows; ++i, offset += stride) {
      for (int c = 0; c < shape.geometry_column(); ++c) targets[c][offset] += blocks(e, i, c);
    }
    for (int k = 0; damping > 0 && k < jump.extent_int(1); ++k) {
      const int face = k / shape.face_points, q = k % shape.face_points;
      const Eigen::Map<const Row> w(&jump(e, k, 0), m);
      if (w.squaredNorm() < 1e-3) continue;
      for (int c = 0; c < shape.face_solution_nodes * m; ++c) {
        double* target = targets[face_node(face, c / m) * m + c % m];
        const double column = damping * trace(q, c / m) * w[c % m];
        for (int i = 0, offset = 0; i < rows; ++i, offset += stride) {
          target[offset] += test(face, i / m, q) * w[i % m] * column;
        }
      }
    }
  }
  const mesh::SparseRows& viscous = discretization.viscous_term();
  for (int i = 0; i < viscous.rows(); ++i) {
    for (mesh::SparseRows::InnerIterator it(viscous, i); it; ++it)
      *lu.entry(i, static_cast<int>(it.col())) += it.value();
  }
  return lu.factor();
}

SparseLu analyze_mesh_block(const dg::Linearization& linearization) {
  std::vector<std::vector<int>> coupled(linearization.variables() - linearization.constraints());
  for (int e = 0; e < linearization.discretization().size(); ++e) {
    const std::vector<int> unknowns = MeshTerms(linearization, e).unknowns;
    for (const int a : unknowns)
      coupled[a].insert(coupled[a].end(), unknowns.begin(), unknowns.end());
  }
  return {1, coupled};
}

// S = B_yy, which is F_yᵀ F_y + stiffness.
bool factor_mesh_block(const dg::Linearization& linearization, SparseLu& lu) {
  const dg::Discretization& discretization = linearization.discretization();
  const kernels::Shape& shape = discretization.shape();
  const auto objective = on_host(linearization.blocks().objective);
  const auto stiffness = on_host(linearization.blocks().stiffness);

  const int d = shape.dimension, width = shape.geometry_nodes * d;
  const auto node_columns = [&](const double* block, int rows) {
    return Eigen::Map<const Matrix>(block, rows, shape.columns()).rightCols(width);
  };
  lu.clear();
  Matrix rows, hessian;
  for (int e = 0; e < discretization.size(); ++e) {
    rows = node_columns(&objective(e, 0, 0), shape.objective_rows());
    hessian.noalias() = rows.transpose() * rows;
    for (int i = 0; i < width; ++i) {
      for (int j = i % d; j < width; j += d) hessian(i, j) += stiffness(e, i / d, j / d);
    }
    const MeshTerms terms(linearization, e);
    hessian = terms.map.transpose() * hessian * terms.map;
    for (int i = 0; i < hessian.rows(); ++i) {
      for (int j = 0; j < hessian.cols(); ++j)
        *lu.entry(terms.unknowns[i], terms.unknowns[j]) += hessian(i, j);
    }
  }
  return lu.factor();
}

}  // namespace rankine::linear
