#include "waves/embedding.hpp"

#include <algorithm>

namespace rankine::waves {
namespace {

/// New vertices keep this part of an edge away from old ones, so that no triangle is flat.
constexpr double clearance = 0.02;
/// In widths: stations that are closer would only add their noise to the line.
constexpr double least_spacing = 1.5;

int insert_inside(Triangulation& mesh, const Place& place) {
  const Place found = locate(mesh, place.x, place.triangle);
  const Eigen::Vector3d weights = weights_at(mesh, found).cwiseMax(clearance);
  return mesh.insert(found.triangle,
                     mesh.blend(mesh.triangles[found.triangle].vertex, weights / weights.sum()));
}

int insert_on_patch(Triangulation& mesh, int patch, const Point& point) {
  const double arc = mesh.lines[patch].project(point.transpose());
  for (const Edge edge : mesh.edges()) {
    const Triangle triangle = mesh.triangles[edge.triangle];
    if (triangle.line[edge.side] != patch) continue;
    const int a = triangle.from(edge.side), b = triangle.to(edge.side);
    const double from = mesh.arc_on(patch, a), part = (arc - from) / (mesh.arc_on(patch, b) - from);
    if (part < -1e-9 || part > 1 + 1e-9) continue;
    const int added = mesh.split(edge, mesh.vertex_on(edge, std::clamp(part, 0.1, 0.9)));
    return added != none ? added : part < 0.5 ? a : b;
  }
  return none;
}

/// A neighbour of `from` on the way to `to`, made by a split if need be; or none.
int advance(Triangulation& mesh, int from, int to) {
  if (mesh.find_edge(from, to).exists()) return to;
  const Point direction = mesh.at(to) - mesh.at(from);
  std::vector<int> around;
  mesh.ball(from, around);
  for (const int t : around) {
    const Edge far{t, mesh.triangles[t].find(from)};
    const int a = mesh.triangles[t].from(far.side), b = mesh.triangles[t].to(far.side);
    const double right = cross(direction, mesh.at(a) - mesh.at(from)),
                 left = cross(direction, mesh.at(b) - mesh.at(from));
    if (!(right <= 0 && left > 0)) continue;
    const double part = right / (right - left);
    const int nearer = part < 0.5 ? a : b, line = mesh.triangles[t].line[far.side];
    if (std::min(part, 1 - part) < clearance && mesh.vertices[nearer].line == none) return nearer;
    if (mesh.is_boundary(line)) return none;
    const double kept = std::clamp(part, clearance, 1 - clearance);
    Vertex vertex = mesh.vertex_on(far, kept);
    vertex.x = mesh.at(a) + kept * (mesh.at(b) - mesh.at(a));
    return mesh.split(far, vertex);
  }
  return none;
}

void connect(Triangulation& mesh, int from, int to, int line) {
  for (int steps = 0; from != to; ++steps) {
    const int next = steps < 1000 ? advance(mesh, from, to) : none;
    const Edge edge = next == none ? Edge() : mesh.find_edge(from, next);
    if (!edge.exists() || mesh.triangles[edge.triangle].line[edge.side] != none) {
      mesh.vertices[from].fixed = mesh.vertices[to].fixed = true;
      if (!edge.exists()) return;
    } else {
      mesh.bind(edge, line);
    }
    for (const int v : {from, next}) {
      Vertex& vertex = mesh.vertices[v];
      vertex.fixed = vertex.fixed || (vertex.line != none && vertex.line != line);
      if (vertex.line != none) continue;
      vertex.arc = mesh.arc_on(line, v);
      vertex.line = line;
    }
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
  std::vector<int> vertex_of(graph.nodes.size(), none);
  for (const Ridge& wave : graph.waves) {
    for (const int n : {wave.stations.front().node, wave.stations.back().node}) {
      const Node& node = graph.nodes[n];
      if (vertex_of[n] != none) continue;
      vertex_of[n] = node.corner != none  ? node.corner
                     : node.patch != none ? insert_on_patch(mesh, node.patch, node.place.x)
                                          : insert_inside(mesh, node.place);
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
      if (const int added = insert_inside(mesh, places[k]); added != none) path.push_back(added);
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
  return lines;
}

}  // namespace rankine::waves
