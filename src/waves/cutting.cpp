#include "waves/cutting.hpp"

#include <algorithm>

#include "profile.hpp"
#include "remeshing/fields.hpp"
#include "waves/curving.hpp"
#include "waves/embedding.hpp"
#include "waves/field_samples.hpp"

namespace rankine::waves {
namespace {

/// Flow is uniform if log ρ changes by less over one of the user's elements. It is exact on any
/// mesh, so its elements may be this many times larger.
constexpr double uniform_change = 2e-3, uniform_size = 3;
/// In widths from the middle of a captured wave: within this, states are those of its sides.
constexpr double smear = 0.7;
/// In widths: how far the stations of a straight wave scatter.
constexpr double noise = 0.3;
/// An error in subsonic flow is felt everywhere. There log p changes by at most this times M² over
/// an element, with M no less than `slow`, unless that takes under this part of the user's size.
constexpr double subsonic_change = 0.36, slow = 0.3, subsonic_size = 0.4;
/// With a trailing edge, any entropy that the nose makes shifts the lift. There this is the bound,
/// also in a supersonic pocket.
constexpr double lifting_change = 0.2;
/// With no wave the mesh stays fixed, which is cheap, so sizes can grow more gently.
constexpr double smooth_gradation = 0.55;
/// The size at an edge in subsonic flow falls by this for each radian of its turn, down to this
/// part.
constexpr double edge_refinement = 20, edge_size = 0.08;
/// A trailing edge turns by more than this, and sets the lift with an error like the root of its
/// size.
constexpr double trailing_turn = 2, trailing_size = 0.002;
/// The same part at any corner of an axisymmetric body, where no flow is uniform.
constexpr double apex_size = 0.3;
/// And on a slip line beside gas under this Mach number. It bends sharply where a wave meets it,
/// and all gas that leaks across stays in the flow.
constexpr double slip_size = 0.4, slip_mach = 1.3;

bool is_in_smear(const Graph& graph, const Point& point) {
  return std::any_of(graph.waves.begin(), graph.waves.end(), [&](const Ridge& wave) {
    const Nearest nearest = nearest_on(wave, point);
    return nearest.distance < 2 * smear * wave.stations[nearest.station()].width;
  });
}

std::vector<double> base_sizes(const Gas& gas, const Triangulation& mesh, const Graph& graph,
                               const Wake& wake, bool lifts) {
  const std::vector<Point> slope = remeshing::log_slopes(mesh, 0),
                           force = remeshing::log_slopes(mesh, 3);
  std::vector<double> sizes;
  for (int v = 0; v < mesh.vertex_count(); ++v) {
    const Vertex& vertex = mesh.vertices[v];
    double size = vertex.given_size;
    if (gas.unsteady || (gas.mach(vertex.state) > 1 && !lifts)) {
      if (slope[v].norm() * size < uniform_change) size *= uniform_size;
    } else if (!is_in_smear(graph, vertex.x) &&
               !(wake.is_supersonic() && wake.surrounds(vertex.x.transpose()))) {
      const double speed = std::clamp(gas.mach(vertex.state), slow, 1.0);
      size =
          std::clamp((lifts ? lifting_change : subsonic_change) * speed * speed / force[v].norm(),
                     subsonic_size * size, size);
    }
    sizes.push_back(size);
  }
  return sizes;
}

int count_rays(const Graph& graph, const Corner& corner) {
  const auto is_ray = [&](const Ridge& wave) {
    return wave.kind == WaveKind::fan_edge &&
           graph.nodes[wave.stations[0].node].corner == corner.vertex;
  };
  return static_cast<int>(std::count_if(graph.waves.begin(), graph.waves.end(), is_ray));
}

/// The size at a corner, over that around it. The flow at a sharp edge is singular, and the error
/// that it sends along the wall is in proportion to the size of the elements there.
double corner_size(const dg::Model& model, const Triangulation& mesh, const Graph& graph,
                   const Corner& corner) {
  const Gas gas(*model.physics->gas());
  const int rays = count_rays(graph, corner);
  // The gas at the corner itself tells little, so the slowest is taken from a little way off.
  const Vertex& own = mesh.vertices[corner.vertex];
  bool subsonic = false;
  for (const Point& side : {corner.first, corner.last}) {
    const Point inward = side == corner.first ? turned(side) : Point(-turned(side));
    const Place place =
        locate(mesh, own.x + own.given_size / 4 * (side + inward / 4), own.cells[0]);
    subsonic = subsonic || (!gas.unsteady && gas.mach(state_at(mesh, place)) < 1);
  }
  const double turn = std::max(corner.angle - M_PI, 0.0);
  if (subsonic && turn > trailing_turn) return trailing_size;
  // The flow in a hollow corner is singular too, unless that is square.
  const double hollow = std::min(M_PI - corner.angle, corner.angle - M_PI / 2) / 2;
  if (subsonic) return std::max(1 / (1 + edge_refinement * std::max(turn, hollow)), edge_size);
  return std::min(1.0 / (1 + rays), model.area.empty() ? 1 : apex_size);
}

void limit_along_slip_line(const Gas& gas, const Triangulation& mesh, const Ridge& wave,
                           SizeLimits& limits) {
  const auto given_size = [&](int v) { return mesh.vertices[v].given_size; };
  for (const Station& station : wave.stations) {
    if (!gas.unsteady && std::min(gas.mach(station.low), gas.mach(station.high)) < slip_mach)
      limits.add(station.place.x, slip_size * interpolate(mesh, station.place, given_size));
  }
}

/// The captured state at a point of a cell, as it would be if the waves were sharp.
State sharp_state(const Triangulation& mesh, const Graph& graph, const Point& point, int& hint) {
  std::optional<State> side;
  double least = smear;
  for (const Ridge& wave : graph.waves) {
    const Nearest nearest = nearest_on(wave, point);
    const Station& station = wave.stations[nearest.station()];
    if (wave.kind == WaveKind::fan_edge || nearest.distance >= least * station.width) continue;
    // About the corner that it starts from, a wave is only one of the directions.
    const auto is_beside = [&](const Station& end) {
      return graph.nodes[end.node].corner != none &&
             nearest.distance > (point - end.place.x).norm() / 2;
    };
    if (is_beside(wave.stations.front()) || is_beside(wave.stations.back())) continue;
    least = nearest.distance / station.width;
    const Point &a = wave.stations[nearest.segment].place.x,
                along = wave.stations[nearest.segment + 1].place.x - a;
    side = cross(along, point - a) * cross(along, station.normal) > 0 ? station.high : station.low;
  }
  if (side) return *side;
  const Place place = locate(mesh, point, hint);
  hint = place.triangle;
  return state_at(mesh, place);
}

void take_field(const dg::Model& model, const Triangulation& captured, const Graph& graph,
                const Wake& wake, mesh::Mesh& mesh) {
  const Gas gas(*model.physics->gas());
  const FieldSamples samples(*model.physics, mesh);
  int hint = 0;
  for (mesh::Cell& cell : mesh.cells) {
    samples.fit(wake, cell,
                [&](const Row& x) { return gas.to_law(sharp_state(captured, graph, x, hint)); });
  }
  mesh.degree = 1;
}

}  // namespace

mesh::Mesh cut_along(const dg::Model& model, const mesh::Mesh& given, const Captured& captured,
                     const Graph& graph) {
  const kernels::Region region("cut");
  const Gas gas(*model.physics->gas());
  const Wake wake(model, captured);
  Triangulation mesh = captured.mesh;
  SizeLimits limits = graph.waves.empty() ? SizeLimits(smooth_gradation) : SizeLimits();
  bool lifts = false;
  for (const Corner& corner : find_corners(model, captured.groups, mesh)) {
    const Vertex& vertex = mesh.vertices[corner.vertex];
    if (!corner.emits || (wake.is_supersonic() && wake.surrounds(vertex.x))) continue;
    const double part = corner_size(model, mesh, graph, corner);
    limits.add(vertex.x, vertex.given_size * part);
    lifts = lifts || part == trailing_size;
  }
  limits.set_graded(base_sizes(gas, mesh, graph, wake, lifts), mesh);
  const std::vector<int> lines = embed(graph, mesh);
  for (size_t k = 0; k < lines.size(); ++k) {
    double width = 0;
    for (const Station& station : graph.waves[k].stations) width += station.width;
    width /= static_cast<double>(graph.waves[k].stations.size());
    if (lines[k] == none) continue;
    limits.follow(mesh.lines[lines[k]], noise * width);
    const auto is_at_corner = [&](const Station& end) {
      return graph.nodes[end.node].corner != none;
    };
    // The edge of a jet would only grow less stable.
    if (graph.waves[k].kind == WaveKind::slip_line &&
        !is_at_corner(graph.waves[k].stations.front()) &&
        !is_at_corner(graph.waves[k].stations.back()))
      limit_along_slip_line(gas, captured.mesh, graph.waves[k], limits);
  }
  mesh::Mesh curved = make_curved_mesh(given, limits, mesh);
  take_field(model, captured.mesh, graph, wake, curved);
  return curved;
}

}  // namespace rankine::waves
