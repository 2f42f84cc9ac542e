#include "adapt/shear.hpp"

#include <algorithm>

#include "mesh/geometry.hpp"

namespace rankine::adapt {
namespace {

constexpr double least_shear = 0.5;  // A change in Mach number.

/// By cell: whether it lies in the slow gas that a blunt nose holds up. That has vorticity too, but
/// speeds up and so stays steady.
std::vector<bool> find_nose_layers(const dg::Model& model, const mesh::Mesh& mesh) {
  constexpr double head_on = 0.9, still = 0.3, sonic_pressure = 0.4;
  const dg::Gas& gas = *model.physics->gas();
  std::vector<Row> states;
  Row flow = Row::Zero(mesh.dimension);
  for (const mesh::Cell& cell : mesh.cells) {
    states.push_back(model.physics->to_primitive(mesh::mean_field(mesh, cell)));
    flow += mesh::volume(mesh, cell) * gas.velocity(states.back());
  }
  std::vector<std::pair<int, double>> pending;  // With the pressure at their nose.
  const mesh::Neighbours neighbours = mesh::find_neighbours(mesh);
  for (int e = 0; e < mesh.size(); ++e) {
    for (int face = 0; face < mesh.faces() && gas.mach(states[e]) < still; ++face) {
      if (neighbours[e][face].exists()) continue;
      const int group = mesh.patch(mesh.cells[e].patch[face]).group;
      const Row normal = mesh::sample_face(mesh, {e, face}, 1).normal.row(0).normalized();
      if (model.conditions[group].kind == kernels::BoundaryKind::slip_wall &&
          normal.dot(flow.normalized()) > head_on)
        pending.emplace_back(e, gas.pressure(states[e]));
    }
  }
  std::vector<bool> within(mesh.size());
  while (!pending.empty()) {
    const auto [e, highest] = pending.back();
    pending.pop_back();
    if (within[e] || gas.pressure(states[e]) < sonic_pressure * highest) continue;
    within[e] = true;
    for (const mesh::Side other : neighbours[e]) {
      if (other.exists()) pending.emplace_back(other.cell, highest);
    }
  }
  return within;
}

}  // namespace

bool has_shear_layer(const dg::Physics& physics, const mesh::Mesh& mesh) {
  constexpr double same_pressure = 1.2;  // A ratio.
  const dg::Gas& gas = *physics.gas();
  const auto state = [&](int e) {
    return physics.to_primitive(mesh::mean_field(mesh, mesh.cells[e]));
  };
  const mesh::Neighbours neighbours = mesh::find_neighbours(mesh);
  for (int e = 0; e < mesh.size(); ++e) {
    const Row slow = state(e);
    if (mesh.cells[e].damping > 0 || !(gas.mach(slow) < 1)) continue;
    for (const mesh::Side other : neighbours[e]) {
      if (!other.exists()) continue;
      const Row fast = state(other.cell);
      if (gas.mach(fast) > gas.mach(slow) + least_shear &&
          std::abs(std::log(gas.pressure(fast) / gas.pressure(slow))) < std::log(same_pressure))
        return true;
    }
  }
  return false;
}

void damp_shear_layers(const dg::Model& model, mesh::Mesh& mesh) {
  const dg::Physics& physics = *model.physics;
  const std::vector<bool> at_nose = find_nose_layers(model, mesh);
  constexpr double gain = mesh::strong_damping / 2;
  const dg::Gas& gas = *physics.gas();
  for (int e = 0; e < mesh.size(); ++e) {
    mesh::Cell& cell = mesh.cells[e];
    const Matrix x = mesh::corners(mesh, cell);
    double circulation = 0, most = 0, slowest = HUGE_VAL, fastest = 0;
    for (int v = 0; v < 3; ++v) {
      const Row w = physics.to_primitive(cell.field.row(mesh.field_basis().vertex_node(v)));
      const Row across = x.row((v + 1) % 3) - x.row((v + 2) % 3);
      circulation += gas.velocity(w).dot(across);
      most += gas.velocity(w).norm() * across.norm();
      slowest = std::min(slowest, gas.mach(w));
      fastest = std::max(fastest, gas.mach(w));
    }
    if (at_nose[e] && fastest < slowest + 2 * least_shear) continue;
    if (slowest < 1 && most > 0)
      cell.damping = std::max(cell.damping, gain * std::abs(circulation) / most);
  }
}

}  // namespace rankine::adapt
