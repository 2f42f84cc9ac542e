#include "waves/rays.hpp"

#include <algorithm>
#include <cmath>

namespace rankine::waves {
namespace {

Point point_at(const Triangulation& mesh, int triangle, const Eigen::Vector3d& weights) {
  const std::array<int, 3>& v = mesh.cells[triangle].vertex;
  return weights[0] * mesh.at(v[0]) + weights[1] * mesh.at(v[1]) + weights[2] * mesh.at(v[2]);
}

double distance_to_triangle(const Triangulation& mesh, const Triangle& triangle,
                            const Point& point) {
  double least = HUGE_VAL;
  for (int k = 0; k < 3; ++k) {
    const Point offset = point - mesh.at(triangle.from(k)),
                edge = mesh.at(triangle.to(k)) - mesh.at(triangle.from(k));
    if (cross(edge, offset) >= 0) continue;
    const double part = std::clamp(offset.dot(edge) / edge.squaredNorm(), 0.0, 1.0);
    least = std::min(least, (offset - part * edge).squaredNorm());
  }
  return std::isinf(least) ? 0 : std::sqrt(least);
}

}  // namespace

Eigen::Vector3d weights_at(const Triangulation& mesh, const Place& place) {
  const Triangle& triangle = mesh.cells[place.triangle];
  Eigen::Vector3d weights;
  for (int k = 0; k < 3; ++k) {
    weights[k] = std::max(
        0.0, cross(mesh.at(triangle.from(k)) - place.x, mesh.at(triangle.to(k)) - place.x));
  }
  return weights / weights.sum();
}

State state_at(const Triangulation& mesh, const Place& place) {
  return interpolate(mesh, place, [&](int v) { return mesh.vertices[v].state; });
}

// The ray starts strictly inside its triangle, so that it leaves through exactly one edge.
Ray::Ray(const Triangulation& mesh, const Place& start, const Point& direction)
    : mesh_(mesh),
      origin_(point_at(mesh, start.triangle,
                       (weights_at(mesh, start).array() + 1e-6).matrix() / (1 + 3e-6))),
      direction_(direction),
      triangle_(start.triangle) {}

Crossing Ray::next() {
  const Triangle& triangle = mesh_.cells[triangle_];
  Crossing crossing{triangle_, 0, 0, 0, true};
  for (int k = 0; k < 3; ++k) {
    const Point a = mesh_.at(triangle.from(k)) - origin_, b = mesh_.at(triangle.to(k)) - origin_;
    const double right = cross(direction_, a), left = cross(direction_, b);
    if (!(right < 0 && left >= 0)) continue;
    const double part = right / (right - left);
    crossing = {triangle_, k, part, direction_.dot(a + part * (b - a)),
                triangle.neighbour[k] == none};
  }
  if (!crossing.on_boundary) triangle_ = triangle.neighbour[crossing.side];
  return crossing;
}

Walk walk(const Triangulation& mesh, const Place& start, const Point& goal) {
  const double distance = (goal - start.x).norm();
  if (!(distance > 0)) return {start, std::nullopt};
  Ray ray(mesh, start, (goal - start.x) / distance);
  for (;;) {
    const Crossing crossing = ray.next();
    if (crossing.distance >= distance) return {{crossing.triangle, goal}, std::nullopt};
    if (crossing.on_boundary) return {ray.place(crossing), crossing};
  }
}

Place centre_of(const Triangulation& mesh, int triangle) {
  return {triangle, point_at(mesh, triangle, Eigen::Vector3d::Constant(1.0 / 3))};
}

Place locate(const Triangulation& mesh, const Point& point, int hint) {
  const Walk direct = walk(mesh, centre_of(mesh, hint), point);
  if (!direct.blocked) return direct.place;
  Place best{hint, point};
  double least = HUGE_VAL;
  for (int t = 0; t < mesh.cell_count() && least > 0; ++t) {
    if (mesh.cells[t].removed()) continue;
    const double distance = distance_to_triangle(mesh, mesh.cells[t], point);
    if (distance >= least) continue;
    least = distance;
    best.triangle = t;
  }
  return best;
}

}  // namespace rankine::waves
