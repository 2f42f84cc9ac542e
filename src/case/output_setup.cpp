// read_outputs() of steps.hpp.
#include <algorithm>
#include <cmath>

#include "case/steps.hpp"

namespace rankine::cases {
namespace {

using Role = outputs::Request::Role;

dg::Formula depth_of(const Setup& setup) {
  if (setup.area.empty()) return dg::constant(1);
  std::vector<dg::Formula> position(setup.dimension);
  for (int c = 0; c < setup.dimension; ++c) {
    position[c] =
        dg::variable(c) * dg::constant(setup.units.length[c]) + dg::constant(setup.units.origin[c]);
  }
  return dg::substitute(setup.area, position) * dg::constant(setup.axisymmetric ? 2 * M_PI : 1);
}

void describe_outputs(Setup& setup) {
  outputs::Request& request = setup.request;
  for (size_t group = 0; group < setup.groups.size(); ++group) {
    const bool open = setup.model.conditions[group].kind != kernels::BoundaryKind::slip_wall;
    const bool wall = setup.has_walls() && post::is_wall(setup.condition_names[group]);
    request.roles.push_back(open ? Role::opening : wall ? Role::wall : Role::none);
  }
  request.axisymmetric = setup.axisymmetric;
  request.datum.depth = depth_of(setup);
  if (setup.has_walls()) request.datum.origin = setup.units.solver_position(setup.reference.origin);
  if (!setup.freestream) return;
  request.datum.pressure = setup.freestream->pressure / setup.units.stress();
  request.dynamic_pressure = setup.freestream->dynamic_pressure() / setup.units.stress();
  request.wind = setup.freestream->velocity.normalized();
}

}  // namespace

void read_outputs(const CaseFile& file, Setup& setup) {
  if (setup.steady_gas()) describe_outputs(setup);
  const std::vector<Role>& roles = setup.request.roles;
  const bool has_body = std::find(roles.begin(), roles.end(), Role::wall) != roles.end();
  if (!has_body) file.forbid("accuracy.relative", "only the walls of a steady gas have forces");
  if (!setup.settings.refines_unasked())
    file.forbid("accuracy.relative", "these settings keep the mesh from being refined");
  if (file["output.derivatives"].number != 0 && !(has_body && setup.freestream))
    file.forbid("output.derivatives", "coefficients need a wall and a free stream");
  setup.accuracy = {file["accuracy.relative"].number, file["accuracy.seconds"].number,
                    setup.settings.degree};
  if (!file["discretization.degree"].given && !file["discretization.geometry_degree"].given)
    setup.accuracy.most_degree = setup.dimension == 2 ? 4 : mesh::highest_degree_in_3d;
  if (setup.dimension < 3 || setup.viscous() || !has_body || !setup.settings.refines_unasked())
    return;
  // Only a tighter goal repays the tracking of weak shocks.
  constexpr double loose_accuracy = 2e-3;
  setup.settings.for_forces = setup.solid || setup.accuracy.relative >= loose_accuracy;
}

}  // namespace rankine::cases
