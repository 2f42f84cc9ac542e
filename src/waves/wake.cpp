#include "waves/wake.hpp"

#include <algorithm>

namespace rankine::waves {
namespace {

/// Spent gas has under this part of the stream's pitot pressure. In a subsonic stream, it has under
/// this part of its dynamic pressure, and flows backward too.
constexpr double spent = 0.3;
/// Gas that has mixed with it has a total pressure under this part, which no shock would leave.
constexpr double mixed = 0.7;
/// A wall faces downstream if its normal has this cosine to the flow.
constexpr double facing = 0.3;
/// The surroundings reach this far from dead gas, over the edge of a square or cube of that gas,
/// and upstream of it this part of that.
constexpr double reach = 1.2, reach_upstream = 0.25;
/// Over the user's size. A smaller bubble is what the scheme leaves behind a sharp edge.
constexpr double smallest = 0.15;
/// A base faces downstream with this cosine. The gas on it may be all but gone, with under this
/// part of the stream's pitot pressure, and is then dead however fast it is.
constexpr double blunt = 0.85, gone = 0.02;
/// Behind a supersonic shoulder a cell may be a hundred times thinner than the next, and only one
/// that is all but constant stays positive. A subsonic wake is felt upstream, and is spared that.
constexpr double supersonic_damping = 30, subsonic_damping = 1.5 * mesh::strong_damping;
/// A cell at its edge has this ratio of densities. Its damping gives its faces a slight penalty, or
/// the optimizer would make a slip line of them, and the wake would drain.
constexpr double steep = 1.5, edge_damping = 1.5 * mesh::light_damping;

/// The gas about a vertex.
struct Parcel {
  Row x, state;  ///< The state is primitive.
  double volume, given_size;
  Row wall = {};        ///< The normal into a wall that it lies on, or empty.
  bool enters = false;  ///< Whether it lies on a boundary that brings a state.
};

template <int D>
std::vector<Parcel> list_parcels(const dg::Model& model, const std::vector<int>& groups,
                                 const remeshing::Simplices<D>& mesh) {
  std::vector<Parcel> parcels;
  parcels.reserve(mesh.vertices.size());
  for (const auto& vertex : mesh.vertices)
    parcels.push_back({vertex.x.transpose(), vertex.state.transpose(), 0, vertex.given_size});
  for (const auto& cell : mesh.cells) {
    for (const int v : cell.vertex) parcels[v].volume += mesh.volume(cell.vertex) / (D + 1);
  }
  for (const auto& facet : mesh.facets) {
    const kernels::BoundaryKind kind = model.conditions[groups[facet.surface]].kind;
    const Row normal = mesh.normal(facet.vertex).transpose();
    for (const int v : facet.vertex) {
      Parcel& parcel = parcels[v];
      if (kind == kernels::BoundaryKind::slip_wall) {
        parcel.wall = normal.normalized();
      } else if (kind != kernels::BoundaryKind::outflow) {
        parcel.enters =
            parcel.enters || model.physics->gas()->crossing_rate(parcel.state, normal) < 0;
      }
    }
  }
  return parcels;
}

}  // namespace

template <int D>
Wake::Wake(const dg::Model& model, const std::vector<int>& groups,
           const remeshing::Simplices<D>& mesh)
    : gas_{model.physics->gas()->layout, model.physics->gas()->gamma,
           model.physics->gas()->unsteady} {
  const dg::Gas& gas = gas_;
  if (gas.unsteady) return;
  const std::vector<Parcel> parcels = list_parcels(model, groups, mesh);
  flow_.setZero(parcels[0].x.size());
  for (const Parcel& parcel : parcels)
    flow_ += parcel.volume * parcel.state[0] * gas.velocity(parcel.state);
  flow_.normalize();
  // The stream is the gas that enters furthest upstream.
  const Row& stream = std::min_element(parcels.begin(), parcels.end(), [&](auto& a, auto& b) {
                        return a.enters != b.enters ? a.enters : flow_.dot(a.x - b.x) < 0;
                      })->state;
  supersonic_ = gas.mach(stream) > 1;
  const double still = supersonic_ ? 0 : gas.pressure(stream),
               bound = still + spent * (gas.pitot_pressure(stream) - still);
  most_pressure_ = still + mixed * (gas.pitot_pressure(stream) - still);
  const auto is_gone = [&](const Row& w) {
    return supersonic_ && gas.pitot_pressure(w) < gone * gas.pitot_pressure(stream);
  };
  const bool empties = std::any_of(parcels.begin(), parcels.end(), [&](const Parcel& parcel) {
    return parcel.wall.size() > 0 && flow_.dot(parcel.wall) < -blunt && is_gone(parcel.state);
  });
  const auto is_dead = [&](const Row& w) {
    if (empties && is_gone(w)) return true;
    return gas.mach(w) < 1 && gas.pitot_pressure(w) < std::max(bound, gas.pressure(stream)) &&
           (supersonic_ || gas.velocity(w).dot(flow_) < 0);
  };
  std::vector<bool> seen(parcels.size(), false);
  std::vector<int> pending;
  for (size_t v = 0; v < parcels.size(); ++v) {
    const Parcel& parcel = parcels[v];
    seen[v] = parcel.wall.size() > 0 && flow_.dot(parcel.wall) < -facing && is_dead(parcel.state);
    if (seen[v]) pending.push_back(static_cast<int>(v));
  }
  double volume = 0, size = HUGE_VAL;
  while (!pending.empty()) {
    const int v = pending.back();
    const Parcel& parcel = parcels[v];
    pending.pop_back();
    if (!is_dead(parcel.state)) continue;
    dead_.emplace_back(parcel.x);
    volume += parcel.volume;
    size = std::min(size, parcel.given_size);
    for (const int other : mesh.neighbours(v)) {
      if (!seen[other]) pending.push_back(other);
      seen[other] = true;
    }
  }
  radius_ = reach * std::pow(volume, 1.0 / D);
  if (radius_ < smallest * size) dead_.clear();
}

template Wake::Wake(const dg::Model&, const std::vector<int>&, const remeshing::Simplices<2>&);
template Wake::Wake(const dg::Model&, const std::vector<int>&, const remeshing::Simplices<3>&);

double Wake::damping_for(const Matrix& places, const Matrix& states) const {
  for (int q = 0; q < places.rows(); ++q) {
    if (surrounds(places.row(q)) && gas_.total_pressure(states.row(q)) < most_pressure_)
      return supersonic_ ? supersonic_damping : subsonic_damping;
  }
  const bool at_edge = supersonic_ && states.col(0).maxCoeff() > steep * states.col(0).minCoeff() &&
                       surrounds(places.colwise().mean());
  return at_edge ? edge_damping : 0;
}

bool Wake::surrounds(const mesh::Point& point) const {
  return std::any_of(dead_.begin(), dead_.end(), [&](const mesh::Point& x) {
    return (point - x).norm() < radius_ && (point - x).dot(flow_) > -reach_upstream * radius_;
  });
}

}  // namespace rankine::waves
