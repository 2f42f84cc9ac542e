#include "outputs/probes.hpp"

#include <numeric>

#include "tracking/layers/no_slip_walls.hpp"

namespace rankine::outputs {
namespace {

/// The faces that a point lies on, or as good as.
std::vector<dg::Spot> find_on_walls(const tracking::NoSlipWalls& walls, const mesh::Mesh& mesh,
                                    const Row& point) {
  constexpr double slack = 0.01;  // Of the face's size. It allows for coordinates of a few digits.
  const tracking::NoSlipWalls::Foot nearest = walls.nearest(point);
  std::vector<dg::Spot> spots;
  if (nearest.face < 0 || nearest.distance > slack * walls.faces()[nearest.face].radius) return {};
  for (size_t f = 0; f < walls.faces().size(); ++f) {
    const tracking::NoSlipWalls::Face& face = walls.faces()[f];
    if ((nearest.position - face.centre).norm() > face.radius + 1e-9) continue;
    const tracking::NoSlipWalls::Foot foot = walls.project(static_cast<int>(f), nearest.position);
    if (foot.distance > 1e-5 * face.radius + 1e-12) continue;
    spots.push_back({face.side, basis::points_on_face(mesh.dimension, face.side.face,
                                                      foot.weights.tail(mesh.dimension - 1))});
  }
  return spots;
}

}  // namespace

std::vector<mesh::Side> Probe::faces() const {
  std::vector<mesh::Side> sides;
  sides.reserve(spots.size());
  for (const dg::Spot& spot : spots) sides.push_back(spot.side);
  return sides;
}

std::vector<int> Probe::quantities(int dimension) {
  std::vector<int> list(dimension + 1, gauge::heat);
  std::iota(list.begin(), list.end() - 1, gauge::force);
  return list;
}

std::vector<Probe> read_probes(const Request& request, const dg::Model& model,
                               const mesh::Mesh& mesh) {
  if (!model.transport || request.probes.empty()) return {};
  const tracking::NoSlipWalls walls(model, mesh, true);
  std::vector<Probe> probes;
  for (int k = 0; k < static_cast<int>(request.probes.size()); ++k) {
    const std::vector<dg::Spot> spots = find_on_walls(walls, mesh, request.probes[k]);
    if (!spots.empty())
      probes.push_back({k, spots, dg::read_wall_point(model, mesh, spots).values.colwise().sum()});
  }
  return probes;
}

}  // namespace rankine::outputs
