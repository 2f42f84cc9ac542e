#include "mesh/geometry.hpp"

#include <Eigen/Geometry>
#include <cmath>
#include <limits>
#include <utility>

#include "basis/memo.hpp"
#include "basis/quadrature.hpp"
#include "basis/square.hpp"
#include "mesh/support.hpp"

namespace rankine::mesh {
namespace {

/// (axis × point, node)
Matrix stacked_derivatives(const basis::Lagrange& basis, const Matrix& points) {
  Matrix stack(basis.dimension() * points.rows(), basis.size());
  for (int r = 0; r < basis.dimension(); ++r) {
    stack.middleRows(r * points.rows(), points.rows()) = basis.derivatives(points, r);
  }
  return stack;
}

Eigen::VectorXd stacked_determinants(const Matrix& derivatives, const Matrix& nodes) {
  const Matrix tangents = derivatives * nodes;
  const Eigen::Index d = nodes.cols(), n = tangents.rows() / d;
  Eigen::VectorXd result(n);
  for (Eigen::Index q = 0; q < n; ++q) {
    Eigen::Matrix3d jacobian = Eigen::Matrix3d::Identity();
    for (Eigen::Index r = 0; r < d; ++r) jacobian.row(r).head(d) = tangents.row(r * n + q);
    result[q] = jacobian.determinant();
  }
  return result;
}

Row clamp_to_simplex(const Row& reference) {
  const Row weights = basis::barycentric(reference).cwiseMax(0);
  return weights.tail(reference.size()) / weights.sum();
}

double surface_gap(const Surface& surface, const Matrix& nodes, int order) {
  if (surface.flat()) return 0;
  const Matrix samples = (Matrix(4, 2) << 0.33, 0.33, 0.2, 0, 0.8, 0.2, 0, 0.8).finished();
  const Matrix points = basis::lagrange(2, order).values(samples) * nodes;
  double gap = 0;
  for (const auto point : points.rowwise())
    gap = std::max(gap, (surface.nearest(point).position - point).norm());
  return gap / (2 * (nodes.rowwise() - points.row(0)).rowwise().norm().maxCoeff());
}

/// Hands each negative weight to the vertex nearest to its own.
Row clamp_along_short_edges(const Matrix& vertices, const Row& reference) {
  Row weights = basis::barycentric(reference);
  for (int v = 0; v < weights.size(); ++v) {
    if (weights[v] >= 0) continue;
    Eigen::VectorXd distances = (vertices.rowwise() - vertices.row(v)).rowwise().norm();
    distances[v] = HUGE_VAL;
    int nearest = 0;
    distances.minCoeff(&nearest);
    weights[nearest] += std::exchange(weights[v], 0);
  }
  return clamp_to_simplex(weights.tail(reference.size()));
}

}  // namespace

Matrix corners(const Mesh& mesh, const Cell& cell) {
  const basis::Lagrange& basis = mesh.geometry_basis();
  Matrix result(mesh.faces(), mesh.dimension);
  for (int v = 0; v < mesh.faces(); ++v) result.row(v) = cell.nodes.row(basis.vertex_node(v));
  return result;
}

Row vertex_position(const Mesh& mesh, int vertex) {
  const Cell& cell = mesh.cells[cells_around(mesh, vertex).at(0)];
  return corners(mesh, cell).row(local_vertex(cell, vertex));
}

int nearest_vertex(const Mesh& mesh, const Row& point) {
  std::pair<double, int> best = {HUGE_VAL, 0};
  for (const Cell& cell : mesh.cells) {
    int v = 0;
    const double distance = (corners(mesh, cell).rowwise() - point).rowwise().norm().minCoeff(&v);
    if (distance < best.first - 1e-9) best = {distance, cell.vertex[v]};
  }
  return best.second;
}

Matrix bounding_box(const Mesh& mesh) {
  Matrix box = mesh.cells[0].nodes.row(0).replicate(2, 1);
  for (const Cell& cell : mesh.cells) {
    box.row(0) = box.row(0).cwiseMin(cell.nodes.colwise().minCoeff());
    box.row(1) = box.row(1).cwiseMax(cell.nodes.colwise().maxCoeff());
  }
  return box;
}

Matrix affine_jacobian(const Mesh& mesh, const Cell& cell) {
  const Matrix points = corners(mesh, cell);
  return (points.bottomRows(mesh.dimension).rowwise() - points.row(0)).transpose();
}

Matrix face_nodes(const Mesh& mesh, const Cell& cell, int face) {
  return cell.nodes(mesh.geometry_basis().face_nodes(face), Eigen::indexing::all);
}

Eigen::VectorXd determinants(const Mesh& mesh, const Cell& cell, const Matrix& points) {
  return stacked_determinants(stacked_derivatives(mesh.geometry_basis(), points), cell.nodes);
}

DeterminantRange determinant_range(const Mesh& mesh, const Cell& cell) {
  const int degree = mesh.dimension * (mesh.order - 1);
  const Matrix& derivatives = basis::memo(mesh.dimension, mesh.order, [&] {
    return stacked_derivatives(mesh.geometry_basis(),
                               basis::lagrange(mesh.dimension, degree).nodes());
  });
  const Eigen::VectorXd bounds = basis::bernstein_bounds(mesh.dimension, degree) *
                                 stacked_determinants(derivatives, cell.nodes);
  return {bounds.minCoeff<Eigen::PropagateNaN>(), bounds.maxCoeff()};
}

double volume(const Mesh& mesh, const Cell& cell) {
  const basis::Quadrature& rule = basis::quadrature(mesh.dimension, mesh.dimension * mesh.order);
  const Matrix& derivatives = basis::memo(mesh.dimension, mesh.order, [&] {
    return stacked_derivatives(mesh.geometry_basis(), rule.points);
  });
  return basis::reference_volume(mesh.dimension) *
         rule.weights.dot(stacked_determinants(derivatives, cell.nodes));
}

double target_size(const Cell& cell) {
  const int d = static_cast<int>(cell.target.rows());
  return std::pow(determinant_of(cell.target) * basis::reference_volume(d), 1.0 / d);
}

double least_section(const Cell& cell) { return determinant_of(cell.target) / cell.target.norm(); }

double edge_length(const Mesh& mesh, const Cell& cell, const std::array<int, 2>& edge) {
  const basis::Lagrange& basis = mesh.geometry_basis();
  return (cell.nodes.row(basis.vertex_node(edge[0])) - cell.nodes.row(basis.vertex_node(edge[1])))
      .norm();
}

double mean_size(const Mesh& mesh) {
  double sum = 0;
  for (const Cell& cell : mesh.cells) sum += std::pow(target_size(cell), mesh.dimension);
  return std::pow(sum / mesh.size(), 1.0 / mesh.dimension);
}

Row mean_field(const Mesh& mesh, const Cell& cell) {
  const Row& weights = basis::memo(mesh.dimension, mesh.degree, [&]() -> Row {
    const basis::Quadrature& rule = basis::quadrature(mesh.dimension, mesh.degree);
    return rule.weights.transpose() * mesh.field_basis().values(rule.points);
  });
  return weights * cell.field;
}

double boundary_gap(const Mesh& mesh, const Cell& cell, int face) {
  if (mesh.dimension == 1 || cell.patch[face] == interior) return 0;
  if (mesh.dimension == 3)
    return surface_gap(mesh.patch(cell.patch[face]).surface, face_nodes(mesh, cell, face),
                       mesh.order);
  const Curve& curve = mesh.patch(cell.patch[face]).curve;
  if (curve.straight()) return 0;
  const Matrix nodes = face_nodes(mesh, cell, face);
  const Matrix points =
      basis::lagrange(1, mesh.order).values(Eigen::Vector3d(0.15, 0.45, 0.85)) * nodes;
  double gap = 0;
  for (const auto point : points.rowwise()) {
    gap = std::max(gap, (curve.at(curve.project(point)).position - point).norm());
  }
  return gap / (nodes.row(mesh.order) - nodes.row(0)).norm();
}

bool touches_sharp_edge(const Mesh& mesh, int cell) {
  for (int v = 0; mesh.dimension == 3 && v < 4; ++v) {
    if (vertex_support(mesh, mesh.cells[cell].vertex[v]).sharp) return true;
  }
  for (int v = 0; mesh.dimension == 2 && v < 3; ++v) {
    const int vertex = mesh.cells[cell].vertex[v];
    if (patches_at(mesh, vertex).size() < 2) continue;
    double angle = 0;
    for (const int e : cells_around(mesh, vertex)) {
      const Matrix points = corners(mesh, mesh.cells[e]);
      const int at = local_vertex(mesh.cells[e], vertex);
      const Row a = points.row((at + 1) % 3) - points.row(at),
                b = points.row((at + 2) % 3) - points.row(at);
      angle += std::atan2(a[0] * b[1] - a[1] * b[0], a.dot(b));
    }
    if (angle > 1.03 * M_PI) return true;
  }
  return false;
}

FaceSamples sample_face(const Mesh& mesh, Side side, int degree) {
  const basis::Quadrature& rule = basis::quadrature(mesh.dimension - 1, degree);
  const basis::Lagrange& basis = basis::lagrange(mesh.dimension - 1, mesh.order);
  const Matrix nodes = face_nodes(mesh, mesh.cells[side.cell], side.face);
  FaceSamples samples;
  samples.reference = basis::points_on_face(mesh.dimension, side.face, rule.points);
  samples.position = basis.values(rule.points) * nodes;
  if (mesh.dimension == 1) {
    samples.normal = Matrix::Constant(1, 1, side.face == 0 ? 1 : -1);
  } else if (mesh.dimension == 3) {
    const Matrix a = basis.derivatives(rule.points, 0) * nodes,
                 b = basis.derivatives(rule.points, 1) * nodes;
    samples.normal.resize(a.rows(), 3);
    for (int q = 0; q < a.rows(); ++q)
      samples.normal.row(q) = rule.weights[q] / 2 * Vector3(a.row(q)).cross(Vector3(b.row(q)));
  } else {
    const Matrix tangent = rule.weights.asDiagonal() * basis.derivatives(rule.points, 0) * nodes;
    samples.normal.resize(tangent.rows(), 2);
    samples.normal << tangent.col(1), -tangent.col(0);
  }
  return samples;
}

Location locate_in_cell(const Mesh& mesh, int cell, const Row& point) {
  const basis::Lagrange& basis = mesh.geometry_basis();
  const Matrix& nodes = mesh.cells[cell].nodes;
  Row reference = Row::Constant(mesh.dimension, 1.0 / mesh.faces());
  // A thin cell may bend by many times its thickness, so a step may lead far across it.
  constexpr double most_stretch = 30;
  const Matrix straight = affine_jacobian(mesh, mesh.cells[cell]);
  const bool thin =
      mesh.cells[cell].in_layer ||
      (mesh.dimension == 2 &&
       straight.squaredNorm() > most_stretch * Eigen::Matrix2d(straight).determinant());
  for (int iteration = 0; iteration < 30; ++iteration) {
    const Matrix tangents = stacked_derivatives(basis, reference) * nodes;
    const Row step = (point - basis.values(reference) * nodes) * inverse_of(tangents);
    const Row next =
        thin ? clamp_along_short_edges(corners(mesh, mesh.cells[cell]), reference + step)
             : clamp_to_simplex(reference + step);
    const double change = (next - reference).norm();
    reference = next;
    if (change < (thin ? 1e-9 : 1e-14)) break;
  }
  return {cell, reference, (point - basis.values(reference) * nodes).norm()};
}

Location locate(const Mesh& mesh, const Row& point) {
  Eigen::ArrayXd distances(mesh.size()), radii(mesh.size());
  for (int e = 0; e < mesh.size(); ++e) {
    const Matrix& nodes = mesh.cells[e].nodes;
    const Row centre = nodes.colwise().mean();
    radii[e] = (nodes.rowwise() - centre).rowwise().norm().maxCoeff();
    distances[e] = (point - centre).norm();
  }
  int likeliest = 0;
  (distances / radii).minCoeff(&likeliest);
  const double bound = locate_in_cell(mesh, likeliest, point).distance;
  Location best{-1, {}, std::numeric_limits<double>::infinity()};
  for (int e = 0; e < mesh.size(); ++e) {
    if (distances[e] > 1.5 * radii[e] + std::min(best.distance, bound)) continue;
    const Location candidate = locate_in_cell(mesh, e, point);
    if (candidate.distance < best.distance) best = candidate;
  }
  return best;
}

Row field_at(const Mesh& mesh, const Location& location) {
  return mesh.field_basis().values(location.reference) * mesh.cells[location.cell].field;
}

}  // namespace rankine::mesh
