#include "waves/wake.hpp"

#include <algorithm>

namespace rankine::waves {
namespace {

/// Spent gas has under this part of the pitot pressure that it came in with.
constexpr double spent = 0.3;
/// The wake reaches this far from dead gas, over the edge of a square or cube of that gas, and
/// upstream of it this part of that.
constexpr double reach = 1.2, reach_upstream = 0.25;

/// Over the user's size. A smaller bubble is what the scheme leaves behind a sharp edge.
constexpr double smallest = 0.15;

std::vector<Wake::Parcel> list_parcels(const Triangulation& mesh) {
  std::vector<Wake::Parcel> parcels;
  parcels.reserve(mesh.vertices.size());
  for (const Vertex& vertex : mesh.vertices)
    parcels.push_back({vertex.x.transpose(), vertex.state.transpose(), 0, vertex.given_size});
  for (const Triangle& triangle : mesh.triangles) {
    for (const int v : triangle.vertex) parcels[v].volume += mesh.area(triangle) / 3;
  }
  return parcels;
}

}  // namespace

Wake::Wake(const Gas& gas, const Triangulation& mesh)
    : Wake(dg::Gas{gas.gamma, gas.unsteady}, list_parcels(mesh)) {}

Wake::Wake(const dg::Gas& gas, const std::vector<Parcel>& parcels) {
  if (gas.unsteady) return;
  flow_.setZero(parcels[0].x.size());
  for (const Parcel& parcel : parcels) flow_ += dg::Gas::velocity(parcel.state);
  flow_.normalize();
  const Row& supply = std::min_element(parcels.begin(), parcels.end(), [&](auto& a, auto& b) {
                        return flow_.dot(a.x - b.x) < 0;
                      })->state;
  double volume = 0, size = HUGE_VAL;
  for (const Parcel& parcel : parcels) {
    const Row& w = parcel.state;
    // A shock in a nozzle may spend the gas too, but does not turn it back.
    const bool dead = gas.mach(w) < 1 &&
                      gas.pitot_pressure(w) < spent * gas.pitot_pressure(supply) &&
                      (gas.mach(supply) > 1 || dg::Gas::velocity(w).dot(flow_) < 0);
    if (!dead) continue;
    dead_.emplace_back(parcel.x);
    volume += parcel.volume;
    size = std::min(size, parcel.given_size);
  }
  radius_ = reach * (flow_.size() == 2 ? std::sqrt(volume) : std::cbrt(volume));
  if (radius_ < smallest * size) dead_.clear();
}

bool Wake::contains(const mesh::Point& point) const {
  return std::any_of(dead_.begin(), dead_.end(), [&](const mesh::Point& x) {
    return (point - x).norm() < radius_ && (point - x).dot(flow_) > -reach_upstream * radius_;
  });
}

}  // namespace rankine::waves
