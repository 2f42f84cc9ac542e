#include "post/forces.hpp"

#include <algorithm>
#include <cmath>

#include "dg/diffusion.hpp"
#include "dg/wall_flux.hpp"
#include "mesh/geometry.hpp"
#include "post/sampling.hpp"
#include "tracking/circulation.hpp"

namespace rankine::post {
namespace {

int group_of(const mesh::Mesh& mesh, mesh::Side side) {
  return mesh.patch(mesh.cells[side.cell].patch[side.face]).group;
}

std::string name_of(const Setup& setup, const mesh::Mesh& mesh, mesh::Side side) {
  return setup.groups[group_of(mesh, side)].label();
}

/// A quadrature point of the boundary, in the solver's units.
struct BoundaryPoint {
  Row x, state, normal;
  double depth;  ///< Turns the length of the normal into the user's area.
  /// Of a viscous gas, times the area: the force on the boundary, and the heat into it.
  Row traction;
  double heat = 0;
};

std::vector<BoundaryPoint> list_points(const Setup& setup, const mesh::Mesh& mesh,
                                       mesh::Side side) {
  const mesh::FaceSamples samples =
      mesh::sample_face(mesh, side, 3 * mesh.degree + (mesh.dimension - 1) * mesh.order);
  const Matrix states = mesh.field_basis().values(samples.reference) * mesh.cells[side.cell].field;
  std::vector<BoundaryPoint> points;
  for (int q = 0; q < states.rows(); ++q) {
    const Row x = setup.units.position(samples.position.row(q));
    const double depth =
        setup.axisymmetric || setup.area.empty() ? setup.sweep(x) : dg::evaluate(setup.area, x);
    points.push_back({samples.position.row(q), states.row(q), samples.normal.row(q),
                      depth * std::pow(setup.units.length[0], mesh.dimension - 1),
                      Row::Zero(mesh.dimension)});
  }
  if (!setup.viscous()) return points;
  const dg::WallFlux flux = dg::measure_wall_flux(setup.model, mesh, side, samples.reference);
  for (int q = 0; q < states.rows(); ++q) {
    points[q].traction = points[q].normal.norm() * flux.traction.row(q);
    points[q].heat = points[q].normal.norm() * flux.heat[q];
  }
  return points;
}

/// The force, the moment and the heat on a face. `stress` gives a normal one from the primitive
/// state, and the viscous terms count `viscous` times.
Row push_on(const Setup& setup, const mesh::Mesh& mesh, mesh::Side side,
            const std::function<double(const Row&)>& stress, double viscous = 0) {
  const int d = mesh.dimension;
  Row load = Row::Zero(d + 2);
  for (const BoundaryPoint& point : list_points(setup, mesh, side)) {
    const double unit = viscous * setup.units.stress() * point.depth;
    const Row force =
        stress(setup.primitive(point.state)) * point.depth * point.normal + unit * point.traction;
    const Row arm = setup.units.position(point.x) - setup.reference.origin;
    load.head(d) += force;
    load[d] += arm[1] * force[0] - arm[0] * force[1];
    load[d + 1] += unit * setup.units.speed * point.heat;
  }
  // All else cancels around the axis.
  if (setup.axisymmetric) load.segment(1, 2) << 0, -setup.reference.origin[1] * load[0];
  return load;
}

Row load_on(const Setup& setup, const mesh::Mesh& mesh, mesh::Side side) {
  const double ambient = setup.freestream ? setup.freestream->pressure : 0;
  return push_on(
      setup, mesh, side, [&](const Row& w) { return setup.gas()->pressure(w) - ambient; }, 1);
}

using Sums = std::map<std::string, Row>;

void add(Sums& sums, const std::string& name, const Row& term) {
  sums.emplace(name, Row::Zero(term.size())).first->second += term;
}

Loads to_loads(const Sums& sums) {
  Loads loads;
  for (const auto& [name, sum] : sums)
    loads[name] = {sum.head(sum.size() - 2), sum[sum.size() - 2], sum[sum.size() - 1]};
  return loads;
}

Row wind_of(const Setup& setup) { return setup.freestream->velocity.normalized(); }

bool is_base(const Setup& setup, const driver::Result& result, mesh::Side side) {
  constexpr double square = 0.85, grazing = 0.05;  // Cosines between the stream and the normal.
  if (!setup.freestream) return false;
  const mesh::Mesh& mesh = result.mesh;
  const mesh::Patch& patch = mesh.patch(mesh.cells[side.cell].patch[side.face]);
  const double facing =
      -mesh::sample_face(mesh, side, 1).normal.colwise().sum().normalized().dot(wind_of(setup));
  const bool flat = mesh.dimension == 2 ? patch.curve.straight() : patch.surface.flat();
  return (flat && facing > square) || (facing > grazing && result.in_wake(side.cell));
}

}  // namespace

Forebody measure_forebody(const Setup& setup, const driver::Result& result) {
  Forebody forebody;
  Sums sums;
  for (const mesh::Side side : wall_faces(setup, result.mesh)) {
    const bool base = is_base(setup, result, side);
    add(sums, name_of(setup, result.mesh, side),
        (base ? 0 : 1) * load_on(setup, result.mesh, side));
    if (!base) continue;
    forebody.base_place = mesh::sample_face(result.mesh, side, 1).position.row(0);
    forebody.base_area -= push_on(setup, result.mesh, side, [](const Row&) { return 1; })
                              .head(setup.dimension)
                              .dot(wind_of(setup));
  }
  forebody.loads = to_loads(sums);
  return forebody;
}

Loads measure_loads(const Setup& setup, const mesh::Mesh& mesh) {
  Sums sums;
  for (const mesh::Side side : wall_faces(setup, mesh))
    add(sums, name_of(setup, mesh, side), load_on(setup, mesh, side));
  return to_loads(sums);
}

// Forces converge twice as fast as the solution, hence the square of the ratio. At a sharp edge
// both degrees have the same error, so each face adds a part of its local error in the momentum
// flux. That part is about the least that holds the errors of fans, cones and diamonds in the
// trials. A tip sends its error along the wall, so no face counts for less than a part of the
// wall's mean.
Loads load_error_bars(const Setup& setup, const driver::Result& result,
                      const driver::OtherDegree& other, bool with_bases) {
  constexpr double local_part = 0.45, carried_part = 0.4;
  constexpr double rounding = 1e-10;  // A local error that the tolerance on r leaves.
  const mesh::Mesh& mesh = result.mesh;
  const auto momentum_flux = [&](const Row& w) {
    return setup.gas()->pressure(w) + w[0] * setup.gas()->velocity(w).squaredNorm();
  };
  const auto error_at = [&](mesh::Side side) {
    return result.local_error[side.cell] / mesh.cells[side.cell].residual_weight();
  };
  const std::vector<mesh::Side> faces = wall_faces(setup, mesh);
  std::map<std::string, std::pair<double, int>> sums;
  for (const mesh::Side side : faces) {
    auto& [sum, count] = sums[name_of(setup, mesh, side)];
    sum += error_at(side);
    ++count;
  }
  Sums differences, bars;
  for (const mesh::Side side : faces) {
    const std::string name = name_of(setup, mesh, side);
    for (Sums* own : {&differences, &bars}) add(*own, name, Row::Zero(mesh.dimension + 2));
    const bool base = is_base(setup, result, side);
    if (base && !with_bases) continue;
    if (base && (result.in_wake(side.cell) || !setup.viscous())) {
      // Its true pressure may be anything from a vacuum to the free stream's.
      const double ambient = setup.freestream->pressure,
                   range = std::min(ambient, setup.freestream->dynamic_pressure());
      add(bars, name, push_on(setup, mesh, side, [&](const Row& w) {
                        const double excess = setup.gas()->pressure(w) - ambient;
                        return std::max(std::abs(excess), std::abs(excess + range));
                      }).cwiseAbs());
      continue;
    }
    if (other.shared_error > 0)
      add(bars, name, other.shared_error * load_on(setup, mesh, side).cwiseAbs());
    const double error =
        std::max(error_at(side), carried_part * sums[name].first / sums[name].second);
    add(differences, name, load_on(setup, mesh, side) - load_on(setup, other.mesh, side));
    Row scale = push_on(setup, mesh, side, momentum_flux).cwiseAbs();
    // The face's force may also act anywhere on it.
    if (!setup.axisymmetric) {
      scale[mesh.dimension] += scale.head(mesh.dimension).norm() * setup.units.length[0] *
                               mesh::target_size(mesh.cells[side.cell]) / 2;
    }
    add(bars, name, (local_part * error + rounding) * scale);
  }
  for (auto& [name, bar] : bars)
    bar +=
        (setup.viscous() ? other.ratio : other.ratio * other.ratio) * differences[name].cwiseAbs();
  return to_loads(bars);
}

Coefficients to_coefficients(const Setup& setup, const Loads& loads, bool error_bars) {
  if (loads.empty() || !setup.freestream) return {};
  const double unit = setup.freestream->dynamic_pressure() * setup.reference.area;
  mesh::Vector3 force = mesh::Vector3::Zero();
  double moment = 0;
  for (const auto& [wall, load] : loads) {
    force.head(setup.dimension) += load.force / unit;
    moment += load.moment / (unit * setup.reference.length);
  }
  Row wind = Row::Zero(3);
  wind.head(setup.dimension) = setup.freestream->velocity.normalized();
  const auto along = [&](double x, double y, double z) {
    const mesh::Vector3 parts = force.cwiseProduct(mesh::Vector3(x, y, z));
    return error_bars ? parts.cwiseAbs().sum() : parts.sum();
  };
  const double level = wind.head(2).norm();  // The cosine of the sideslip.
  const Row heading = wind.head(2) / level;
  Coefficients result = {{"lift", along(-heading[1], heading[0], 0)},
                         {"drag", along(wind[0], wind[1], wind[2])},
                         {"moment", moment}};
  if (setup.dimension == 3)
    result.emplace_back("side", along(-wind[2] * heading[0], -wind[2] * heading[1], level));
  return result;
}

// The fluxes are the scheme's own, so that those of a closed domain add up to zero.
std::map<std::string, Flow> measure_flows(const Setup& setup, const mesh::Mesh& mesh,
                                          double circulation) {
  const dg::Model model =
      setup.settings.vortex ? tracking::with_vortex(setup.model, mesh, circulation) : setup.model;
  const int d = mesh.dimension;
  Sums sums;  // The fluxes of mass and momentum, the weight, and the weighted total pressure.
  for (int e = 0; e < mesh.size(); ++e) {
    for (int face = 0; face < mesh.faces(); ++face) {
      if (mesh.cells[e].patch[face] == mesh::interior) continue;
      const dg::Condition& condition = model.conditions[group_of(mesh, {e, face})];
      if (condition.kind == kernels::BoundaryKind::slip_wall) continue;
      for (const BoundaryPoint& point : list_points(setup, mesh, {e, face})) {
        Row flux =
            model.physics->boundary_flux(dg::boundary_kind(model, mesh, {e, face}), point.state,
                                         dg::evaluate(condition.data, point.x), point.normal);
        flux.segment(1, d) += point.traction;
        flux = point.depth * setup.units.speed * flux.cwiseProduct(setup.units.conserved);
        // Where nothing crosses, as along a stream, the mean is by area.
        const double weight =
            std::abs(flux[0]) + 1e-12 * flux.segment(1, d).norm() / setup.units.speed;
        Row term(d + 3);
        term << flux.head(d + 1), weight,
            weight * setup.gas()->total_pressure(setup.primitive(point.state));
        if (setup.axisymmetric) term[2] = 0;
        add(sums, name_of(setup, mesh, {e, face}), term);
      }
    }
  }
  std::map<std::string, Flow> flows;
  for (const auto& [name, sum] : sums)
    flows[name] = {sum[0], sum.segment(1, d), sum[d + 2] / sum[d + 1]};
  return flows;
}

}  // namespace rankine::post
