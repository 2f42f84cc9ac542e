#include "waves/space/sizes.hpp"

#include <algorithm>

#include "remeshing/fields.hpp"
#include "waves/space/metric.hpp"

namespace rankine::waves::space {
namespace {

/// Over the user's size. A step costs as the number of cells to the power 2.3, and cells with faces
/// on the shocks can be larger than those that must find them.
constexpr double base_size = 1.25;
/// Flow is uniform if log p changes by less over an element. It is exact on any mesh, so its
/// elements may be this many times larger.
constexpr double uniform_change = 5e-3, uniform_size = 4;
/// An error in subsonic flow is felt everywhere. There log p changes by at most this times M² over
/// an element, with M no less than `slow`, unless that takes under this part of the base size.
constexpr double subsonic_change = 0.5, slow = 0.3, subsonic_size = 0.6;
/// Under this Mach number, and this part of the largest, gas lingers and gathers the errors of all
/// cells about it. Those have this part of the base size.
constexpr double still = 0.15, still_share = 0.3, still_size = 0.28;
/// That gas came through where a shock faces the stream with this cosine, and a slight kink there
/// shows in its pressure. So faces there have this part of the base size.
constexpr double head_on = 0.995, head_on_size = 0.25;
/// The most that log p falls by across an element, and that the entropy over c_p changes by, unless
/// that takes under this part of the base size.
constexpr double steep_change = 0.8, steep_size = 0.2;
/// The same within the base size of a sharp edge. A coarser fan leaves ripples of some percent in
/// the pressure behind it, though they hardly change the forces.
constexpr double fan_change = 0.3;
/// The turn along an edge, in radians, and the least part of the base size that it may ask for.
constexpr double turn = 0.45, wall_size = 0.12, shock_size = 0.35;
constexpr double growth = 1;

/// By vertex: whether its slopes are those of a shock.
std::vector<bool> find_smear(const std::vector<Shock>& shocks, const Tetrahedralization& mesh) {
  std::vector<bool> smeared(mesh.vertices.size(), false);
  for (const Shock& shock : shocks) {
    for (const Station& station : shock) {
      smeared[station.vertex] = true;
      for (const int v : mesh.neighbours(station.vertex)) smeared[v] = true;
    }
  }
  return smeared;
}

/// Makes the size along a slope so small that the value changes by no more than is allowed.
void resolve(const Point& slope, double change, Vertex& vertex) {
  const Point rate =
      std::min(slope.norm() / change, 1 / (steep_size * vertex.given_size)) * slope.normalized();
  vertex.metric = intersect(vertex.metric, rate * rate.transpose());
}

}  // namespace

void set_sizes_for_flow(const dg::Gas& gas, const std::vector<Shock>& shocks, const Wake& wake,
                        double scale, bool resolves_fans, Tetrahedralization& mesh) {
  const std::vector<bool> smeared = find_smear(shocks, mesh);
  const std::vector<Point> pressure = pressure_slopes(mesh),
                           density = remeshing::log_slopes(mesh, 0);
  double fastest = 0;
  for (const Vertex& vertex : mesh.vertices)
    fastest = std::max(fastest, gas.mach(vertex.state.transpose()));
  std::vector<Point> edges;
  for (const Vertex& vertex : mesh.vertices) {
    if (resolves_fans && vertex.support.sharp) edges.push_back(vertex.x);
  }
  for (int v = 0; v < mesh.vertex_count(); ++v) {
    Vertex& vertex = mesh.vertices[v];
    double size = vertex.given_size *= base_size * scale;
    vertex.metric = Tensor::Identity() / (size * size);
    if (wake.surrounds(vertex.x.transpose())) continue;
    const double mach = gas.mach(vertex.state.transpose()), speed = std::max(mach, slow);
    if (mach > 1) {
      if (pressure[v].norm() * size < uniform_change) size *= uniform_size;
    } else if (!smeared[v]) {
      size = std::clamp(scale * subsonic_change * speed * speed / pressure[v].norm(),
                        subsonic_size * size, size);
    }
    if (mach < std::min(still, still_share * fastest))
      size = std::min(size, still_size * vertex.given_size);
    vertex.metric = Tensor::Identity() / (size * size);
    if (smeared[v]) continue;
    const auto is_near = [&](const Point& x) { return (x - vertex.x).norm() < vertex.given_size; };
    if (pressure[v].dot(vertex.state.segment<3>(1)) < 0) {
      const bool in_fan = mach > 1 && std::any_of(edges.begin(), edges.end(), is_near);
      resolve(pressure[v], scale * (in_fan ? fan_change : steep_change), vertex);
    }
    resolve(pressure[v] / gas.gamma - density[v], scale * steep_change, vertex);
  }
  for (const Shock& shock : shocks) {
    for (const Station& station : shock) {
      Vertex& vertex = mesh.vertices[station.vertex];
      if (station.normal.dot(station.ahead.segment<3>(1).normalized()) < head_on) continue;
      vertex.metric = intersect(vertex.metric,
                                Tensor::Identity() / std::pow(head_on_size * vertex.given_size, 2));
    }
  }
}

void limit_sizes_by_surfaces(const dg::Model& model, double scale, Captured& captured) {
  Tetrahedralization& mesh = captured.mesh;
  for (int patch = 0; patch < mesh.patch_count(); ++patch) {
    if (model.conditions[captured.groups[patch]].kind == kernels::BoundaryKind::slip_wall)
      follow_surface(patch, scale * turn, wall_size, mesh);
  }
  for (int k = 0; k < static_cast<int>(mesh.sheets.size()); ++k)
    follow_surface(mesh.patch_count() + k, scale * turn, shock_size, mesh);
  remeshing::grade(growth, mesh);
}

}  // namespace rankine::waves::space
