#include "tracking/circulation.hpp"

#include <algorithm>

#include "mesh/geometry.hpp"

namespace rankine::tracking {
namespace {

using dg::constant, dg::Formula, dg::variable;
using kernels::BoundaryKind;

bool is_wall(const dg::Model& model, const mesh::Patch& patch) {
  return model.conditions[patch.group].kind == BoundaryKind::slip_wall;
}

/// The data of the first boundary that is no wall.
const std::vector<Formula>& far_data(const dg::Model& model, const mesh::Mesh& mesh) {
  const auto open = std::find_if(mesh.patches->begin(), mesh.patches->end(),
                                 [&](const mesh::Patch& patch) { return !is_wall(model, patch); });
  return model.conditions[open->group].data;
}

Row stream(const dg::Model& model, const mesh::Mesh& mesh) {
  return dg::evaluate(far_data(model, mesh), Row::Zero(2));
}

double mach_squared(const dg::Model& model, const Row& w) {
  return w.segment(1, 2).squaredNorm() * w[0] / (model.physics->gas()->gamma * w[3]);
}

/// The quarter chord of all the walls together, about which a thin body has the least moment.
Row vortex_position(const dg::Model& model, const mesh::Mesh& mesh, const Row& direction) {
  constexpr int samples = 16;
  std::vector<Row> points;
  for (const mesh::Patch& patch : *mesh.patches) {
    for (int k = 0; k <= samples && is_wall(model, patch); ++k)
      points.emplace_back(patch.curve.at(k * patch.curve.length() / samples).position);
  }
  const auto [front, back] = std::minmax_element(
      points.begin(), points.end(), [&](auto& a, auto& b) { return direction.dot(a - b) < 0; });
  return *front + (*back - *front) / 4;
}

}  // namespace

bool is_in_free_air(const dg::Model& model, const mesh::Mesh& mesh) {
  const std::optional<dg::Gas>& gas = model.physics->gas();
  if (!gas || gas->unsteady || mesh.dimension != 2 || !model.source.empty()) return false;
  const auto start = [](const mesh::Patch& patch) { return patch.curve.pieces().front().row(0); };
  bool any_wall = false;
  for (const mesh::Patch& patch : *mesh.patches) {
    const dg::Condition& condition = model.conditions[patch.group];
    if (is_wall(model, patch)) {
      any_wall = true;
      const Row end = patch.curve.pieces().back().bottomRows(1);
      const auto goes_on = [&](const mesh::Patch& next) {
        return is_wall(model, next) && (start(next) - end).norm() < 1e-7 * patch.curve.length();
      };
      if (std::none_of(mesh.patches->begin(), mesh.patches->end(), goes_on)) return false;
    } else if (condition.kind != BoundaryKind::farfield ||
               condition.data != far_data(model, mesh) ||
               std::any_of(condition.data.begin(), condition.data.end(),
                           [](const Formula& formula) { return formula.size() > 1; })) {
      return false;
    }
  }
  if (!any_wall) return false;
  const double square = mach_squared(model, stream(model, mesh));
  return square > 0 && square < 1;
}

double measure_circulation(const dg::Model& model, const mesh::Mesh& mesh) {
  const Row w = stream(model, mesh);
  Row force = Row::Zero(2);
  for (int e = 0; e < mesh.size(); ++e) {
    const mesh::Cell& cell = mesh.cells[e];
    for (int face = 0; face < mesh.faces(); ++face) {
      if (cell.patch[face] == mesh::interior || !is_wall(model, mesh.patch(cell.patch[face])))
        continue;
      const mesh::FaceSamples samples =
          mesh::sample_face(mesh, {e, face}, 2 * mesh.degree + mesh.order);
      const Matrix states = mesh.field_basis().values(samples.reference) * cell.field;
      for (int q = 0; q < states.rows(); ++q)
        force += model.physics->to_primitive(states.row(q))[3] * samples.normal.row(q);
    }
  }
  // Kutta and Joukowski: lift = ρ U Γ.
  return (w[1] * force[1] - w[2] * force[0]) / (w[0] * w.segment(1, 2).squaredNorm());
}

// With ξ along the stream, η across it and β² = 1 − M², Prandtl and Glauert's vortex adds the
// velocity Γ β (η, −ξ) / (2π (ξ² + β² η²)). Entropy and total enthalpy stay those of the stream.
dg::Model with_vortex(dg::Model model, const mesh::Mesh& mesh, double circulation) {
  if (circulation == 0 || !is_in_free_air(model, mesh)) return model;
  const Row w = stream(model, mesh), along = w.segment(1, 2).normalized();
  const Row centre = vortex_position(model, mesh, along);
  const double gamma = model.physics->gas()->gamma, square = mach_squared(model, w);
  const Formula x = variable(0) - constant(centre[0]), y = variable(1) - constant(centre[1]);
  const Formula across = y * constant(along[0]) - x * constant(along[1]);
  const Formula swirl = constant(circulation * std::sqrt(1 - square) / (2 * M_PI)) /
                        (x * x + y * y - across * across * constant(square));
  const Formula u = swirl * y + constant(w[1]), v = constant(w[2]) - swirl * x;
  const double speed_squared = w.segment(1, 2).squaredNorm();
  const Formula heating = constant(1) - (u * u + v * v - constant(speed_squared)) *
                                            constant((gamma - 1) / 2 * square / speed_squared);
  const auto power = [&](double exponent) {
    return dg::apply(kernels::Operation::power, {heating, constant(exponent)});
  };
  for (dg::Condition& condition : model.conditions) {
    if (condition.kind != BoundaryKind::farfield) continue;
    condition.data = {power(1 / (gamma - 1)) * constant(w[0]), u, v,
                      power(gamma / (gamma - 1)) * constant(w[3])};
  }
  return model;
}

}  // namespace rankine::tracking
