#include "mesh/smoothing.hpp"

#include <Eigen/SparseCholesky>

#include "basis/quadrature.hpp"
#include "basis/square.hpp"
#include "mesh/geometry.hpp"

namespace rankine::mesh {

Eigen::VectorXd hat(const Eigen::VectorXd& x, double peak) {
  const double low = x.minCoeff(), high = x.maxCoeff();
  if (peak <= low || peak >= high) return Eigen::VectorXd::Zero(x.size());
  return ((x.array() - low) / (peak - low)).min((high - x.array()) / (high - peak));
}

SparseRows elastic_stiffness(const Mesh& mesh, const Numbering& numbering) {
  const int d = mesh.dimension, nodes = mesh.geometry_basis().size();
  const basis::Quadrature& rule = basis::quadrature(d, 2 * mesh.order - 2);
  std::vector<Matrix> slopes(d), gradient(d);
  for (int r = 0; r < d; ++r) {
    slopes[r] =
        rule.weights.cwiseSqrt().asDiagonal() * mesh.geometry_basis().derivatives(rule.points, r);
  }
  std::vector<Eigen::Triplet<double>> entries;
  for (int e = 0; e < mesh.size(); ++e) {
    const Matrix inverse = inverse_of(mesh.cells[e].target);
    Matrix laplacian = Matrix::Zero(nodes, nodes);
    for (int c = 0; c < d; ++c) {
      gradient[c] = inverse(0, c) * slopes[0];
      for (int r = 1; r < d; ++r) gradient[c] += inverse(r, c) * slopes[r];
      laplacian += gradient[c].transpose() * gradient[c];
    }
    // Both Lamé constants are 1 over the cell's volume, which keeps small cells from being crushed.
    for (int k = 0; k < d * d; ++k) {
      const int a = k / d, b = k % d;
      Matrix block = gradient[a].transpose() * gradient[b] + gradient[b].transpose() * gradient[a];
      if (a == b) block += laplacian;
      for (int n = 0; n < nodes * nodes; ++n) {
        entries.emplace_back(numbering.node[e][n / nodes] * d + a,
                             numbering.node[e][n % nodes] * d + b, block(n / nodes, n % nodes));
      }
    }
  }
  const int size = numbering.size * d;
  SparseRows stiffness(size, size);
  stiffness.setFromTriplets(entries.begin(), entries.end());
  return stiffness;
}

Matrix follow(const SparseRows& stiffness, const std::vector<int>& leading) {
  Eigen::MatrixXd given =
      Eigen::MatrixXd::Zero(stiffness.rows(), static_cast<Eigen::Index>(leading.size()));
  Eigen::VectorXd free = Eigen::VectorXd::Ones(stiffness.rows());
  for (int k = 0; k < given.cols(); ++k) {
    given(leading[k], k) = 1;
    free[leading[k]] = 0;
  }
  Eigen::SparseMatrix<double> matrix = free.asDiagonal() * stiffness * free.asDiagonal();
  for (const int unknown : leading) matrix.coeffRef(unknown, unknown) = 1;
  const Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> factors(matrix);
  const Eigen::MatrixXd load = free.asDiagonal() * (stiffness * given);
  return given - Eigen::MatrixXd(factors.solve(load));
}

void move_one_node(Mesh& mesh, int vertex, double x) {
  const Numbering numbering(mesh);
  const Parametrization map(mesh, numbering, {Freedom::one_node, {vertex}});
  const Eigen::VectorXd shift = Eigen::VectorXd::Constant(1, x - vertex_position(mesh, vertex)[0]);
  numbering.scatter(map.nodes(shift), mesh);
}

}  // namespace rankine::mesh
