#include "remeshing/simplices.hpp"

#include <Eigen/Geometry>
#include <algorithm>

#include "mesh/geometry.hpp"

namespace rankine::remeshing {
namespace {

void drop(std::vector<int>& list, int entry) {
  *std::find(list.begin(), list.end(), entry) = list.back();
  list.pop_back();
}

/// The face of a cell that has these vertices, or `none`.
template <int D>
int find_face(const Cell<D>& cell, const Face<D>& face) {
  int opposite = D * (D + 1) / 2;
  for (int k = D - 1; k >= 0; --k) {
    const int own = cell.find(face[k]);
    if (own == none) return none;
    opposite -= own;
  }
  return opposite;
}

/// Closes the gaps that removed entries have left. Returns the new number of each.
template <class Entry, class Test>
std::vector<int> close_gaps(std::vector<Entry>& list, const Test& is_removed) {
  std::vector<int> number(list.size(), none);
  size_t count = 0;
  for (size_t k = 0; k < list.size(); ++k) {
    if (is_removed(list[k])) continue;
    if (count != k) list[count] = std::move(list[k]);
    number[k] = static_cast<int>(count++);
  }
  list.resize(count);
  return number;
}

}  // namespace

template <int D>
Simplices<D>::Simplices(const mesh::Mesh& given)
    : vertices(given.vertex_limit), patches_(static_cast<int>(given.patches->size())) {
  Change<D> all;
  for (const mesh::Cell& cell : given.cells) {
    Corners<D>& own = all.cells.emplace_back();
    std::copy_n(cell.vertex.begin(), D + 1, own.begin());
    const Matrix corners = mesh::corners(given, cell);
    for (int k = 0; k <= D; ++k) {
      vertices[own[k]].x = corners.row(k);
      if (cell.patch[k] != mesh::interior) all.facets.push_back({face_of(own, k), cell.patch[k]});
    }
  }
  apply(all);
  compact();
}

template <int D>
Point<D> Simplices<D>::normal(const Face<D>& face) const {
  const Point<D> along = at(face[1]) - at(face[0]);
  if constexpr (D == 2) {
    return {along[1], -along[0]};
  } else {
    return along.cross(at(face[2]) - at(face[0])) / 2;
  }
}

template <int D>
Eigen::Matrix<double, D, D + 1> Simplices<D>::slopes(const Corners<D>& cell) const {
  Eigen::Matrix<double, D, D + 1> result;
  for (int k = 0; k <= D; ++k) result.col(k) = normal(face_of(cell, k));
  return result / result.col(0).dot(at(cell[0]) - at(cell[1]));
}

template <int D>
std::vector<Edge> Simplices<D>::edges(const std::function<bool(int)>& chosen) const {
  std::vector<Edge> list;
  list.reserve(2 * cells.size());
  std::vector<int> seen_from(vertices.size(), none);
  for (int v = 0; v < vertex_count(); ++v) {
    if (chosen && !chosen(v)) continue;
    for (const int t : vertices[v].cells) {
      for (const int other : cells[t].vertex) {
        if (seen_from[other] != v && (other > v || (chosen && !chosen(other))))
          list.push_back({v, other});
        seen_from[other] = v;
      }
    }
  }
  return list;
}

template <int D>
std::vector<int> Simplices<D>::neighbours(int vertex) const {
  std::vector<int> list;
  list.reserve(vertices[vertex].cells.size() + D);
  for (const int t : vertices[vertex].cells) {
    for (const int other : cells[t].vertex) {
      if (other != vertex && !holds(list, other)) list.push_back(other);
    }
  }
  return list;
}

template <int D>
int Simplices<D>::facet_on(const Face<D>& face) const {
  for (const int f : vertices[face[0]].facets) {
    if (holds(facets[f].vertex, face[1]) && holds(facets[f].vertex, face[D - 1])) return f;
  }
  return none;
}

template <int D>
std::vector<int> Simplices<D>::surfaces(int a, int b) const {
  std::vector<int> list;
  for (const int f : vertices[a].facets) {
    if (holds(facets[f].vertex, b)) list.push_back(facets[f].surface);
  }
  std::sort(list.begin(), list.end());
  return list;
}

template <int D>
bool Simplices<D>::is_crease(const Edge& edge) const {
  const std::vector<int> own = surfaces(edge[0], edge[1]);
  return !own.empty() && (own.size() != 2 || own[0] != own[1]);
}

template <int D>
std::vector<int> Simplices<D>::creases(int vertex) const {
  std::vector<int> ends;
  for (const int f : vertices[vertex].facets) {
    for (const int other : facets[f].vertex) {
      if (other != vertex && !holds(ends, other) && is_crease({vertex, other}))
        ends.push_back(other);
    }
  }
  std::sort(ends.begin(), ends.end());
  return ends;
}

template <int D>
Vertex<D> Simplices<D>::blend(const Corners<D>& of,
                              const Eigen::Matrix<double, D + 1, 1>& weights) const {
  Vertex<D> mean;
  mean.metric.setZero();
  mean.state.setZero();
  mean.given_size = 0;
  for (int k = 0; k <= D; ++k) {
    const Vertex<D>& vertex = vertices[of[k]];
    mean.x += weights[k] * vertex.x;
    mean.metric += weights[k] * vertex.metric;
    mean.state += weights[k] * vertex.state;
    mean.given_size += weights[k] * vertex.given_size;
  }
  mean.origin = vertices[of[0]].origin;
  return mean;
}

template <int D>
int Simplices<D>::add_between(const Edge& edge, double part) {
  using Weights = Eigen::Matrix<double, D + 1, 1>;
  Corners<D> ends;
  ends.fill(edge[0]);
  ends[1] = edge[1];
  Vertex<D> vertex = blend(ends, (1 - part) * Weights::Unit(0) + part * Weights::Unit(1));
  bind(edge, part, vertex);
  vertices.push_back(std::move(vertex));
  return vertex_count() - 1;
}

template <int D>
void Simplices<D>::link(int cell, int face) {
  const Face<D> own = face_of(cells[cell].vertex, face);
  if (const int f = facet_on(own); f != none) cells[cell].surface[face] = facets[f].surface;
  for (const int other : vertices[own[0]].cells) {
    const int theirs = find_face<D>(cells[other], own);
    if (theirs == none) continue;
    cells[cell].neighbour[face] = other;
    cells[other].neighbour[theirs] = cell;
    return;
  }
}

template <int D>
void Simplices<D>::apply(const Change<D>& change) {
  Corners<D> nothing;
  nothing.fill(none);
  for (const int t : change.old_cells) {
    for (const int v : cells[t].vertex) drop(vertices[v].cells, t);
    for (const int other : cells[t].neighbour) {
      if (other != none)
        std::replace(cells[other].neighbour.begin(), cells[other].neighbour.end(), t, none);
    }
    cells[t] = {nothing, nothing, nothing};
  }
  for (const int f : change.old_facets) {
    for (const int v : facets[f].vertex) drop(vertices[v].facets, f);
    facets[f].vertex.fill(none);
  }
  for (const Facet<D>& facet : change.facets) {
    for (const int v : facet.vertex) vertices[v].facets.push_back(static_cast<int>(facets.size()));
    facets.push_back(facet);
    for (const int t : vertices[facet.vertex[0]].cells) {
      if (const int face = find_face<D>(cells[t], facet.vertex); face != none)
        cells[t].surface[face] = facet.surface;
    }
  }
  for (const Corners<D>& cell : change.cells) {
    const int t = cell_count();
    cells.push_back({cell, nothing, nothing});
    for (int face = 0; face <= D; ++face) link(t, face);
    for (const int v : cell) vertices[v].cells.push_back(t);
  }
}

template <int D>
void Simplices<D>::compact() {
  const std::vector<int> vertex_number = close_gaps(
                             vertices, [](const Vertex<D>&v) { return v.cells.empty(); }),
                         cell_number =
                             close_gaps(cells, [](const Cell<D>&cell) { return cell.removed(); });
  close_gaps(facets, [](const Facet<D>& facet) { return facet.vertex[0] == none; });
  for (Vertex<D>& vertex : vertices) {
    vertex.cells.clear();
    vertex.facets.clear();
  }
  for (int t = 0; t < cell_count(); ++t) {
    for (int& v : cells[t].vertex) vertices[v = vertex_number[v]].cells.push_back(t);
    for (int& other : cells[t].neighbour) other = other == none ? none : cell_number[other];
  }
  for (size_t f = 0; f < facets.size(); ++f) {
    for (int& v : facets[f].vertex)
      vertices[v = vertex_number[v]].facets.push_back(static_cast<int>(f));
  }
}

template class Simplices<2>;
template class Simplices<3>;

}  // namespace rankine::remeshing
