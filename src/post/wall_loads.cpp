#include "post/wall_loads.hpp"

#include "dg/wall_flux.hpp"
#include "mesh/geometry.hpp"
#include "tracking/layers/no_slip_walls.hpp"

namespace rankine::post {

bool is_no_slip(const Setup& setup, const mesh::Mesh& mesh, mesh::Side side) {
  const int group = mesh.patch(mesh.cells[side.cell].patch[side.face]).group;
  return kernels::is_no_slip(setup.model.conditions[group].contact);
}

std::vector<WallLoad> measure_wall_loads(const Setup& setup, const mesh::Mesh& mesh,
                                         mesh::Side side, const Matrix& points) {
  std::vector<WallLoad> loads(points.rows(), {0, Row::Zero(mesh.dimension)});
  if (!is_no_slip(setup, mesh, side)) return loads;
  const mesh::Cell& cell = mesh.cells[side.cell];
  const dg::Condition& wall = setup.model.conditions[mesh.patch(cell.patch[side.face]).group];
  const Matrix fluxes = dg::project_wall_loads(setup.model, mesh, side, points);
  const Matrix places = mesh.geometry_basis().values(points) * cell.nodes;
  for (int q = 0; q < points.rows(); ++q) {
    WallLoad& load = loads[q];
    load.shear = setup.units.stress() * fluxes.row(q).head(mesh.dimension);
    load.heat_flux = setup.units.stress() * setup.units.speed * fluxes(q, mesh.dimension);
    if (!setup.freestream) continue;
    const Row &stream = setup.freestream->primitive, &wind = setup.freestream->velocity;
    load.skin_friction = std::copysign(load.shear.norm(), load.shear.dot(wind)) /
                         setup.freestream->dynamic_pressure();
    if (wall.contact != kernels::Contact::isothermal) continue;
    Row own = dg::evaluate(wall.data, places.row(q)).cwiseProduct(setup.units.primitive);
    own.segment(1, mesh.dimension).setZero();
    const double total = setup.gas()->total_enthalpy(stream),
                 drop = total - setup.gas()->total_enthalpy(own);
    if (std::abs(drop) > 1e-9 * total)
      load.stanton = load.heat_flux / (stream[0] * wind.norm() * drop);
  }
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

std::vector<WallPlace> find_on_walls(const Setup& setup, const mesh::Mesh& mesh, const Row& point) {
  constexpr double slack = 0.01;  // Of the face's size. It allows for coordinates of a few digits.
  const tracking::NoSlipWalls walls(setup.model, mesh, true);
  const Row x = setup.units.solver_position(point);
  const tracking::NoSlipWalls::Foot nearest = walls.nearest(x);
  std::vector<WallPlace> places;
  if (nearest.face < 0 || nearest.distance > slack * walls.faces()[nearest.face].radius) return {};
  for (size_t f = 0; f < walls.faces().size(); ++f) {
    const tracking::NoSlipWalls::Face& face = walls.faces()[f];
    if ((nearest.position - face.centre).norm() > face.radius + 1e-9) continue;
    const tracking::NoSlipWalls::Foot foot = walls.project(static_cast<int>(f), nearest.position);
    if (foot.distance > 1e-5 * face.radius + 1e-12) continue;
    places.push_back({face.side, basis::points_on_face(mesh.dimension, face.side.face,
                                                       foot.weights.tail(mesh.dimension - 1))});
  }
  return places;
}

WallLoad mean_of(const std::vector<WallLoad>& loads) {
  WallLoad mean{0, Row::Zero(loads[0].shear.size())};
  const double part = 1.0 / static_cast<double>(loads.size());
  for (const WallLoad& load : loads) {
    mean.heat_flux += part * load.heat_flux;
    mean.shear += part * load.shear;
    mean.stanton += part * load.stanton;
    mean.skin_friction += part * load.skin_friction;
  }
  return mean;
}

}  // namespace rankine::post
