#include "adapt/demand.hpp"

#include <Eigen/Geometry>
#include <algorithm>

#include "dg/diffusion.hpp"
#include "mesh/geometry.hpp"
#include "remeshing/fields.hpp"
#include "waves/metric.hpp"
#include "waves/rays.hpp"

namespace rankine::adapt {
namespace {

using waves::Captured, waves::Demand, waves::Point, waves::Triangulation, waves::Vertex;

/// What the velocity, over the greatest speed, and log H count for beside the logarithms of the
/// pressure and the density. With no-slip walls those count half, or shocks would take most of the
/// vertices.
constexpr double velocity_weight = 2, enthalpy_weight = 3, shock_weight = 0.5;
/// Of a size over the user's. The least is for layers.
constexpr double greatest_size = 3, least_size = 1e-5;
/// A layer is taken to be this thick, over the walls' extent and the root of their Reynolds number.
constexpr double layer_thickness = 3;
/// A triangle may be stretched by this times the walls' extent over its distance from them.
constexpr double layer_stretch = 5;
/// A loss of total pressure counts by its logarithm, down to this part of the dynamic pressure.
constexpr double faintest_wake = 0.01;
/// No size is under this many mean free paths, or the singularity at a sharp edge would draw
/// vertices without end.
constexpr double free_paths = 0.2;
/// What errors count for at the pitot pressure, and the power by which that falls with the
/// pressure. It reaches so many rings of cells further, to take in the shock.
constexpr double nose_weight = 30, nose_power = 8;
constexpr int shock_rings = 3;
/// Of errors about a damped wake, which no mesh would lower.
constexpr double wake_weight = 1e-3;

struct WallEdge {
  int a, b;
  const dg::Condition* condition;
};

std::vector<WallEdge> list_no_slip_edges(const dg::Model& model, const Captured& flow) {
  std::vector<WallEdge> edges;
  for (const waves::Facet& facet : flow.mesh.facets) {
    const dg::Condition& condition = model.conditions[flow.groups[facet.surface]];
    if (kernels::is_no_slip(condition.contact))
      edges.push_back({facet.vertex[0], facet.vertex[1], &condition});
  }
  return edges;
}

double distance_to(const std::vector<WallEdge>& edges, const Triangulation& mesh,
                   const Point& point) {
  double least = HUGE_VAL;
  for (const WallEdge& edge : edges) {
    const Point offset = point - mesh.at(edge.a), along = mesh.at(edge.b) - mesh.at(edge.a);
    const double part = std::clamp(offset.dot(along) / along.squaredNorm(), 0.0, 1.0);
    least = std::min(least, (offset - part * along).squaredNorm());
  }
  return std::sqrt(least);
}

template <class Of>
std::vector<double> tabulate(const Triangulation& mesh, const Of& of) {
  std::vector<double> field;
  field.reserve(mesh.vertices.size());
  for (const Vertex& vertex : mesh.vertices) field.push_back(of(vertex.state));
  return field;
}

void take_states(const dg::Model& model, const mesh::Mesh& solved, const Row& stream,
                 Triangulation& mesh) {
  const waves::Gas gas(*model.physics->gas());
  Matrix sums = Matrix::Zero(mesh.vertex_count(), model.physics->components());
  Eigen::ArrayXd counts = Eigen::ArrayXd::Zero(mesh.vertex_count());
  for (int e = 0; e < solved.size(); ++e) {
    const mesh::Cell& cell = solved.cells[e];
    for (int k = 0; k < 3; ++k) {
      Row state = cell.field.row(solved.field_basis().vertex_node(k));
      if (!model.physics->physical(state)) state = mesh::mean_field(solved, cell);
      if (!model.physics->physical(state)) state = stream;
      sums.row(mesh.cells[e].vertex[k]) += model.physics->to_primitive(state);
      counts[mesh.cells[e].vertex[k]] += 1;
    }
  }
  for (int v = 0; v < mesh.vertex_count(); ++v) {
    waves::State& state = mesh.vertices[v].state = gas.from_law(sums.row(v) / counts[v]);
    state[3] = std::max(state[3], 1e-8);
  }
}

/// At a wall a layer's profile has a slope and no curvature.
void add_slope(const Triangulation& mesh, const std::vector<double>& field, double weight,
               Demand& demand) {
  const std::vector<Point> slope = remeshing::gradients(mesh, field);
  for (int v = 0; v < mesh.vertex_count(); ++v)
    demand.curvature[v] += weight * slope[v] * slope[v].transpose();
}

/// Each doubling of the distance from the walls counts alike, whatever the user's sizes. That
/// stands in for how much the walls feel an error there.
void weigh_by_distance(const dg::Model& model, const std::vector<WallEdge>& walls,
                       const Triangulation& mesh, Demand& demand) {
  Eigen::AlignedBox2d box;
  for (const WallEdge& edge : walls) box.extend(mesh.at(edge.a)).extend(mesh.at(edge.b));
  const double extent = box.diagonal().norm();
  double reynolds = 0;
  for (const Vertex& vertex : mesh.vertices)
    reynolds +=
        dg::unit_reynolds(*model.physics->gas(), *model.transport, vertex.state.transpose()) *
        extent / mesh.vertex_count();
  const double thickness = std::min(0.3, layer_thickness / std::sqrt(reynolds));
  for (int v = 0; v < mesh.vertex_count(); ++v) {
    const double nearness = 1 / (distance_to(walls, mesh, mesh.at(v)) / extent + thickness);
    demand.weight[v] = nearness * std::pow(mesh.vertices[v].given_size / extent, 2);
    demand.stretch[v] = std::max(demand.stretch[v], layer_stretch * nearness);
  }
  demand.least_size = least_size;
}

/// The gas that heats a nose has come through the middle of the bow shock, and each ripple there
/// leaves its mark on the wall. That gas is known by a pressure near the pitot pressure.
void weigh_noses(const dg::Gas& gas, const Row& stream, const Triangulation& mesh, Demand& demand) {
  const double pitot = gas.pitot_pressure(stream), ahead = gas.pressure(stream);
  std::vector<double> near = tabulate(mesh, [&](const waves::State& w) {
    const Row state = w.transpose();
    return gas.mach(state) < 1 ? std::clamp((w[3] - ahead) / (pitot - ahead), 0.0, 1.0) : 0;
  });
  for (int ring = 0; ring < shock_rings; ++ring) {
    const std::vector<double> before = near;
    for (const waves::Triangle& cell : mesh.cells) {
      const auto [a, b, c] = cell.vertex;
      for (const int v : cell.vertex)
        near[v] = std::max({near[v], before[a], before[b], before[c]});
    }
  }
  for (int v = 0; v < mesh.vertex_count(); ++v)
    demand.weight[v] *= 1 + nose_weight * std::pow(near[v], nose_power);
}

}  // namespace

Captured to_vertices(const dg::Model& model, const mesh::Mesh& given, const mesh::Mesh& solved) {
  Captured flow{Triangulation(solved), {}};
  for (const mesh::Patch& patch : *solved.patches) flow.groups.push_back(patch.group);
  Triangulation& mesh = flow.mesh;
  take_states(model, solved, given.cells[0].field.row(0), mesh);
  for (const WallEdge& edge : list_no_slip_edges(model, flow)) {
    for (const int v : {edge.a, edge.b}) {
      const Row data = dg::evaluate(edge.condition->data, mesh.at(v).transpose());
      waves::State& state = mesh.vertices[v].state;
      state.segment<2>(1) = data.segment<2>(1);
      if (edge.condition->contact == kernels::Contact::isothermal)
        state[0] = state[3] * data[0] / data[3];
    }
  }
  const Triangulation first = waves::first_triangulation(given);
  int hint = 0;
  for (Vertex& vertex : mesh.vertices) {
    const waves::Place place = waves::locate(first, vertex.x, hint);
    hint = place.triangle;
    vertex.given_size =
        waves::interpolate(first, place, [&](int v) { return first.vertices[v].given_size; });
  }
  return flow;
}

void set_sizes(const dg::Model& model, const Row& stream, const waves::Wake& wake, double vertices,
               Captured& flow) {
  Triangulation& mesh = flow.mesh;
  const dg::Gas& gas = *model.physics->gas();
  const std::vector<WallEdge> walls = list_no_slip_edges(model, flow);
  double speed = 1e-12;
  for (const Vertex& vertex : mesh.vertices)
    speed = std::max(speed, vertex.state.segment<2>(1).norm());
  Demand demand(mesh);
  demand.greatest_size = greatest_size;
  for (const int component : {0, 3})
    demand.add_logarithm(mesh, component, walls.empty() ? 1 : shock_weight);
  for (const int component : {1, 2}) {
    const std::vector<double> field =
        tabulate(mesh, [&](const waves::State& w) { return w[component] / speed; });
    demand.add(mesh, field, velocity_weight);
    if (!walls.empty()) add_slope(mesh, field, velocity_weight, demand);
  }
  if (!walls.empty()) {
    // Of all that changes in a stagnation point's thermal layer, only this does not in a shock.
    const auto log_enthalpy = [&](const waves::State& w) {
      return std::log(gas.total_enthalpy(w.transpose()));
    };
    add_slope(mesh, tabulate(mesh, log_enthalpy), enthalpy_weight, demand);
    weigh_by_distance(model, walls, mesh, demand);
    if (gas.mach(stream) > 1) weigh_noses(gas, stream, mesh, demand);
  }
  if (!walls.empty() && gas.mach(stream) < 1) {
    // A subsonic wake that mixes too soon adds to the drag, and is then too faint for the above.
    const double unit = faintest_wake * stream[0] * speed * speed / 2;
    demand.add(
        mesh,
        tabulate(mesh,
                 [&](const waves::State& w) {
                   return std::asinh(
                       (gas.total_pressure(stream) - gas.total_pressure(w.transpose())) / unit);
                 }),
        1);
  }
  for (int v = 0; !model.transport && v < mesh.vertex_count(); ++v) {
    if (wake.surrounds(mesh.at(v).transpose())) demand.weight[v] *= wake_weight;
  }
  waves::set_sizes(demand, vertices, mesh);
  waves::refine_sharp_edges(waves::find_corners(model, flow.groups, mesh), mesh);
  if (!model.transport) return;
  for (Vertex& vertex : mesh.vertices) {
    const Row w = vertex.state.transpose();
    const double path = model.transport->viscosity(gas.pressure(w) / w[0]) / (w[0] * gas.sound(w));
    waves::bound_size_below(std::min(free_paths * path, vertex.given_size / 4), vertex);
  }
}

}  // namespace rankine::adapt
