#include "mesh/shaping.hpp"

#include "basis/quadrature.hpp"
#include "mesh/geometry.hpp"
#include "mesh/tetrahedra.hpp"

namespace rankine::mesh {
namespace {

Matrix straight_face(const Matrix& nodes) {
  const Eigen::VectorXd t = Eigen::VectorXd::LinSpaced(nodes.rows(), 0, 1);
  return (1 - t.array()).matrix() * nodes.topRows(1) + t * nodes.bottomRows(1);
}

}  // namespace

void move_vertex(const Mesh& mesh, Cell& cell, int local_vertex, const Row& position) {
  const basis::Lagrange& basis = mesh.geometry_basis();
  const Row shift = position - cell.nodes.row(basis.vertex_node(local_vertex));
  cell.nodes += basis::barycentric(basis.nodes()).col(local_vertex) * shift;
  cell.nodes.row(basis.vertex_node(local_vertex)) = position;
}

void reorder_vertices(const Mesh& mesh, Cell& cell, const std::array<int, 4>& from) {
  const Cell before = cell;
  cell.nodes = before.nodes(mesh.geometry_basis().reordered(from), Eigen::indexing::all);
  if (cell.field.size() > 0)
    cell.field = before.field(mesh.field_basis().reordered(from), Eigen::indexing::all);
  for (int v = 0; v < 4; ++v) {
    cell.vertex[v] = before.vertex[from[v]];
    cell.patch[v] = before.patch[from[v]];
  }
  if (cell.target.size() == 0) return;
  const Matrix ends = basis::reference_vertices(mesh.dimension) * before.target.transpose();
  for (int r = 0; r < mesh.dimension; ++r)
    cell.target.col(r) = (ends.row(from[r + 1]) - ends.row(from[0])).transpose();
}

// A displacement δ(t) of the face from vertex a to b extends as δ(t) λa λb / (t (1 − t)), with
// t = (1 + λb − λa) / 2. That is a polynomial of the same degree, and zero on the other faces.
void bend_face(const Mesh& mesh, Cell& cell, int face, const Matrix& nodes) {
  const Matrix shift = nodes - face_nodes(mesh, cell, face);
  const Matrix weights = basis::barycentric(mesh.geometry_basis().nodes());
  const basis::Lagrange& line = basis::lagrange(1, mesh.order);
  for (int n = 0; n < weights.rows(); ++n) {
    const double a = weights(n, (face + 1) % 3), b = weights(n, (face + 2) % 3);
    if (a * b < 1e-12) continue;
    const double t = (1 + b - a) / 2;
    cell.nodes.row(n) += a * b / (t * (1 - t)) * line.values(Matrix::Constant(1, 1, t)) * shift;
  }
}

void fit_to_boundary(const Mesh& mesh, Cell& cell) {
  if (mesh.dimension != 2) return;
  for (int face = 0; face < 3; ++face) {
    if (cell.patch[face] == interior) continue;
    const Curve& curve = mesh.patch(cell.patch[face]).curve;
    if (curve.straight()) continue;
    Matrix nodes = face_nodes(mesh, cell, face);
    const double from = curve.project(nodes.row(0)), to = curve.project(nodes.row(mesh.order));
    for (int k = 1; k < mesh.order; ++k) {
      nodes.row(k) = curve.at(from + (to - from) * k / mesh.order).position;
    }
    bend_face(mesh, cell, face, nodes);
  }
}

void smooth_inside(const Mesh& mesh, Cell& cell) {
  const Cell before = cell;
  cell.nodes = basis::barycentric(mesh.geometry_basis().nodes()) * corners(mesh, before);
  for (int face = 0; face < 3; ++face) bend_face(mesh, cell, face, face_nodes(mesh, before, face));
}

void straighten(Mesh& mesh, const Neighbours& neighbours, int cell, double amount,
                const std::array<bool, 4>& keep) {
  for (int face = 0; face < 3; ++face) {
    const Side other = neighbours[cell][face];
    if (keep[face]) continue;
    if (!other.exists() && !mesh.patch(mesh.cells[cell].patch[face]).curve.straight()) continue;
    Matrix nodes = face_nodes(mesh, mesh.cells[cell], face);
    nodes += amount * (straight_face(nodes) - nodes);
    bend_face(mesh, mesh.cells[cell], face, nodes);
    if (other.exists()) {
      bend_face(mesh, mesh.cells[other.cell], other.face, nodes.colwise().reverse());
    }
  }
  smooth_inside(mesh, mesh.cells[cell]);
}

void set_order(Mesh& mesh, int order) {
  const Matrix interpolation =
      mesh.geometry_basis().values(basis::lagrange(mesh.dimension, order).nodes());
  mesh.order = order;
  for (Cell& cell : mesh.cells) {
    cell.nodes = interpolation * cell.nodes;
    fit_to_boundary(mesh, cell);
  }
  if (mesh.dimension == 3) fit_tetrahedra(mesh, mesh.cells);
}

void set_degree(Mesh& mesh, int degree) {
  const basis::Quadrature& rule = basis::quadrature(mesh.dimension, degree + mesh.degree);
  const Matrix& modes = basis::orthonormal_modes(mesh.dimension, degree);
  const basis::Lagrange& basis = basis::lagrange(mesh.dimension, degree);
  const Matrix transfer =
      degree >= mesh.degree
          ? mesh.field_basis().values(basis.nodes())
          : Matrix(modes * (basis.values(rule.points) * modes).transpose() *
                   rule.weights.asDiagonal() * mesh.field_basis().values(rule.points));
  mesh.degree = degree;
  for (Cell& cell : mesh.cells) cell.field = transfer * cell.field;
}

void reset_targets(Mesh& mesh) {
  for (Cell& cell : mesh.cells) cell.target = affine_jacobian(mesh, cell);
}

}  // namespace rankine::mesh
