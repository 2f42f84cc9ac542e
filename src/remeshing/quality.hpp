// How well the edges, cells and facets of a mesh suit its metric and its surfaces.
#pragma once

#include "remeshing/simplices.hpp"

namespace rankine::remeshing {

/// In the metric. It should be 1.
template <int D>
double length(const Simplices<D>& mesh, const Edge& edge) {
  const Point<D> along = mesh.at(edge[1]) - mesh.at(edge[0]);
  return std::sqrt(std::sqrt(along.dot(mesh.vertices[edge[0]].metric * along) *
                             along.dot(mesh.vertices[edge[1]].metric * along)));
}

/// Whether a cell would be flat if its edges followed a surface.
template <int D>
bool lies_on_one_surface(const Simplices<D>& mesh, const Corners<D>& cell) {
  for (const int v : cell) {
    if (mesh.vertices[v].facets.empty()) return false;
  }
  for (const int first : cell) {
    for (const auto& entry : mesh.vertices[first].normals) {
      const auto is_on = [&](int v) {
        const Vertex<D>& vertex = mesh.vertices[v];
        if (const Point<D>* own = vertex.normal(entry.first)) return own->dot(entry.second) > 0;
        return std::any_of(vertex.facets.begin(), vertex.facets.end(),
                           [&](int f) { return mesh.facets[f].surface == entry.first; });
      };
      if (std::all_of(cell.begin(), cell.end(), is_on)) return true;
    }
  }
  return false;
}

/// 1 for a regular cell in the mean of its metrics, and negative for an inverted one. It is next to
/// nothing for a cell that lies on one surface.
template <int D>
double quality(const Simplices<D>& mesh, const Corners<D>& cell) {
  constexpr double on_one_surface = 0.02;
  Tensor<D> metric = Tensor<D>::Zero();
  Point<D> centre = Point<D>::Zero();
  for (const int v : cell) {
    metric += mesh.vertices[v].metric;
    centre += mesh.at(v);
  }
  centre *= 1.0 / (D + 1);
  double squares = 0;  // The sum over the edges, over D + 1.
  for (const int v : cell) squares += (mesh.at(v) - centre).dot(metric * (mesh.at(v) - centre));
  const double regular = D == 2 ? 4 / std::sqrt(3.0) : 9 * std::sqrt(3.0);
  return regular * mesh.volume(cell) *
         std::sqrt(metric.determinant() / (squares * squares * (D == 2 ? 1 : squares))) *
         (lies_on_one_surface(mesh, cell) ? on_one_surface : 1);
}

template <int D>
double least_quality(const Simplices<D>& mesh, const std::vector<int>& cells) {
  double least = 1;
  for (const int t : cells) least = std::min(least, quality(mesh, mesh.cells[t].vertex));
  return least;
}

/// The least cosine between a facet's normal and those of its surface at its vertices.
template <int D>
double fit(const Simplices<D>& mesh, const Facet<D>& facet) {
  const Point<D> own = mesh.normal(facet.vertex).normalized();
  double least = 1;
  for (const int v : facet.vertex) {
    if (const Point<D>* normal = mesh.vertices[v].normal(facet.surface))
      least = std::min(least, own.dot(*normal));
  }
  return least;
}

/// No edit makes a facet's fit worse than this.
constexpr double least_fit = 0.92;

}  // namespace rankine::remeshing
