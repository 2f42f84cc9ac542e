// The flow that the benchmarks of single kernels work on.
#pragma once

#include <random>

#include "dg/laws.hpp"
#include "dg/linearization.hpp"
#include "mesh/box.hpp"
#include "mesh/shaping.hpp"

namespace rankine::perf {

/// A transonic flow with small jumps at every face, in a square.
inline mesh::Mesh make_flow(const dg::Physics& physics, int degree, int elements) {
  mesh::Mesh mesh = mesh::assemble(mesh::make_box(Row::Zero(2), Row::Ones(2), elements),
                                   std::vector<bool>(4, true));
  mesh::set_order(mesh, degree);
  mesh.degree = degree;
  std::mt19937 random(1);
  std::uniform_real_distribution<double> noise(0.99, 1.01);
  const Matrix state = physics.from_primitive(Eigen::RowVector4d(1, 1.1, 0.4, 1))
                           .replicate(mesh.field_basis().size(), 1);
  for (mesh::Cell& cell : mesh.cells)
    cell.field = state.unaryExpr([&](double value) { return value * noise(random); });
  return mesh;
}

inline dg::Model make_model() {
  const dg::Condition farfield{
      kernels::BoundaryKind::farfield,
      {dg::constant(1), dg::constant(1.1), dg::constant(0.4), dg::constant(1)}};
  return {dg::euler_2d(1.4), std::vector<dg::Condition>(4, farfield)};
}

struct Problem {
  Problem(int degree, int elements)
      : key(degree, elements),
        model(make_model()),
        mesh(make_flow(*model.physics, degree, elements)),
        discretization(model, mesh),
        map(mesh, discretization.numbering(), mesh::Freedom::all),
        z(discretization.pack(mesh)),
        residuals(discretization.evaluate(mesh)) {}

  const dg::Linearization& linearized(bool matrix_free) {
    std::optional<dg::Linearization>& known = matrix_free ? free : stored;
    if (known) return *known;
    known.emplace(discretization, map.jacobian(map.start()), matrix_free);
    const std::vector<double> damping(mesh.size(), 1e-4 / mesh.size());
    known->update(z, residuals, kernels::upload("damping", damping));
    return *known;
  }

  std::pair<int, int> key;
  dg::Model model;
  mesh::Mesh mesh;
  dg::Discretization discretization;
  mesh::Parametrization map;
  kernels::Vector z;
  kernels::Residuals residuals;
  std::optional<dg::Linearization> stored, free;
};

}  // namespace rankine::perf
