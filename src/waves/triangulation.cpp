#include "waves/triangulation.hpp"

#include <Eigen/LU>
#include <algorithm>

#include "mesh/geometry.hpp"

namespace rankine::waves {
namespace {

template <class List>
bool holds(const List& list, int value) {
  return std::find(list.begin(), list.end(), value) != list.end();
}

}  // namespace

void Vertex::set_size(const Tensor& wanted) {
  size = wanted;
  metric = (wanted * wanted).inverse();
}

Triangulation::Triangulation(const mesh::Mesh& mesh)
    : vertices(mesh.vertex_limit), patches_(static_cast<int>(mesh.patches->size())) {
  for (const mesh::Patch& patch : *mesh.patches) lines.push_back(patch.curve);
  const mesh::Neighbours neighbours = mesh::find_neighbours(mesh);
  std::vector<double> lengths(vertices.size(), 0), counts = lengths;
  for (int e = 0; e < mesh.size(); ++e) {
    const mesh::Cell& cell = mesh.cells[e];
    const Matrix corners = mesh::corners(mesh, cell);
    // The middle one of its edges, so that the thin cells of a wall layer ask for nothing.
    std::array<double, 3> sides{};
    for (int k = 0; k < 3; ++k) sides[k] = (corners.row(k) - corners.row((k + 1) % 3)).norm();
    std::sort(sides.begin(), sides.end());
    Triangle& triangle = triangles.emplace_back();
    for (int k = 0; k < 3; ++k) {
      const int v = triangle.vertex[k] = cell.vertex[k];
      triangle.neighbour[k] = neighbours[e][k].cell;
      triangle.line[k] = cell.patch[k];
      vertices[v].x = corners.row(k);
      vertices[v].triangle = e;
      lengths[v] += sides[1];
      counts[v] += 1;
    }
  }
  for (const Edge edge : edges()) {
    const Triangle& triangle = triangles[edge.triangle];
    const int line = triangle.line[edge.side];
    if (line == none) continue;
    for (const int v : {triangle.from(edge.side), triangle.to(edge.side)}) {
      Vertex& vertex = vertices[v];
      vertex.fixed = vertex.fixed || (vertex.line != none && vertex.line != line);
      if (vertex.line != none) continue;
      vertex.arc = arc_on(line, v);
      vertex.line = line;
    }
  }
  for (int v = 0; v < vertex_count(); ++v) {
    if (counts[v] == 0) continue;
    vertices[v].given_size = lengths[v] / counts[v];
    vertices[v].set_size(vertices[v].given_size * Tensor::Identity());
  }
  compact();
}

double Triangulation::arc_on(int line, int vertex) const {
  const Vertex& own = vertices[vertex];
  return own.line == line ? own.arc : lines[line].project(own.x.transpose());
}

void Triangulation::ball(int vertex, std::vector<int>& found) const {
  const int first = vertices[vertex].triangle;
  found.assign(1, first);
  for (const int turn : {1, 2}) {
    for (int t = first;;) {
      t = triangles[t].neighbour[(triangles[t].find(vertex) + turn) % 3];
      if (t == first) return;
      if (t == none) break;
      found.push_back(t);
    }
  }
}

Edge Triangulation::find_edge(int a, int b) const {
  const int first = vertices[a].triangle;
  for (const int turn : {1, 2}) {
    for (int t = first; t != none;) {
      const int i = triangles[t].find(a), j = triangles[t].find(b);
      if (j != none) return {t, 3 - i - j};
      t = triangles[t].neighbour[(i + turn) % 3];
      if (t == first) return {};
    }
  }
  return {};
}

std::vector<Edge> Triangulation::edges() const {
  std::vector<Edge> list;
  list.reserve(2 * triangles.size());
  for (int t = 0; t < triangle_count(); ++t) {
    for (int k = 0; k < 3 && !triangles[t].removed(); ++k) {
      if (triangles[t].neighbour[k] < t) list.push_back({t, k});
    }
  }
  return list;
}

Vertex Triangulation::blend(const std::array<int, 3>& of, const Eigen::Vector3d& weights) const {
  Vertex mean;
  mean.state.setZero();
  mean.given_size = 0;
  Tensor size = Tensor::Zero();
  for (int k = 0; k < 3; ++k) {
    const Vertex& vertex = vertices[of[k]];
    mean.x += weights[k] * vertex.x;
    mean.state += weights[k] * vertex.state;
    mean.given_size += weights[k] * vertex.given_size;
    size += weights[k] * vertex.size;
  }
  mean.set_size(size);
  return mean;
}

Vertex Triangulation::vertex_on(Edge edge, double part) const {
  const Triangle& triangle = triangles[edge.triangle];
  const int a = triangle.from(edge.side), b = triangle.to(edge.side);
  Vertex vertex = blend({a, b, b}, {1 - part, part, 0});
  vertex.line = triangle.line[edge.side];
  if (vertex.line == none) return vertex;
  vertex.arc = (1 - part) * arc_on(vertex.line, a) + part * arc_on(vertex.line, b);
  vertex.x = lines[vertex.line].at(vertex.arc).position;
  return vertex;
}

std::vector<Triangulation::Binding> Triangulation::bindings_in(
    const std::vector<int>& cavity) const {
  std::vector<Binding> bindings;
  for (const int t : cavity) {
    const Triangle& triangle = triangles[t];
    for (int k = 0; k < 3; ++k) {
      if (triangle.line[k] != none)
        bindings.push_back({triangle.from(k), triangle.to(k), triangle.line[k]});
    }
  }
  return bindings;
}

void Triangulation::refill(const std::vector<int>& cavity, const std::vector<Corners>& filling,
                           const std::vector<Binding>& bindings) {
  // The new triangles find their neighbours among these: those around the cavity, and each other.
  std::vector<int> near;
  near.reserve(3 * cavity.size() + filling.size());
  for (const int t : cavity) {
    for (const int other : triangles[t].neighbour) {
      if (other != none && !holds(cavity, other)) near.push_back(other);
    }
    triangles[t] = {};
  }
  for (size_t n = 0; n < filling.size(); ++n) {
    const int t = n < cavity.size() ? cavity[n] : triangle_count();
    if (t == triangle_count()) triangles.emplace_back();
    Triangle& triangle = triangles[t];
    triangle.vertex = filling[n];
    for (int k = 0; k < 3; ++k) {
      const int a = triangle.from(k), b = triangle.to(k);
      vertices[a].triangle = t;
      for (const Binding& binding : bindings) {
        if (std::minmax(a, b) == std::minmax(binding.a, binding.b)) triangle.line[k] = binding.line;
      }
      for (const int candidate : near) {
        Triangle& other = triangles[candidate];
        const int i = other.find(a), j = other.find(b);
        if (i == none || j == none) continue;
        triangle.neighbour[k] = candidate;
        other.neighbour[3 - i - j] = t;
        other.line[3 - i - j] = triangle.line[k];
      }
    }
    near.push_back(t);
  }
}

int Triangulation::fill_from(const std::vector<int>& cavity, const Vertex& vertex,
                             Edge split_edge) {
  const int added = vertex_count();
  std::vector<Corners> filling;
  for (const int t : cavity) {
    const Triangle& triangle = triangles[t];
    for (int k = 0; k < 3; ++k) {
      if (holds(cavity, triangle.neighbour[k]) ||
          (t == split_edge.triangle && k == split_edge.side))
        continue;
      const Point a = at(triangle.from(k)) - vertex.x, b = at(triangle.to(k)) - vertex.x;
      if (!(cross(a, b) > 1e-9 * a.norm() * b.norm())) return none;
      filling.push_back({added, triangle.from(k), triangle.to(k)});
    }
  }
  std::vector<Binding> bindings = bindings_in(cavity);
  if (split_edge.exists()) {
    const Triangle& triangle = triangles[split_edge.triangle];
    for (const int end : {triangle.from(split_edge.side), triangle.to(split_edge.side)})
      bindings.push_back({added, end, triangle.line[split_edge.side]});
  }
  vertices.push_back(vertex);
  refill(cavity, filling, bindings);
  return added;
}

int Triangulation::split(Edge edge, const Vertex& vertex) {
  std::vector<int> cavity = {edge.triangle, triangles[edge.triangle].neighbour[edge.side]};
  if (cavity[1] == none) cavity.pop_back();
  return fill_from(cavity, vertex, edge);
}

int Triangulation::insert(int triangle, const Vertex& vertex) {
  return fill_from({triangle}, vertex, {});
}

void Triangulation::flip(Edge edge) {
  const Triangle& near = triangles[edge.triangle];
  const std::vector<int> cavity = {edge.triangle, near.neighbour[edge.side]};
  const Triangle& far = triangles[cavity[1]];
  const int a = near.from(edge.side), b = near.to(edge.side), c = near.vertex[edge.side],
            d = far.vertex[3 - far.find(a) - far.find(b)];
  refill(cavity, {{c, a, d}, {d, b, c}}, bindings_in(cavity));
}

void Triangulation::collapse(int remove, int keep, const std::vector<int>& around) {
  std::vector<Corners> filling;
  for (const int t : around) {
    if (triangles[t].find(keep) != none) continue;
    filling.push_back(triangles[t].vertex);
    filling.back()[triangles[t].find(remove)] = keep;
  }
  std::vector<Binding> bindings = bindings_in(around);
  for (Binding& binding : bindings) {
    if (binding.a == remove) binding.a = keep;
    if (binding.b == remove) binding.b = keep;
  }
  refill(around, filling, bindings);
  vertices[remove].triangle = none;
}

void Triangulation::bind(Edge edge, int line) {
  Triangle& near = triangles[edge.triangle];
  near.line[edge.side] = line;
  if (near.neighbour[edge.side] == none) return;
  Triangle& far = triangles[near.neighbour[edge.side]];
  far.line[3 - far.find(near.from(edge.side)) - far.find(near.to(edge.side))] = line;
}

void Triangulation::compact() {
  std::vector<int> vertex_number(vertices.size(), none), triangle_number(triangles.size(), none);
  int kept_vertices = 0, kept_triangles = 0;
  for (int v = 0; v < vertex_count(); ++v) {
    if (vertices[v].triangle != none) vertices[vertex_number[v] = kept_vertices++] = vertices[v];
  }
  for (int t = 0; t < triangle_count(); ++t) {
    if (!triangles[t].removed()) triangles[triangle_number[t] = kept_triangles++] = triangles[t];
  }
  vertices.resize(kept_vertices);
  triangles.resize(kept_triangles);
  for (Vertex& vertex : vertices) vertex.triangle = triangle_number[vertex.triangle];
  for (Triangle& triangle : triangles) {
    for (int& v : triangle.vertex) v = vertex_number[v];
    for (int& t : triangle.neighbour) t = t == none ? none : triangle_number[t];
  }
}

}  // namespace rankine::waves
