#include "dg/viscosity.hpp"

#include <Eigen/LU>

#include "basis/quadrature.hpp"
#include "mesh/geometry.hpp"

namespace rankine::dg {
namespace {

/// The field basis of a cell at reference points: values (point, node), and gradients in x.
struct Samples {
  Samples(const mesh::Mesh& mesh, int cell, const Matrix& points)
      : values(mesh.field_basis().values(points)) {
    const int d = mesh.dimension;
    std::vector<Matrix> slopes(d), tangents(d);
    for (int r = 0; r < d; ++r) {
      slopes[r] = mesh.field_basis().derivatives(points, r);
      tangents[r] = mesh.geometry_basis().derivatives(points, r) * mesh.cells[cell].nodes;
    }
    Matrix jacobian(d, d), reference(d, values.cols());
    for (int q = 0; q < points.rows(); ++q) {
      for (int r = 0; r < d; ++r) {
        jacobian.row(r) = tangents[r].row(q);
        reference.row(r) = slopes[r].row(q);
      }
      gradients.emplace_back(jacobian.inverse() * reference);
    }
  }

  Matrix values;
  std::vector<Matrix> gradients;  ///< By point: (coordinate, node).
};

Matrix volume_block(const mesh::Mesh& mesh, int cell, int degree) {
  const basis::Quadrature& rule = basis::quadrature(mesh.dimension, degree);
  const Samples samples(mesh, cell, rule.points);
  const Eigen::VectorXd weights =
      basis::reference_volume(mesh.dimension) *
      rule.weights.cwiseProduct(mesh::determinants(mesh, mesh.cells[cell], rule.points));
  Matrix block = Matrix::Zero(samples.values.cols(), samples.values.cols());
  for (int q = 0; q < weights.size(); ++q)
    block += weights[q] * samples.gradients[q].transpose() * samples.gradients[q];
  return block;
}

/// ∮ σ [u][v] − {∂u/∂n} [v] − [u] {∂v/∂n}, on the nodes of one cell and then of the other.
Matrix face_block(const mesh::Mesh& mesh, mesh::Side side, mesh::Side other, int degree) {
  const mesh::FaceSamples face = mesh::sample_face(mesh, side, degree);
  const Matrix corners = basis::reference_vertices(mesh.dimension)(
      mesh::matching_nodes(mesh, basis::lagrange(mesh.dimension, 1), side, other), Eigen::all);
  const Samples near(mesh, side.cell, face.reference);
  const Samples far(
      mesh, other.cell,
      basis::barycentric(basis::quadrature(mesh.dimension - 1, degree).points) * corners);
  // Shahbazi's penalty, for a cell whose faces are all of this size.
  const double smaller = std::min(mesh::volume(mesh, mesh.cells[side.cell]),
                                  mesh::volume(mesh, mesh.cells[other.cell]));
  const double penalty = (mesh.degree + 1.0) * (mesh.degree + mesh.dimension) / mesh.dimension *
                         mesh.faces() / 2 * face.normal.rowwise().norm().sum() / smaller;
  const Eigen::Index size = 2 * near.values.cols();
  Matrix block = Matrix::Zero(size, size);
  Row jump(size), flux(size);
  for (int q = 0; q < face.normal.rows(); ++q) {
    const Row normal = face.normal.row(q);
    jump << near.values.row(q), -far.values.row(q);
    flux << normal * near.gradients[q] / 2, normal * far.gradients[q] / 2;
    block += jump.transpose() * (penalty * normal.norm() * jump - flux) - flux.transpose() * jump;
  }
  return block;
}

}  // namespace

mesh::SparseRows negative_laplacian(const mesh::Mesh& mesh, int components) {
  const int nodes = mesh.field_basis().size(), degree = 2 * (mesh.degree + mesh.order);
  const Matrix& modes = basis::orthonormal_modes(mesh.dimension, mesh.degree);
  std::vector<Eigen::Triplet<double>> entries;
  const auto add = [&](int row_cell, int column_cell, const Matrix& nodal) {
    const Matrix block = modes.transpose() * nodal;
    for (int k = 0; k < nodes * nodes * components; ++k) {
      const int a = k % components, j = k / components % nodes, i = k / components / nodes;
      entries.emplace_back((row_cell * nodes + i) * components + a,
                           (column_cell * nodes + j) * components + a, block(i, j));
    }
  };
  const mesh::Neighbours neighbours = mesh::find_neighbours(mesh);
  for (int e = 0; e < mesh.size(); ++e) {
    add(e, e, volume_block(mesh, e, degree));
    for (int face = 0; face < mesh.faces(); ++face) {
      const mesh::Side other = neighbours[e][face];
      if (other.cell < e) continue;
      const Matrix block = face_block(mesh, {e, face}, other, degree);
      add(e, e, block.topLeftCorner(nodes, nodes));
      add(e, other.cell, block.topRightCorner(nodes, nodes));
      add(other.cell, e, block.bottomLeftCorner(nodes, nodes));
      add(other.cell, other.cell, block.bottomRightCorner(nodes, nodes));
    }
  }
  const int size = mesh.size() * nodes * components;
  mesh::SparseRows matrix(size, size);
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

}  // namespace rankine::dg
