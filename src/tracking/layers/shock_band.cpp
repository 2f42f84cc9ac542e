#include "tracking/layers/shock_band.hpp"

#include <Eigen/Cholesky>

#include "dg/diffusion.hpp"
#include "tracking/layers/no_slip_walls.hpp"

namespace rankine::tracking {
namespace {

using waves::Point, waves::Ridge, waves::Station;

/// Under this Reynolds number on the walls' extent, a mesh can resolve a shock's own thickness.
constexpr double thin_shock = 500;
/// The cosine between the stream and the way from a bow shock's apex to the wall.
constexpr double ahead = 0.9;
/// Over the stand-off: μ / (ρ U) of the stream, and the band's depth.
constexpr double thickness = 0.03, depth = 0.6;
/// Over the way from the apex to where the gas behind the shock is sonic.
constexpr double reach = 2;

struct Apex {
  const Ridge* shock = nullptr;
  const Station* station = nullptr;
  double stand_off = HUGE_VAL;
};

bool is_normal(const dg::Gas& gas, const Station& station) {
  return station.node == waves::none && gas.mach(station.high.transpose()) < 1;
}

Point stream_at(const Station& station) { return station.low.segment<2>(1).normalized(); }

Apex find_apex(const dg::Model& model, const NoSlipWalls& walls, const waves::Graph& graph) {
  const dg::Gas& gas = *model.physics->gas();
  Apex apex;
  for (const Ridge& wave : graph.waves) {
    for (const Station& station : wave.stations) {
      if (wave.kind != waves::WaveKind::shock || !is_normal(gas, station) ||
          dg::unit_reynolds(gas, *model.transport, station.low.transpose()) * walls.extent() <=
              thin_shock)
        continue;
      const Point way =
          walls.nearest(station.place.x.transpose()).position.transpose() - station.place.x;
      if (way.dot(stream_at(station)) > ahead * way.norm() && way.norm() < apex.stand_off)
        apex = {&wave, &station, way.norm()};
    }
  }
  return apex;
}

}  // namespace

kernels::ShockBand fit_shock_band(const dg::Model& model, const mesh::Mesh& mesh,
                                  const waves::Graph& graph) {
  const Apex apex = find_apex(model, NoSlipWalls(model, mesh), graph);
  if (apex.shock == nullptr) return {};
  const Point stream = stream_at(*apex.station);
  // A parabola by least squares, in units of the stand-off. It stays straight for want of points.
  Eigen::Matrix3d squares = 1e-6 * Eigen::Matrix3d::Identity();
  Eigen::Vector3d sums = Eigen::Vector3d::Zero();
  double sonic = 1;
  for (const Station& station : apex.shock->stations) {
    if (!is_normal(*model.physics->gas(), station)) continue;
    const Point offset = (station.place.x - apex.station->place.x) / apex.stand_off;
    const double left = waves::cross(stream, offset);
    const Eigen::Vector3d powers(1, left, left * left);
    squares += powers * powers.transpose();
    sums += powers * offset.dot(stream);
    sonic = std::max(sonic, std::abs(left));
  }
  const Eigen::Vector3d fit = squares.llt().solve(sums);
  const Point place = apex.station->place.x + fit[0] * apex.stand_off * stream;
  const waves::State& w = apex.station->low;
  return {thickness * apex.stand_off * w[0] * w.segment<2>(1).norm(),
          {place[0], place[1]},
          {stream[0], stream[1]},
          fit[1],
          fit[2] / apex.stand_off,
          depth * apex.stand_off,
          reach * sonic * apex.stand_off};
}

}  // namespace rankine::tracking
