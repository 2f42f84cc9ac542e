#include "waves/wake.hpp"

#include <algorithm>

namespace rankine::waves {
namespace {

/// Spent gas has under this part of the pitot pressure that it came in with.
constexpr double spent = 0.3;
/// The wake reaches this far from dead gas, over the root of that gas's area, and upstream of
/// it this part of that.
constexpr double reach = 1.2, reach_upstream = 0.25;

/// Over the user's size. A smaller bubble is what the scheme leaves behind a sharp edge.
constexpr double smallest = 0.15;

}  // namespace

Wake::Wake(const Gas& gas, const Triangulation& mesh) {
  if (gas.unsteady) return;
  for (const Vertex& vertex : mesh.vertices) flow_ += gas.transport(vertex.state);
  flow_.normalize();
  const auto pitot = [&](const State& w) {
    return dg::Gas{gas.gamma}.pitot_pressure(w.transpose());
  };
  const State supply =
      std::min_element(mesh.vertices.begin(), mesh.vertices.end(), [&](auto& a, auto& b) {
        return flow_.dot(a.x - b.x) < 0;
      })->state;
  // A shock in a nozzle may spend the gas too, but does not turn it back.
  const auto is_dead = [&](int v) {
    const State& w = mesh.vertices[v].state;
    return gas.mach(w) < 1 && pitot(w) < spent * pitot(supply) &&
           (gas.mach(supply) > 1 || gas.transport(w).dot(flow_) < 0);
  };
  for (int v = 0; v < mesh.vertex_count(); ++v) {
    if (is_dead(v)) dead_.push_back(mesh.at(v));
  }
  double area = 0;
  for (const Triangle& triangle : mesh.triangles) {
    for (const int v : triangle.vertex) area += is_dead(v) ? mesh.area(triangle) / 3 : 0;
  }
  radius_ = reach * std::sqrt(area);
  double size = HUGE_VAL;
  for (int v = 0; v < mesh.vertex_count(); ++v) {
    if (is_dead(v)) size = std::min(size, mesh.vertices[v].given_size);
  }
  if (radius_ < smallest * size) dead_.clear();
}

bool Wake::contains(const Point& point) const {
  return std::any_of(dead_.begin(), dead_.end(), [&](const Point& x) {
    return (point - x).norm() < radius_ && (point - x).dot(flow_) > -reach_upstream * radius_;
  });
}

}  // namespace rankine::waves
