#include "waves/space/tetrahedralization.hpp"

#include <Eigen/Geometry>
#include <algorithm>

#include "mesh/geometry.hpp"

namespace rankine::waves::space {
namespace {

std::vector<int> distinct(std::vector<int> list) {
  std::sort(list.begin(), list.end());
  list.erase(std::unique(list.begin(), list.end()), list.end());
  return list;
}

template <size_t N>
std::array<int, N> replaced(std::array<int, N> vertices, int from, int to) {
  std::replace(vertices.begin(), vertices.end(), from, to);
  return vertices;
}

void drop(std::vector<int>& list, int entry) {
  *std::find(list.begin(), list.end(), entry) = list.back();
  list.pop_back();
}

bool is_crease(const std::vector<int>& surfaces) {
  return !surfaces.empty() && (surfaces.size() != 2 || surfaces[0] != surfaces[1]);
}

}  // namespace

const Point* Vertex::normal(int surface) const {
  for (const auto& [own, direction] : normals) {
    if (own == surface) return &direction;
  }
  return nullptr;
}

std::array<int, 3> face_of(const Tetrahedron& cell, int face) {
  constexpr int corner[4][3] = {{1, 2, 3}, {0, 3, 2}, {0, 1, 3}, {0, 2, 1}};
  return {cell[corner[face][0]], cell[corner[face][1]], cell[corner[face][2]]};
}

Tetrahedralization::Tetrahedralization(const mesh::Mesh& given)
    : vertices(given.vertex_limit), shape_{3, 1, 0, 0, {}, given.patches} {
  Change all;
  for (const mesh::Cell& cell : given.cells) {
    all.cells.push_back(cell.vertex);
    const Matrix corners = mesh::corners(given, cell);
    for (int k = 0; k < 4; ++k) {
      vertices[cell.vertex[k]].x = corners.row(k);
      vertices[cell.vertex[k]].state = mesh::mean_field(given, cell);
      if (cell.patch[k] != mesh::interior)
        all.facets.push_back({face_of(cell.vertex, k), cell.patch[k]});
    }
  }
  apply(all);
  compact();
  for (int v = 0; v < vertex_count(); ++v) {
    Vertex& vertex = vertices[v];
    const std::vector<int> beside = neighbours(v);
    for (const int other : beside)
      vertex.given_size += std::log((at(other) - at(v)).norm()) / double(beside.size());
    vertex.given_size = std::exp(vertex.given_size);
    vertex.metric /= vertex.given_size * vertex.given_size;
    find_support(vertex, surfaces(v, v), true);
    put_on_boundary(vertex);
  }
}

double Tetrahedralization::volume(const Tetrahedron& cell) const {
  const Point& x = at(cell[0]);
  return (at(cell[1]) - x).cross(at(cell[2]) - x).dot(at(cell[3]) - x) / 6;
}

Point Tetrahedralization::normal(const std::array<int, 3>& face) const {
  return (at(face[1]) - at(face[0])).cross(at(face[2]) - at(face[0])) / 2;
}

Eigen::Matrix<double, 3, 4> Tetrahedralization::slopes(const Tetrahedron& cell) const {
  Eigen::Matrix<double, 3, 4> result;
  for (int k = 0; k < 4; ++k) result.col(k) = normal(face_of(cell, k));
  return result / result.col(0).dot(at(cell[0]) - at(cell[1]));
}

std::vector<Edge> Tetrahedralization::edges() const {
  std::vector<Edge> list;
  std::vector<int> seen_from(vertices.size(), none);
  for (int v = 0; v < vertex_count(); ++v) {
    for (const int t : vertices[v].cells) {
      for (const int other : cells[t]) {
        if (other > v && seen_from[other] != v) list.push_back({v, other});
        seen_from[other] = v;
      }
    }
  }
  return list;
}

std::vector<int> Tetrahedralization::neighbours(int vertex) const {
  std::vector<int> list;
  list.reserve(vertices[vertex].cells.size() + 3);
  for (const int t : vertices[vertex].cells) {
    for (const int other : cells[t]) {
      if (other != vertex && std::find(list.begin(), list.end(), other) == list.end())
        list.push_back(other);
    }
  }
  return list;
}

int Tetrahedralization::across(int cell, int face) const {
  const auto [a, b, c] = face_of(cells[cell], face);
  for (const int t : vertices[a].cells) {
    if (t != cell && holds(cells[t], b) && holds(cells[t], c)) return t;
  }
  return none;
}

int Tetrahedralization::facet_on(const std::array<int, 3>& face) const {
  for (const int f : vertices[face[0]].facets) {
    if (holds(facets[f].vertex, face[1]) && holds(facets[f].vertex, face[2])) return f;
  }
  return none;
}

std::vector<int> Tetrahedralization::surfaces(int a, int b) const {
  std::vector<int> list;
  for (const int f : vertices[a].facets) {
    if (holds(facets[f].vertex, b)) list.push_back(facets[f].surface);
  }
  std::sort(list.begin(), list.end());
  return list;
}

std::vector<int> Tetrahedralization::creases(int vertex) const {
  std::vector<int> beside, ends;
  for (const int f : vertices[vertex].facets)
    beside.insert(beside.end(), facets[f].vertex.begin(), facets[f].vertex.end());
  for (const int other : distinct(beside)) {
    if (other != vertex && is_crease(surfaces(vertex, other))) ends.push_back(other);
  }
  return ends;
}

void Tetrahedralization::find_support(Vertex& vertex, const std::vector<int>& surfaces,
                                      bool may_be_corner) const {
  std::set<int> patches;
  for (const int surface : distinct(surfaces)) {
    if (surface < patch_count()) patches.insert(surface);
    const auto is_here = [&](const mesh::Vector3& tip) {
      return (tip.transpose() - vertex.x).norm() < 1e-6 * vertex.given_size;
    };
    if (surface >= patch_count() ||
        std::none_of(shape_.patch(surface).tips.begin(), shape_.patch(surface).tips.end(), is_here))
      vertex.normals.emplace_back(surface, Point::Zero());
  }
  if (!patches.empty())
    vertex.support = mesh::find_support(shape_, patches, vertex.x.transpose(), may_be_corner);
}

void Tetrahedralization::put_on_boundary(Vertex& vertex) const {
  vertex.astray = false;
  if (vertex.support.curve != nullptr) vertex.x = vertex.support.project(vertex.x.transpose());
  for (auto& [surface, normal] : vertex.normals) {
    if (surface >= patch_count()) continue;
    const mesh::Surface::Place place = shape_.patch(surface).surface.nearest(vertex.x);
    normal = place.normal;
    if (vertex.support.surface != nullptr) vertex.x = place.position;
  }
}

int Tetrahedralization::add_between(const Edge& edge, double part) {
  const Vertex &a = vertices[edge[0]], &b = vertices[edge[1]];
  Vertex vertex{a.x + part * (b.x - a.x), a.metric + part * (b.metric - a.metric),
                a.state + part * (b.state - a.state),
                a.given_size + part * (b.given_size - a.given_size)};
  vertex.origin = a.origin;
  find_support(vertex, surfaces(edge[0], edge[1]), false);
  vertex.astray = vertex.support.curved();
  for (auto& [surface, normal] : vertex.normals) {
    for (const Vertex* end : {&a, &b}) {
      if (const Point* own = end->normal(surface)) normal += *own;
    }
    normal.normalize();
  }
  // Between two vertices that have no normal, there is none.
  const auto is_zero = [](const auto& entry) { return entry.second.isZero(); };
  vertex.normals.erase(std::remove_if(vertex.normals.begin(), vertex.normals.end(), is_zero),
                       vertex.normals.end());
  vertices.push_back(vertex);
  return vertex_count() - 1;
}

Change Tetrahedralization::plan_fan(const Edge& edge, int middle) const {
  Change change;
  for (const int t : vertices[edge[0]].cells) {
    if (!holds(cells[t], edge[1])) continue;
    change.old_cells.push_back(t);
    if (holds(cells[t], middle)) continue;
    for (const int end : edge) change.cells.push_back(replaced(cells[t], end, middle));
  }
  for (const int f : vertices[edge[0]].facets) {
    if (!holds(facets[f].vertex, edge[1])) continue;
    change.old_facets.push_back(f);
    if (holds(facets[f].vertex, middle)) continue;
    for (const int end : edge)
      change.facets.push_back({replaced(facets[f].vertex, end, middle), facets[f].surface});
  }
  return change;
}

std::optional<Change> Tetrahedralization::plan_swap(const Edge& edge, int apex) const {
  const std::vector<int> own = surfaces(edge[0], edge[1]);
  if (is_crease(own) || (!own.empty() && facet_on({edge[0], edge[1], apex}) == none))
    return std::nullopt;
  Change change = plan_fan(edge, apex);
  if (change.cells.empty()) return std::nullopt;
  if (own.empty()) return change;
  for (const int far : change.facets[0].vertex) {
    if (far != apex && !holds(edge, far) && !surfaces(apex, far).empty()) return std::nullopt;
  }
  return change;
}

// A vertex may go only along its own surface or crease, and a corner not at all.
bool Tetrahedralization::may_leave(int remove, int keep) const {
  if (vertices[remove].facets.empty()) return true;
  const std::vector<int> along = surfaces(remove, keep);
  if (vertices[remove].support.corner || distinct(along) != distinct(surfaces(remove, remove)))
    return false;
  const std::vector<int> ends = creases(remove);
  return ends.empty() || (ends.size() == 2 && surfaces(remove, ends[0]) == along &&
                          surfaces(remove, ends[1]) == along);
}

// The two ends may share no neighbour but across what lies about their edge.
bool Tetrahedralization::would_fold(int remove, int keep, bool welding) const {
  if (vertices[remove].facets.empty()) return false;  // Positive volumes are proof enough.
  const std::vector<int> beside_keep = neighbours(keep);
  for (const int other : neighbours(remove)) {
    if (std::find(beside_keep.begin(), beside_keep.end(), other) == beside_keep.end()) continue;
    const auto joins = [&](int t) { return holds(cells[t], keep) && holds(cells[t], other); };
    const std::vector<int>& around = vertices[remove].cells;
    if (std::none_of(around.begin(), around.end(), joins)) return true;
    const std::vector<int> own = surfaces(remove, other), theirs = surfaces(keep, other);
    if (own.empty() || theirs.empty() || facet_on({remove, keep, other}) != none) continue;
    // A weld may join the last open edge of a shock to another surface.
    if (!welding || own.size() > 1 || own[0] == theirs.back()) return true;
  }
  return false;
}

std::optional<Change> Tetrahedralization::plan_collapse(int remove, int keep) const {
  return may_leave(remove, keep) ? plan_merger(remove, keep, false) : std::nullopt;
}

bool Tetrahedralization::is_loose(int vertex) const {
  const std::vector<int> own = surfaces(vertex, vertex);
  return !own.empty() && own[0] >= patch_count() && own[0] == own.back() &&
         !creases(vertex).empty();
}

std::optional<Change> Tetrahedralization::plan_weld(int remove, int keep, bool forced) const {
  const std::vector<int> own = distinct(surfaces(remove, remove)), theirs = surfaces(keep, keep);
  const auto first_sheet = std::lower_bound(own.begin(), own.end(), patch_count());
  const auto may_take = [&](int surface) {
    return surface >= patch_count() && (forced || surface < own.back());
  };
  if (first_sheet == own.end() || std::none_of(theirs.begin(), theirs.end(), may_take))
    return std::nullopt;
  // A vertex on the boundary must stay on each of its patches.
  const std::vector<int> along = distinct(surfaces(remove, keep));
  if (vertices[remove].support.corner ||
      !std::includes(along.begin(), along.end(), own.begin(), first_sheet))
    return std::nullopt;
  const bool on_border = first_sheet + 1 == own.end() && (own.size() > 1 || is_loose(remove));
  return forced || on_border ? plan_merger(remove, keep, true) : std::nullopt;
}

std::optional<Change> Tetrahedralization::plan_merger(int remove, int keep, bool welding) const {
  Change change{vertices[remove].cells, vertices[remove].facets, {}, {}};
  for (const int t : change.old_cells) {
    if (holds(cells[t], keep)) continue;
    change.cells.push_back(replaced(cells[t], remove, keep));
    if (volume(change.cells.back()) <= 0) return std::nullopt;
  }
  if (change.cells.empty() || change.cells.size() == change.old_cells.size() ||
      would_fold(remove, keep, welding))
    return std::nullopt;
  for (const int f : change.old_facets) {
    if (holds(facets[f].vertex, keep)) continue;
    change.facets.push_back({replaced(facets[f].vertex, remove, keep), facets[f].surface});
    if (facet_on(change.facets.back().vertex) != none) return std::nullopt;
  }
  return change;
}

void Tetrahedralization::apply(const Change& change) {
  for (const int t : change.old_cells) {
    for (const int v : cells[t]) drop(vertices[v].cells, t);
    cells[t].fill(none);
  }
  for (const int f : change.old_facets) {
    for (const int v : facets[f].vertex) drop(vertices[v].facets, f);
    facets[f].vertex.fill(none);
  }
  for (const Tetrahedron& cell : change.cells) {
    for (const int v : cell) vertices[v].cells.push_back(cell_count());
    cells.push_back(cell);
  }
  for (const Facet& facet : change.facets) {
    for (const int v : facet.vertex) vertices[v].facets.push_back(static_cast<int>(facets.size()));
    facets.push_back(facet);
  }
}

void Tetrahedralization::compact() {
  std::vector<int> number(vertices.size());
  int count = 0;
  for (int v = 0; v < vertex_count(); ++v) {
    if (vertices[v].cells.empty()) continue;
    vertices[v].cells.clear();
    vertices[v].facets.clear();
    if (count != v) vertices[count] = std::move(vertices[v]);
    number[v] = count++;
  }
  vertices.resize(count);
  Change all;
  for (Tetrahedron& cell : cells) {
    if (cell[0] == none) continue;
    for (int& v : cell) v = number[v];
    all.cells.push_back(cell);
  }
  for (Facet& facet : facets) {
    if (facet.vertex[0] == none) continue;
    for (int& v : facet.vertex) v = number[v];
    all.facets.push_back(facet);
  }
  cells.clear();
  facets.clear();
  apply(all);
}

}  // namespace rankine::waves::space
