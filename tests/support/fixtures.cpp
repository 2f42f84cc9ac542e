#include "support/fixtures.hpp"

#include "dg/laws.hpp"
#include "mesh/assembly.hpp"
#include "mesh/box.hpp"
#include "mesh/parametrization.hpp"
#include "mesh/shaping.hpp"

namespace rankine::test {

Row row(std::initializer_list<double> values) {
  return Eigen::Map<const Row>(values.begin(), static_cast<Eigen::Index>(values.size()));
}

Matrix random_matrix(Eigen::Index rows, Eigen::Index columns, std::mt19937& random) {
  std::uniform_real_distribution<double> draw(-1, 1);
  return Matrix::NullaryExpr(rows, columns, [&] { return draw(random); });
}

mesh::Mesh mapped_square(int n, int order, const Field& map) {
  const auto mapped = [&](const basis::Lagrange& basis, const std::vector<int>& vertices) {
    Matrix corners(vertices.size(), 2);
    for (size_t v = 0; v < vertices.size(); ++v) {
      const int column = vertices[v] % (n + 1), line = vertices[v] / (n + 1);
      corners.row(static_cast<int>(v)) << double(column) / n, double(line) / n;
    }
    Matrix points = basis::barycentric(basis.nodes()) * corners;
    for (auto point : points.rowwise()) point = map(point);
    return points;
  };
  mesh::RawMesh raw;
  raw.mesh.order = order;
  raw.mesh.vertex_limit = (n + 1) * (n + 1);
  raw.groups = {{1, "bottom"}, {2, "right"}, {3, "top"}, {4, "left"}};
  for (int k = 0; k < n * n; ++k) {
    const int a = k / n * (n + 1) + k % n, b = a + 1, c = b + n + 1, d = c - 1;
    for (const std::vector<int>& vertices : {std::vector{a, b, c}, std::vector{a, c, d}}) {
      mesh::Cell& cell = raw.mesh.cells.emplace_back();
      std::copy(vertices.begin(), vertices.end(), cell.vertex.begin());
      cell.nodes = mapped(raw.mesh.geometry_basis(), vertices);
    }
    const auto tag = [&](bool on_side, int side, const std::vector<int>& ends) {
      if (on_side) raw.faces[ends] = {{side}, side, {mapped(basis::lagrange(1, 8), ends)}};
    };
    tag(k / n == 0, bottom, {a, b});
    tag(k % n == n - 1, right, {b, c});
    tag(k / n == n - 1, top, {d, c});
    tag(k % n == 0, left, {a, d});
  }
  mesh::orient_and_check(raw.mesh);
  return mesh::assemble(raw, std::vector<bool>(4, true));
}

mesh::Mesh unit_square(int n, int order) {
  return mapped_square(n, order, [](const Row& point) { return point; });
}

mesh::Mesh quarter_ring(int n, int order) {
  return mapped_square(n, order, [](const Row& point) -> Row {
    const double angle = point[1] * M_PI / 2;
    return (1 + 0.384 * point[0]) * row({std::cos(angle), std::sin(angle)});
  });
}

void shake(mesh::Mesh& mesh, double amount, std::mt19937& random) {
  const mesh::Numbering numbering(mesh);
  const mesh::Parametrization map(mesh, numbering, mesh::Freedom::all);
  numbering.scatter(map.nodes(map.start() + amount * random_matrix(map.size(), 1, random)), mesh);
}

void interpolate(mesh::Mesh& mesh, int degree, const Field& field) {
  mesh.degree = degree;
  const Matrix to_points = mesh.geometry_basis().values(mesh.field_basis().nodes());
  for (mesh::Cell& cell : mesh.cells) {
    const Matrix points = to_points * cell.nodes;
    cell.field.resize(points.rows(), field(points.row(0)).size());
    for (int n = 0; n < points.rows(); ++n) cell.field.row(n) = field(points.row(n));
  }
}

dg::Condition farfield(const Row& primitive) {
  dg::Condition condition{kernels::BoundaryKind::farfield, {}};
  for (const double value : primitive) {
    condition.data.push_back({{kernels::Operation::constant, value}});
  }
  return condition;
}

dg::Model uniform_stream(const Row& primitive) {
  if (primitive.size() == 5)
    return {dg::euler_3d(1.4), std::vector<dg::Condition>(6, farfield(primitive))};
  return {dg::euler_2d(1.4), std::vector<dg::Condition>(4, farfield(primitive))};
}

RoughFlow::RoughFlow(int degree, int order, unsigned seed, int dimension)
    : random(seed), mesh(quarter_ring(3, order)) {
  const Row state = dimension == 2 ? row({1, 0.9, 0.5, 0.7}) : row({1, 0.9, 0.5, -0.3, 0.7});
  model = uniform_stream(state);
  if (dimension == 3) {
    mesh::RawMesh block = mesh::make_box(row({0, 0, 0}), row({0.4, 0.4, 0.2}), 24);
    // So that neighbours see their common face in every way that they can.
    for (mesh::Cell& cell : block.mesh.cells) {
      std::array<int, 4> from = {0, 1, 2, 3};
      std::shuffle(from.begin(), from.end(), random);
      mesh::reorder_vertices(block.mesh, cell, from);
    }
    mesh::orient_and_check(block.mesh);
    mesh = mesh::assemble(block, std::vector<bool>(6, true));
    mesh::set_order(mesh, order);
  }
  using kernels::Operation;
  model.conditions[left] = {kernels::BoundaryKind::slip_wall, {}};
  model.conditions[top] = {kernels::BoundaryKind::outflow, {}};
  model.conditions[bottom].kind = kernels::BoundaryKind::inflow;
  model.conditions[right].data[0] = {{Operation::variable, 1}, {Operation::cos}, {Operation::exp}};
  shake(mesh, 0.002 / order, random);
  interpolate(mesh, degree, [&](const Row&) {
    return model.physics->from_primitive(state + 0.03 * random_matrix(1, state.size(), random));
  });
}

}  // namespace rankine::test
