#include "waves/embedding.hpp"

#include <algorithm>

#include "remeshing/cavities.hpp"

namespace rankine::waves {
namespace {

/// New vertices keep this part of an edge away from old ones, so that no triangle is flat.
constexpr double clearance = 0.02;
/// In widths: stations that are closer would only add their noise to the line.
constexpr double least_spacing = 1.5;

/// Applies a change that joins the last vertex to the mesh, and returns that; or drops it, and
/// returns none, if a triangle would be flat.
int take_in(const remeshing::Change<2>& change, Triangulation& mesh) {
  const int added = mesh.vertex_count() - 1;
  for (const remeshing::Corners<2>& corners : change.cells) {
    const Triangle triangle{corners, {}, {}};
    const int own = triangle.find(added);
    const Point a = mesh.at(triangle.from(own)) - mesh.at(added),
                b = mesh.at(triangle.to(own)) - mesh.at(added);
    if (cross(a, b) > 1e-9 * a.norm() * b.norm()) continue;
    mesh.vertices.pop_back();
    return none;
  }
  mesh.apply(change);
  return added;
}

/// The search for the point begins at a vertex near it.
int insert_inside(Triangulation& mesh, const Point& point, int near) {
  const Place found = locate(mesh, point, mesh.vertices[near].cells[0]);
  const Eigen::Vector3d weights = weights_at(mesh, found).cwiseMax(clearance);
  mesh.vertices.push_back(mesh.blend(mesh.cells[found.triangle].vertex, weights / weights.sum()));
  return take_in(remeshing::plan_star(mesh, found.triangle, mesh.vertex_count() - 1), mesh);
}

int insert_on_patch(Triangulation& mesh, int patch, const Point& point) {
  const double arc = mesh.lines[patch].project(point.transpose());
  for (const Facet& facet : mesh.facets) {
    const Edge edge = facet.vertex;
    if (facet.surface != patch || edge[0] == none) continue;
    const double from = mesh.arc_on(patch, edge[0]),
                 part = (arc - from) / (mesh.arc_on(patch, edge[1]) - from);
    if (part < -1e-9 || part > 1 + 1e-9) continue;
    const int middle = mesh.add_between(edge, std::clamp(part, 0.1, 0.9));
    mesh.put_on_surfaces(mesh.vertices[middle]);
    const int added = take_in(remeshing::plan_fan(mesh, edge, middle), mesh);
    return added != none ? added : edge[part < 0.5 ? 0 : 1];
  }
  return none;
}

/// A neighbour of `from` on the way to `to`, made by a split if need be; or none.
int advance(Triangulation& mesh, int from, int to) {
  if (remeshing::holds(mesh.neighbours(from), to)) return to;
  const Point direction = mesh.at(to) - mesh.at(from);
  for (const int t : mesh.vertices[from].cells) {
    const int far = mesh.cells[t].find(from), a = mesh.cells[t].from(far),
              b = mesh.cells[t].to(far);
    const double right = cross(direction, mesh.at(a) - mesh.at(from)),
                 left = cross(direction, mesh.at(b) - mesh.at(from));
    if (!(right <= 0 && left > 0)) continue;
    const double part = right / (right - left);
    const int nearer = part < 0.5 ? a : b;
    if (std::min(part, 1 - part) < clearance && mesh.vertices[nearer].line == none) return nearer;
    if (mesh.is_boundary(mesh.cells[t].surface[far])) return none;
    const int middle = mesh.add_between({a, b}, std::clamp(part, clearance, 1 - clearance));
    return take_in(remeshing::plan_fan(mesh, {a, b}, middle), mesh);
  }
  return none;
}

void connect(Triangulation& mesh, int from, int to, int line) {
  for (int steps = 0; from != to; ++steps) {
    const int next = steps < 1000 ? advance(mesh, from, to) : none;
    if (next == none || mesh.facet_on({from, next}) != none) {
      mesh.vertices[from].fixed = mesh.vertices[to].fixed = true;
      if (next == none) return;
    } else {
      mesh.apply({{}, {}, {}, {{{from, next}, line}}});
    }
    for (const int v : {from, next}) mesh.put_on_line(line, v);
    from = next;
  }
}

/// The places of a wave's stations, thinned, and smoothed by a step of diffusion and one back,
/// which takes out kinks and leaves arcs. The first and last are its ends.
std::vector<Place> smooth_places(const Ridge& wave) {
  std::vector<Place> places = {wave.stations.front().place};
  for (const Station& station : wave.stations) {
    const double room = std::min((station.place.x - places.back().x).norm(),
                                 (station.place.x - wave.stations.back().place.x).norm());
    if (station.node == none && room >= least_spacing * station.width)
      places.push_back(station.place);
  }
  places.push_back(wave.stations.back().place);
  for (const double rate : {0.5, -0.5, 0.5, -0.5, 0.5, -0.5}) {
    const std::vector<Place> before = places;
    for (size_t k = 1; k + 1 < places.size(); ++k) {
      const Point &a = before[k - 1].x, &x = before[k].x, &b = before[k + 1].x;
      const double part = (x - a).norm() / ((x - a).norm() + (b - x).norm());
      places[k].x += rate * (a + part * (b - a) - x);
    }
  }
  return places;
}

}  // namespace

std::vector<int> embed(const Graph& graph, Triangulation& mesh) {
  // The places name triangles that will be gone, but the vertices stay.
  const std::vector<Triangle> before = mesh.cells;
  const auto insert = [&](const Place& place) {
    return insert_inside(mesh, place.x, before[place.triangle].vertex[0]);
  };
  std::vector<int> vertex_of(graph.nodes.size(), none);
  for (const Ridge& wave : graph.waves) {
    for (const int n : {wave.stations.front().node, wave.stations.back().node}) {
      const Node& node = graph.nodes[n];
      if (vertex_of[n] != none) continue;
      vertex_of[n] = node.corner != none  ? node.corner
                     : node.patch != none ? insert_on_patch(mesh, node.patch, node.place.x)
                                          : insert(node.place);
      if (vertex_of[n] != none) mesh.vertices[vertex_of[n]].fixed = true;
    }
  }
  std::vector<int> lines;
  for (const Ridge& wave : graph.waves) {
    lines.push_back(none);
    const int first = vertex_of[wave.stations.front().node],
              last = vertex_of[wave.stations.back().node];
    if (first == none || last == none || first == last) continue;
    std::vector<int> path = {first};
    const std::vector<Place> places = smooth_places(wave);
    for (size_t k = 1; k + 1 < places.size(); ++k) {
      if (const int added = insert(places[k]); added != none) path.push_back(added);
    }
    path.push_back(last);
    std::vector<Matrix> pieces;
    for (size_t k = 1; k < path.size(); ++k) {
      pieces.push_back(
          (Matrix(2, 2) << mesh.at(path[k - 1]).transpose(), mesh.at(path[k]).transpose())
              .finished());
    }
    lines.back() = static_cast<int>(mesh.lines.size());
    mesh.lines.emplace_back(pieces);
    for (size_t k = 1; k < path.size(); ++k) connect(mesh, path[k - 1], path[k], lines.back());
  }
  mesh.compact();
  return lines;
}

}  // namespace rankine::waves
