#include "post/stagnation.hpp"

#include <algorithm>

#include "mesh/geometry.hpp"
#include "mesh/support.hpp"
#include "post/sampling.hpp"

namespace rankine::post {
namespace {

/// Where the line through 0 along `direction` meets a face, or a little beyond its border: the line
/// often runs along the boundary of the domain.
std::optional<Row> meet_face(const Matrix& nodes, const Row& direction) {
  constexpr double slack = 1e-2;
  if (nodes.cols() == 3) {
    const mesh::Surface::Place place =
        mesh::Surface({nodes}).meet_piece(0, mesh::Vector3::Zero(), direction);
    return place.outside <= slack ? std::optional<Row>(place.position) : std::nullopt;
  }
  const basis::Lagrange& line = basis::lagrange(1, static_cast<int>(nodes.rows()) - 1);
  const Eigen::Vector2d across(direction[1], -direction[0]);
  const auto at = [&](double t) -> Row { return line.values(Matrix::Constant(1, 1, t)) * nodes; };
  double low = -slack, high = 1 + slack;
  if (at(low).dot(across) * at(high).dot(across) > 0) return std::nullopt;
  while (high - low > 1e-14) {
    const double middle = (low + high) / 2;
    (at(low).dot(across) * at(middle).dot(across) > 0 ? low : high) = middle;
  }
  return at(low);
}

}  // namespace

std::optional<Row> find_stagnation_point(const Setup& setup, const mesh::Mesh& mesh) {
  const std::vector<SurfacePoint> points =
      sample_walls(setup, mesh, mesh.dimension == 3 ? 25 : 200);
  double highest = 0, slowest = 0.25 * std::min(1.0, setup.freestream->mach);
  for (const SurfacePoint& point : points)
    highest = std::max(highest, setup.gas()->pressure(point.primitive));
  const double threshold =
      highest - (setup.viscous() ? 1e-3 : 0.1) * (highest - setup.freestream->pressure);
  if (setup.viscous() && highest < 0.9 * setup.gas()->pitot_pressure(setup.freestream->primitive))
    return std::nullopt;
  std::optional<Row> found;
  for (const SurfacePoint& point : points) {
    // On a no-slip wall the gas is still everywhere.
    if (setup.viscous() && setup.gas()->pressure(point.primitive) < highest) continue;
    if (setup.gas()->pressure(point.primitive) < threshold ||
        setup.mach(point.primitive) >= slowest)
      continue;
    slowest = setup.mach(point.primitive);
    found = point.position;
  }
  // Where a wall begins or ends on an axis of symmetry, that is the point.
  if (found && mesh.dimension == 3) {
    const Row near = setup.units.solver_position(*found);
    const int vertex = mesh::nearest_vertex(mesh, near);
    const Row corner = mesh::vertex_position(mesh, vertex);
    const bool on_axis =
        mesh::vertex_support(mesh, vertex).corner &&
        setup.mach(sample(setup, mesh, setup.units.position(corner))) < slowest + 0.1;
    return on_axis ? setup.units.position(corner) : *found;
  }
  for (size_t k = 0; found && k < points.size(); ++k) {
    const bool inner = k > 0 && k + 1 < points.size() && points[k - 1].group == points[k + 1].group;
    const bool closed = points.front().position.isApprox(points.back().position);
    if (!inner && !closed && setup.gas()->pressure(points[k].primitive) >= threshold &&
        setup.mach(points[k].primitive) < slowest + 0.01) {
      return points[k].position;
    }
  }
  return found;
}

std::optional<double> distance_to_faces(const mesh::Mesh& mesh,
                                        const std::vector<mesh::Side>& faces, const Row& origin,
                                        const Row& direction) {
  std::optional<double> nearest;
  for (const mesh::Side side : faces) {
    const Matrix nodes = mesh::face_nodes(mesh, mesh.cells[side.cell], side.face);
    const std::optional<Row> point = meet_face(nodes.rowwise() - origin, direction);
    const double distance = point ? point->dot(direction) : 0;
    if (distance > 0 && distance < nearest.value_or(HUGE_VAL)) nearest = distance;
  }
  return nearest;
}

}  // namespace rankine::post
