#include "remeshing/smoothing.hpp"

#include <algorithm>

#include "remeshing/quality.hpp"

namespace rankine::remeshing {
namespace {

/// Where a vertex would make one of its cells regular. `inverse` is that of its metric.
template <int D>
Point<D> best_place_in(const Simplices<D>& mesh, const Cell<D>& cell, int v,
                       const Tensor<D>& inverse) {
  const Face<D> face = face_of(cell.vertex, cell.find(v));
  const Tensor<D>& metric = mesh.vertices[v].metric;
  constexpr int edges = D * (D - 1) / 2;
  Point<D> centre = Point<D>::Zero();
  for (const int corner : face) centre += mesh.at(corner) / D;
  double side = 0;
  for (int k = 0; k < edges; ++k)
    side += length_in(metric, mesh.at(face[k]) - mesh.at(face[(k + 1) % D])) / edges;
  const Point<D> inward = -inverse * mesh.normal(face);
  return centre + std::sqrt((D + 1.0) / (2 * D)) * side / length_in(metric, inward) * inward;
}

/// Takes from a motion what would leave the vertex's surfaces. False if it cannot move at all.
template <int D>
bool restrain(const Simplices<D>& mesh, int v, Point<D>& motion) {
  const Vertex<D>& vertex = mesh.vertices[v];
  if (vertex.facets.empty()) return true;
  const std::vector<int> ends = mesh.creases(v);
  if (ends.empty() && vertex.normals.size() == 1) {
    motion -= motion.dot(vertex.normals[0].second) * vertex.normals[0].second;
  } else if (ends.size() == 2 && mesh.surfaces(v, ends[0]) == mesh.surfaces(v, ends[1])) {
    const Point<D> along = (mesh.at(ends[1]) - mesh.at(ends[0])).normalized();
    motion = motion.dot(along) * along;
  } else {
    return false;
  }
  return true;
}

template <int D>
double fit_about(const Simplices<D>& mesh, const Vertex<D>& vertex) {
  double least = least_fit;
  for (const int f : vertex.facets) least = std::min(least, fit(mesh, mesh.facets[f]));
  return least;
}

}  // namespace

template <int D>
bool smooth(int v, double good, Simplices<D>& mesh) {
  Vertex<D>& vertex = mesh.vertices[v];
  if (vertex.fixed) return false;
  std::pair<double, int> worst = {HUGE_VAL, none};
  for (const int t : vertex.cells)
    worst = std::min(worst, {quality(mesh, mesh.cells[t].vertex), t});
  if (worst.first > std::sqrt(good)) return false;
  const Point<D> x = vertex.x;
  const Tensor<D> inverse = vertex.metric.inverse();
  const auto toward = [&](int t) -> Point<D> {
    return best_place_in(mesh, mesh.cells[t], v, inverse) - x;
  };
  Point<D> to_all = Point<D>::Zero();
  for (const int t : vertex.cells) to_all += toward(t) / double(vertex.cells.size());
  const Point<D> to_worst = toward(worst.second);
  const double asked = fit_about(mesh, vertex) - 1e-9;
  const auto helps = [&] {
    return std::all_of(vertex.cells.begin(), vertex.cells.end(), [&](int t) {
      return quality(mesh, mesh.cells[t].vertex) > worst.first + 1e-6;
    });
  };
  for (Point<D> motion : {to_all, Point<D>(0.3 * to_worst), Point<D>(0.08 * to_worst)}) {
    if (!restrain(mesh, v, motion)) return false;
    vertex.x = x + motion;
    // Most trials fail, so they are judged before the costly projection too.
    if (helps()) {
      if (vertex.facets.empty()) return true;
      Anchor<D>& anchor = vertex;
      const Anchor<D> before = anchor;
      mesh.put_on_surfaces(vertex);
      if (helps() && fit_about(mesh, vertex) >= asked) return true;
      anchor = before;
    }
    vertex.x = x;
    if (worst.first > good) return false;
  }
  return false;
}

template bool smooth(int, double, Simplices<2>&);
template bool smooth(int, double, Simplices<3>&);

}  // namespace rankine::remeshing
