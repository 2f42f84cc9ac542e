#include "tracking/layers/first_guess.hpp"

#include "dg/diffusion.hpp"
#include "mesh/geometry.hpp"
#include "tracking/layers/no_slip_walls.hpp"

namespace rankine::tracking {
namespace {

/// The velocity rises as tanh(distance / δ), where δ over the walls' extent is the first of these
/// over the root of the Reynolds number, and at most the second.
constexpr double thickness = 1.5, most_thickness = 0.1;

}  // namespace

double wall_reynolds(const dg::Model& model, const mesh::Mesh& mesh) {
  double sum = 0;
  for (const mesh::Cell& cell : mesh.cells) {
    sum += dg::unit_reynolds(*model.physics->gas(), *model.transport,
                             model.physics->to_primitive(mesh::mean_field(mesh, cell)));
  }
  return sum / mesh.size() * NoSlipWalls(model, mesh).extent();
}

void guess_layers(const dg::Model& model, double reynolds, mesh::Mesh& mesh) {
  const NoSlipWalls walls(model, mesh);
  if (walls.faces().empty()) return;
  const dg::Gas& gas = *model.physics->gas();
  const double delta = walls.extent() * std::min(thickness / std::sqrt(reynolds), most_thickness);
  const Matrix to_places = mesh.geometry_basis().values(mesh.field_basis().nodes());
  for (mesh::Cell& cell : mesh.cells) {
    const Matrix places = to_places * cell.nodes;
    for (int k = 0; k < places.rows(); ++k) {
      const NoSlipWalls::Foot foot = walls.nearest(places.row(k));
      const dg::Condition& wall = model.conditions[walls.faces()[foot.face].group];
      const Row data = dg::evaluate(wall.data, foot.position);
      Row w = model.physics->to_primitive(cell.field.row(k));
      if (!(gas.pressure(w) > 0)) continue;
      // Crocco's relation, in p / ρ.
      const Row slip = gas.velocity(w) - gas.velocity(data);
      const double part = std::tanh(foot.distance / delta),
                   kinetic = (gas.gamma - 1) / (2 * gas.gamma) * slip.squaredNorm(),
                   total = gas.pressure(w) / w[0] + kinetic,
                   own = wall.contact == kernels::Contact::isothermal ? gas.pressure(data) / data[0]
                                                                      : total;
      w[0] = gas.pressure(w) / (own + part * (total - own) - part * part * kinetic);
      w.segment(1, slip.size()) -= (1 - part) * slip;
      cell.field.row(k) = model.physics->from_primitive(w);
    }
  }
}

}  // namespace rankine::tracking
