#include "post/wall_loads.hpp"

#include "dg/wall_flux.hpp"
#include "mesh/geometry.hpp"

namespace rankine::post {
namespace {

/// `fluxes` are the shear and then the heat flux, in the solver's units.
WallLoad to_wall_load(const Setup& setup, const mesh::Mesh& mesh, const dg::Spot& spot,
                      const Row& fluxes) {
  const int d = mesh.dimension;
  WallLoad load{setup.units.stress() * setup.units.speed * fluxes[d],
                setup.units.stress() * fluxes.head(d)};
  if (!setup.freestream) return load;
  const Row &stream = setup.freestream->primitive, &wind = setup.freestream->velocity;
  load.skin_friction =
      std::copysign(load.shear.norm(), load.shear.dot(wind)) / setup.freestream->dynamic_pressure();
  const mesh::Cell& cell = mesh.cells[spot.side.cell];
  const dg::Condition& wall = setup.model.conditions[mesh.patch(cell.patch[spot.side.face]).group];
  if (wall.contact != kernels::Contact::isothermal) return load;
  Row own = dg::evaluate(wall.data, mesh.geometry_basis().values(spot.reference) * cell.nodes)
                .cwiseProduct(setup.units.primitive);
  own.segment(1, d).setZero();
  const double total = setup.gas()->total_enthalpy(stream),
               drop = total - setup.gas()->total_enthalpy(own);
  if (std::abs(drop) > 1e-9 * total)
    load.stanton = load.heat_flux / (stream[0] * wind.norm() * drop);
  return load;
}

}  // namespace

bool is_no_slip(const Setup& setup, const mesh::Mesh& mesh, mesh::Side side) {
  const int group = mesh.patch(mesh.cells[side.cell].patch[side.face]).group;
  return kernels::is_no_slip(setup.model.conditions[group].contact);
}

std::vector<WallLoad> measure_wall_loads(const Setup& setup, const mesh::Mesh& mesh,
                                         mesh::Side side, const Matrix& points) {
  std::vector<WallLoad> loads(points.rows(), {0, Row::Zero(mesh.dimension)});
  if (!is_no_slip(setup, mesh, side)) return loads;
  const Matrix fluxes = dg::project_wall_loads(setup.model, mesh, side, points);
  for (int q = 0; q < points.rows(); ++q)
    loads[q] = to_wall_load(setup, mesh, {side, points.row(q)}, fluxes.row(q));
  return loads;
}

WallLoad wall_load_bar(const Setup& setup, const mesh::Mesh& mesh,
                       const outputs::Estimate& estimate, mesh::Side side) {
  const int d = mesh.dimension;
  const Matrix lattice =
      basis::points_on_face(d, side.face, basis::lagrange(d - 1, mesh.degree + 2).nodes());
  const std::vector<WallLoad> own = measure_wall_loads(setup, mesh, side, lattice),
                              far = measure_wall_loads(setup, estimate.other, side, lattice);
  WallLoad bar{0, Row::Zero(d)};
  for (size_t q = 0; q < own.size(); ++q) {
    const auto error = [&](double value, double other) { return estimate.bar(value, other); };
    bar.heat_flux = std::max(bar.heat_flux, error(own[q].heat_flux, far[q].heat_flux));
    bar.stanton = std::max(bar.stanton, error(own[q].stanton, far[q].stanton));
    bar.shear = bar.shear.cwiseMax(own[q].shear.binaryExpr(far[q].shear, error));
  }
  if (setup.freestream) bar.skin_friction = bar.shear.norm() / setup.freestream->dynamic_pressure();
  return bar;
}

WallLoad load_at(const Setup& setup, const mesh::Mesh& mesh, const outputs::Probe& probe) {
  return to_wall_load(setup, mesh, probe.spots[0],
                      probe.fluxes(outputs::Probe::quantities(mesh.dimension)));
}

WallLoad bar_at(const Setup& setup, const mesh::Mesh& mesh, const outputs::Estimate& estimate,
                outputs::Probe probe) {
  for (const int quantity : outputs::Probe::quantities(mesh.dimension)) {
    probe.fluxes[quantity] =
        estimate.probes.at(probe.number).bar(Row::Unit(dg::gauge::quantities, quantity));
  }
  WallLoad bar = load_at(setup, mesh, probe);
  bar.stanton = std::abs(bar.stanton);
  bar.skin_friction = std::abs(bar.skin_friction);
  return bar;
}

}  // namespace rankine::post
