#include "dg/diffusion.hpp"

#include <algorithm>

#include "basis/quadrature.hpp"
#include "dg/gas.hpp"
#include "law/diffusion_interface.hpp"
#include "mesh/geometry.hpp"
#include "pack.hpp"

namespace rankine::dg {
namespace {

constexpr const char* label = "rankine::table::diffusion";

/// (face, node). `on_face` and `outer` give the column of the k-th such node.
template <class OnFace, class Outer>
kernels::Array<int**> list_images(const basis::Lagrange& basis, const OnFace& on_face,
                                  const Outer& outer) {
  std::vector<int> columns;
  for (int face = 0; face <= basis.dimension(); ++face) {
    const std::vector<int>& shared = basis.face_nodes(face);
    for (int node = 0, count = 0; node < basis.size(); ++node) {
      const auto found = std::find(shared.begin(), shared.end(), node);
      columns.push_back(found == shared.end()
                            ? outer(face, count++)
                            : on_face(face, static_cast<int>(found - shared.begin())));
    }
  }
  return kernels::upload<int**>(label, columns.data(), basis.dimension() + 1, basis.size());
}

}  // namespace

Matrix tabulate_with_derivatives(const basis::Lagrange& basis, const Matrix& points) {
  const int rows = basis.dimension() + 1;
  Matrix table = Matrix::Zero(rows * points.rows(), kernels::padded(basis.size()));
  for (int t = 0; t < rows; ++t) {
    table(Eigen::seqN(t, points.rows(), rows), Eigen::seqN(0, basis.size())) =
        t == 0 ? basis.values(points) : basis.derivatives(points, t - 1);
  }
  return table;
}

bool leads(const mesh::Mesh& mesh, mesh::Side side, mesh::Side other) {
  const mesh::Cell &own = mesh.cells[side.cell], &far = mesh.cells[other.cell];
  // Rounding must not choose between the equal cells of a regular mesh.
  const double a = mesh::target_size(own), b = mesh::target_size(far);
  return std::abs(a - b) > 1e-6 * (a + b) ? a > b : own.vertex[side.face] >= far.vertex[other.face];
}

std::vector<int> outer_nodes(const mesh::Mesh& mesh, const basis::Lagrange& basis, mesh::Side side,
                             mesh::Side other) {
  std::vector<int> nodes;
  for (const basis::LatticeIndex& own : basis.indices()) {
    if (own[side.face] == 0) continue;
    basis::LatticeIndex image{};
    for (int v = 0; v < mesh.faces(); ++v) {
      image[v == side.face ? other.face
                           : mesh::local_vertex(mesh.cells[other.cell],
                                                mesh.cells[side.cell].vertex[v])] = own[v];
    }
    nodes.push_back(basis.find(image));
  }
  return nodes;
}

kernels::BoundaryKind boundary_kind(const Model& model, const mesh::Mesh& mesh, mesh::Side side) {
  using kernels::BoundaryKind;
  constexpr double leaving = 0.5;  // The least cosine between the stream and the normal.
  const mesh::Cell& cell = mesh.cells[side.cell];
  const Condition& condition = model.conditions[mesh.patch(cell.patch[side.face]).group];
  if (!model.transport || condition.kind != BoundaryKind::farfield ||
      condition.contact != kernels::Contact::stream)
    return condition.kind;
  const mesh::FaceSamples middle = mesh::sample_face(mesh, side, 1);
  const Row stream = evaluate(condition.data, middle.position.row(0)),
            normal = middle.normal.row(0).normalized();
  if (model.physics->gas()->velocity(stream).normalized().dot(normal) < leaving)
    return condition.kind;
  if (model.physics->gas()->mach(stream) < 1) return BoundaryKind::pressure_outlet;
  return cell.in_layer ? BoundaryKind::outflow : condition.kind;
}

double unit_reynolds(const Gas& gas, const kernels::Transport& transport, const Row& w) {
  return w[0] * gas.velocity(w).norm() / transport.viscosity(std::abs(gas.pressure(w)) / w[0]);
}

// A cell may lead all its faces, and on each the square of a gradient of degree p − 1 is at most
// p (p + d − 1) / height times that within (Warburton and Hesthaven 2003).
double diffusion_penalty(int dimension, int degree) {
  return (dimension + 1) * std::max(degree * (degree + dimension - 1), 1);
}

kernels::DiffusionTables tabulate_diffusion(const std::vector<Condition>& conditions,
                                            const mesh::Mesh& mesh, const kernels::Shape& shape) {
  const int d = mesh.dimension, p = mesh.degree, exactness = 2 * p + 2;
  const basis::Quadrature& inside = basis::quadrature(d, exactness);
  const basis::Quadrature& around =
      d == 3 ? basis::symmetric_triangle_rule(exactness) : basis::quadrature(d - 1, exactness + 1);
  kernels::DiffusionTables tables;
  tables.points = static_cast<int>(inside.weights.size());
  tables.face_points = static_cast<int>(around.weights.size());
  tables.penalty = diffusion_penalty(d, p);
  const int count = tables.points + (d + 1) * tables.face_points;
  Matrix stations(count, d);
  Eigen::VectorXd weights(count);
  stations.topRows(tables.points) = inside.points;
  weights << basis::reference_volume(d) * inside.weights,
      basis::reference_volume(d - 1) * around.weights.replicate(d + 1, 1);
  for (int face = 0; face <= d; ++face) {
    stations.middleRows(tables.points + face * tables.face_points, tables.face_points) =
        basis::points_on_face(d, face, around.points);
  }
  const auto upload = [&](const Matrix& table) {
    return kernels::upload<double***>(label, table.data(), count, d + 1, table.cols());
  };
  tables.solution = upload(tabulate_with_derivatives(mesh.field_basis(), stations));
  tables.geometry = upload(tabulate_with_derivatives(mesh.geometry_basis(), stations));
  const Matrix& modes = basis::orthonormal_modes(d, p + 1);
  Matrix test = tabulate_with_derivatives(basis::lagrange(d, p + 1), stations);
  test.leftCols(modes.cols()) = (test.leftCols(modes.rows()) * modes).eval();
  for (int k = 0; k < test.rows(); ++k) test.row(k) *= weights[k / (d + 1)];
  tables.test = upload(test);
  Matrix trace = Matrix::Zero(tables.face_points, kernels::padded(shape.face_solution_nodes));
  trace.leftCols(shape.face_solution_nodes) = basis::lagrange(d - 1, p).values(around.points);
  tables.trace = kernels::upload<double**>(label, trace.data(), trace.rows(), trace.cols());

  const auto neighbour = [&](int face, int k) {
    return shape.neighbour_column(face) + k * shape.components;
  };
  tables.solution_column = list_images(mesh.field_basis(), neighbour, [&](int face, int k) {
    return neighbour(face, shape.face_solution_nodes + k);
  });
  const auto node = [&](int k) { return shape.geometry_column() + k * d; };
  tables.geometry_column = list_images(
      mesh.geometry_basis(),
      [&](int face, int k) { return node(mesh.geometry_basis().face_nodes(face)[k]); },
      [&](int face, int k) {
        return node(shape.geometry_nodes + face * shape.outer_geometry_nodes + k);
      });
  std::vector<kernels::Contact> contacts;
  contacts.reserve(conditions.size());
  for (const Condition& condition : conditions) contacts.push_back(condition.contact);
  tables.contact = kernels::upload(label, contacts);
  return tables;
}

}  // namespace rankine::dg
