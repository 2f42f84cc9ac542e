#include "adapt/shear.hpp"

#include <algorithm>

#include "mesh/geometry.hpp"

namespace rankine::adapt {

bool has_shear_layer(const dg::Physics& physics, const mesh::Mesh& mesh) {
  constexpr double same_pressure = 1.2, least_shear = 0.5;  // A ratio, and a change in Mach number.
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

void damp_shear_layers(const dg::Physics& physics, mesh::Mesh& mesh) {
  constexpr double gain = mesh::strong_damping / 2;
  const dg::Gas& gas = *physics.gas();
  for (mesh::Cell& cell : mesh.cells) {
    const Matrix x = mesh::corners(mesh, cell);
    double circulation = 0, most = 0, slowest = HUGE_VAL;
    for (int v = 0; v < 3; ++v) {
      const Row w = physics.to_primitive(cell.field.row(mesh.field_basis().vertex_node(v)));
      const Row across = x.row((v + 1) % 3) - x.row((v + 2) % 3);
      circulation += gas.velocity(w).dot(across);
      most += gas.velocity(w).norm() * across.norm();
      slowest = std::min(slowest, gas.mach(w));
    }
    if (slowest < 1 && most > 0)
      cell.damping = std::max(cell.damping, gain * std::abs(circulation) / most);
  }
}

}  // namespace rankine::adapt
