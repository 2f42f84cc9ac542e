#include "mesh/editing.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "basis/square.hpp"
#include "mesh/editor.hpp"
#include "mesh/geometry.hpp"
#include "mesh/shaping.hpp"
#include "mesh/support.hpp"
#include "mesh/tetrahedra.hpp"

namespace rankine::mesh {
namespace {

/// The part of a cell whose vertices are at the given reference points.
Cell part_of(const Mesh& mesh, const Cell& parent, const Matrix& vertices) {
  const auto restrict = [&](const basis::Lagrange& basis, const Matrix& values) -> Matrix {
    return basis.values(basis::barycentric(basis.nodes()) * vertices) * values;
  };
  Cell part;
  part.stiffness = parent.stiffness;
  part.crush_allowance = parent.crush_allowance;
  part.damping = parent.damping;
  part.shock_damping = parent.shock_damping;
  part.in_layer = parent.in_layer;
  part.nodes = restrict(mesh.geometry_basis(), parent.nodes);
  part.field = restrict(mesh.field_basis(), parent.field);
  part.target =
      parent.target * (vertices.bottomRows(mesh.dimension).rowwise() - vertices.row(0)).transpose();
  const Matrix weights = basis::barycentric(vertices);
  for (int face = 0; face < mesh.faces(); ++face) {
    const std::vector<int> ends = basis::face_vertices(mesh.dimension, face);
    for (int outer = 0; outer < mesh.faces(); ++outer) {
      if (weights(ends, outer).isZero()) part.patch[face] = parent.patch[outer];
    }
  }
  return part;
}

/// The half in which a new vertex at the middle of an edge takes the place of one of its ends.
Cell half_of(const Mesh& mesh, const Cell& parent, const std::array<int, 2>& edge, int end) {
  Matrix vertices = basis::reference_vertices(mesh.dimension);
  vertices.row(end) = (vertices.row(edge[0]) + vertices.row(edge[1])).eval() / 2;
  Cell half = part_of(mesh, parent, vertices);
  half.vertex = parent.vertex;
  half.vertex[end] = mesh.vertex_limit;
  return half;
}

/// The midpoint of a face, on the true boundary where that is curved.
std::optional<Row> midpoint_on_curve(const Mesh& mesh, const Cell& cell, int face) {
  if (mesh.dimension != 2 || cell.patch[face] == interior) return std::nullopt;
  const Curve& curve = mesh.patch(cell.patch[face]).curve;
  if (curve.straight()) return std::nullopt;
  const Matrix nodes = face_nodes(mesh, cell, face);
  return curve.at((curve.project(nodes.row(0)) + curve.project(nodes.row(mesh.order))) / 2)
      .position;
}

/// The same for an edge of a tetrahedron, which lies on these patches.
std::optional<Row> midpoint_in_space(const Mesh& mesh, const Cell& cell,
                                     const std::array<int, 2>& edge, const std::set<int>& patches) {
  const Matrix middle = basis::reference_vertices(3)(edge, Eigen::indexing::all).colwise().mean();
  const Row point = mesh.geometry_basis().values(middle) * cell.nodes;
  const Support support = find_support(mesh, patches, point, false);
  if (!support.curved()) return std::nullopt;
  if (support.curve == nullptr) return support.project(point);
  const Matrix ends = corners(mesh, cell)(edge, Eigen::indexing::all);
  return support.curve
      ->at((support.curve->project(ends.row(0)) + support.curve->project(ends.row(1))) / 2)
      .position;
}

/// By the vertices of each boundary edge of a 3D mesh, in rising order: its patches.
std::map<std::pair<int, int>, std::set<int>> list_boundary_edges(const Mesh& mesh) {
  std::map<std::pair<int, int>, std::set<int>> edges;
  for (int k = 0; mesh.dimension == 3 && k < 4 * mesh.size(); ++k) {
    const int patch = mesh.cells[k / 4].patch[k % 4];
    if (patch == interior) continue;
    const std::vector<int> ends = side_vertices(mesh, {k / 4, k % 4});
    for (int v = 0; v < 3; ++v) edges[std::minmax(ends[v], ends[(v + 1) % 3])].insert(patch);
  }
  return edges;
}

/// Turns a tetrahedron so that its inner children meet along the shortest line that they can.
void choose_diagonal(const Mesh& mesh, Cell& cell) {
  const Matrix x = corners(mesh, cell);
  int best = 0;
  (2 * (x.bottomRows(3).rowwise() + x.row(0)) - x.colwise().sum().replicate(3, 1))
      .rowwise()
      .norm()
      .minCoeff(&best);
  reorder_vertices(mesh, cell, {0, 1 + (best + 2) % 3, 1 + best, 1 + (best + 1) % 3});
}

std::set<int> vertices_beside(const Mesh& mesh, const std::vector<int>& cells, int vertex) {
  std::set<int> vertices;
  for (const int e : cells) vertices.insert(&mesh.cells[e].vertex[0], &mesh.cells[e].vertex[3]);
  vertices.erase(vertex);
  return vertices;
}

/// A boundary vertex may go only along its own patch, and a corner not at all.
bool boundary_allows_collapse(const Mesh& mesh, const std::vector<int>& doomed, int remove) {
  const size_t patches = patches_at(mesh, remove).size();
  return patches == 0 || (patches == 1 && doomed.size() == 1);
}

struct Chord {
  int a = 0, b = 0;
  double length = 0;
};

Chord longest_edge(const Mesh& mesh, const Cell& cell) {
  Chord longest;
  for (const std::array<int, 2>& edge : basis::edges(mesh.dimension)) {
    const double length = edge_length(mesh, cell, edge);
    if (length > longest.length) longest = {cell.vertex[edge[0]], cell.vertex[edge[1]], length};
  }
  return longest;
}

// Rivara's rule: follow longest edges until one is the longest of all its cells, and split that.
// Angles then stay bounded.
Chord choose_bisection(const Mesh& mesh, const Editor& editor, int cell) {
  Chord edge = longest_edge(mesh, mesh.cells[cell]);
  for (double before = 0; edge.length > before;) {
    before = edge.length;
    for (const int e : editor.cells_around(edge.a, edge.b)) {
      const Chord next = longest_edge(mesh, mesh.cells[e]);
      if (next.length >= 1.1 * edge.length) edge = next;
    }
  }
  return edge;
}

}  // namespace

std::optional<Edit> if_valid(const Mesh& mesh, Edit edit) {
  const auto valid = [&](const Cell& cell) { return is_valid(mesh, cell); };
  if (!std::all_of(edit.added.begin(), edit.added.end(), valid)) return std::nullopt;
  return edit;
}

void apply(Mesh& mesh, const Edit& edit) {
  std::vector<int> holes = edit.removed;
  std::sort(holes.begin(), holes.end());
  for (size_t k = 0; k < edit.added.size(); ++k) {
    const Cell& cell = edit.added[k];
    (k < holes.size() ? mesh.cells[holes[k]] : mesh.cells.emplace_back()) = cell;
    mesh.vertex_limit =
        std::max(mesh.vertex_limit, *std::max_element(cell.vertex.begin(), cell.vertex.end()) + 1);
  }
  for (size_t k = holes.size(); k > edit.added.size(); --k) {
    mesh.cells.erase(mesh.cells.begin() + holes[k - 1]);
  }
}

std::optional<Edit> plan_collapse(const Mesh& mesh, int remove, int keep) {
  if (mesh.dimension == 3) return collapse_tetrahedra(mesh, remove, keep);
  Edit edit{cells_around(mesh, remove), {}};
  std::vector<int> doomed;
  for (const int e : edit.removed) {
    if (local_vertex(mesh.cells[e], keep) >= 0) {
      doomed.push_back(e);
    } else {
      edit.added.push_back(mesh.cells[e]);
    }
  }
  if (doomed.empty() || edit.added.empty() || !boundary_allows_collapse(mesh, doomed, remove)) {
    return std::nullopt;
  }
  // A neighbour that both ends share, other than across the doomed cells, would fold the mesh.
  const std::set<int> beside_keep = vertices_beside(mesh, cells_around(mesh, keep), keep);
  size_t shared = 0;
  for (const int v : vertices_beside(mesh, edit.removed, remove)) shared += beside_keep.count(v);
  if (shared != doomed.size()) return std::nullopt;

  const Cell& first = mesh.cells[doomed[0]];
  const Row position = corners(mesh, first).row(local_vertex(first, keep));
  for (Cell& cell : edit.added) {
    const int moved = local_vertex(cell, remove);
    move_vertex(mesh, cell, moved, position);
    cell.vertex[moved] = keep;
    // Where the cell touched a doomed one, it takes over that cell's far face.
    for (const int e : doomed) {
      const Cell& gone = mesh.cells[e];
      const int far = local_vertex(gone, remove);
      const int apex = local_vertex(cell, gone.vertex[3 - far - local_vertex(gone, keep)]);
      if (apex < 0) continue;
      cell.patch[3 - moved - apex] = gone.patch[far];
      bend_face(mesh, cell, 3 - moved - apex, face_nodes(mesh, gone, far));
    }
    fit_to_boundary(mesh, cell);
  }
  return if_valid(mesh, edit);
}

std::optional<Edit> plan_absorption(const Mesh& mesh, Side side, Side other) {
  if (!other.exists()) return std::nullopt;
  const Cell& gone = mesh.cells[side.cell];
  Cell cell = mesh.cells[other.cell];
  const int moved = 1 - other.face;
  move_vertex(mesh, cell, moved, corners(mesh, gone).row(side.face));
  cell.vertex[moved] = gone.vertex[side.face];
  cell.patch[other.face] = gone.patch[1 - side.face];
  cell.target = affine_jacobian(mesh, cell);
  return if_valid(mesh, {{side.cell, other.cell}, {cell}});
}

std::optional<Edit> plan_flip(const Mesh& mesh, const Neighbours& neighbours, Side side) {
  const Side other = neighbours[side.cell][side.face];
  if (!other.exists()) return std::nullopt;
  for (const int e : cells_around(mesh, mesh.cells[side.cell].vertex[side.face])) {
    if (local_vertex(mesh.cells[e], mesh.cells[other.cell].vertex[other.face]) >= 0) {
      return std::nullopt;
    }
  }
  Edit edit{{side.cell, other.cell}, {}};
  const double size =
      std::hypot(target_size(mesh.cells[side.cell]), target_size(mesh.cells[other.cell]));
  for (const auto& [near, far] : {std::pair(side, other), std::pair(other, side)}) {
    // The new cell runs from the near apex, through the next near vertex, to the far apex.
    const Cell &a = mesh.cells[near.cell], &b = mesh.cells[far.cell];
    const int next = (near.face + 1) % 3;
    const int near_face = (near.face + 2) % 3, far_face = (far.face + 1) % 3;
    Cell cell;
    cell.stiffness = std::max(a.stiffness, b.stiffness);
    cell.vertex = {a.vertex[near.face], a.vertex[next], b.vertex[far.face], -1};
    cell.patch = {b.patch[far_face], interior, a.patch[near_face], interior};
    Matrix points(3, 2);
    points << corners(mesh, a).row(near.face), corners(mesh, a).row(next),
        corners(mesh, b).row(far.face);
    cell.nodes = basis::barycentric(mesh.geometry_basis().nodes()) * points;
    bend_face(mesh, cell, 0, face_nodes(mesh, b, far_face));
    bend_face(mesh, cell, 2, face_nodes(mesh, a, near_face));
    if (!is_valid(mesh, cell)) return std::nullopt;
    cell.target = equilateral_target(2, size / std::sqrt(2.0));
    const Matrix samples = mesh.geometry_basis().values(mesh.field_basis().nodes()) * cell.nodes;
    cell.field = a.field;
    for (int n = 0; n < samples.rows(); ++n) {
      const Location in_a = locate_in_cell(mesh, near.cell, samples.row(n));
      const Location in_b = locate_in_cell(mesh, far.cell, samples.row(n));
      cell.field.row(n) =
          field_at(mesh, in_a.distance <= in_b.distance + 1e-9 * size ? in_a : in_b);
    }
    edit.added.push_back(cell);
  }
  return edit;
}

std::optional<Edit> plan_fan(const Mesh& mesh, int a, int b, int apex) {
  const std::optional<Edit> split = plan_split(mesh, a, b);
  if (!split) return std::nullopt;
  // The collapse sees only the cells at its two ends.
  Mesh near{mesh.dimension,        mesh.order,   mesh.degree,
            mesh.vertex_limit + 1, split->added, mesh.patches};
  for (const int e : cells_around(mesh, apex)) {
    if (std::count(split->removed.begin(), split->removed.end(), e) == 0)
      near.cells.push_back(mesh.cells[e]);
  }
  const std::optional<Edit> collapse = plan_collapse(near, mesh.vertex_limit, apex);
  if (!collapse) return std::nullopt;
  Edit edit{split->removed, collapse->added};
  for (Cell& cell : edit.added) cell.target = affine_jacobian(mesh, cell);
  const auto upright = [](const Cell& cell) { return determinant_of(cell.target) > 0; };
  if (!std::all_of(edit.added.begin(), edit.added.end(), upright)) return std::nullopt;
  return edit;
}

std::optional<Edit> plan_split(const Mesh& mesh, int a, int b) {
  Edit edit{cells_around(mesh, a, b), {}};
  std::vector<Cell> parents;
  parents.reserve(edit.removed.size());
  for (const int e : edit.removed) parents.push_back(mesh.cells[e]);
  for (const Cell& parent : parents) {
    const std::array<int, 2> ends = {local_vertex(parent, a), local_vertex(parent, b)};
    const std::optional<Row> on_boundary =
        mesh.dimension == 3 ? midpoint_in_space(mesh, parent, ends, patches_along(parents, a, b))
                            : midpoint_on_curve(mesh, parent, 3 - ends[0] - ends[1]);
    for (const int end : {ends[1], ends[0]}) {
      Cell child = half_of(mesh, parent, ends, end);
      if (on_boundary) move_vertex(mesh, child, end, *on_boundary);
      fit_to_boundary(mesh, child);
      edit.added.push_back(child);
    }
  }
  if (mesh.dimension == 3) fit_tetrahedra(mesh, edit.added, mesh.vertex_limit);
  return if_valid(mesh, edit);
}

Edit plan_cut(const Mesh& mesh, int a, int b) {
  Edit edit{cells_around(mesh, a, b), {}};
  for (const int e : edit.removed) {
    const Cell& parent = mesh.cells[e];
    const std::array<int, 2> ends = {local_vertex(parent, a), local_vertex(parent, b)};
    for (const int end : ends) edit.added.push_back(half_of(mesh, parent, ends, end));
  }
  return edit;
}

void refine_uniformly(Mesh& mesh) {
  std::map<std::pair<int, int>, int> midpoints;
  const auto boundary_edges = list_boundary_edges(mesh);
  std::vector<Cell> cells;
  for (Cell& parent : mesh.cells) {
    if (mesh.dimension == 3) choose_diagonal(mesh, parent);
    for (const auto& pairs : basis::children(mesh.dimension)) {
      Cell child = part_of(mesh, parent, basis::child_vertices(mesh.dimension, pairs));
      for (int v = 0; v < mesh.faces(); ++v) {
        const auto [a, b] = pairs[v];
        child.vertex[v] = parent.vertex[a];
        if (a == b) continue;
        const std::pair<int, int> ends = std::minmax(parent.vertex[a], parent.vertex[b]);
        const auto found = midpoints.emplace(ends, mesh.vertex_limit);
        mesh.vertex_limit += found.second ? 1 : 0;
        child.vertex[v] = found.first->second;
        const std::optional<Row> on_boundary =
            boundary_edges.count(ends) > 0
                ? midpoint_in_space(mesh, parent, pairs[v], boundary_edges.at(ends))
                : midpoint_on_curve(mesh, parent, 3 - a - b);
        if (on_boundary) move_vertex(mesh, child, v, *on_boundary);
      }
      fit_to_boundary(mesh, child);
      cells.push_back(child);
    }
  }
  if (mesh.dimension == 3) fit_tetrahedra(mesh, cells);
  mesh.cells = std::move(cells);
}

void refine(Mesh& mesh, const std::vector<int>& bisections) {
  std::vector<int> pending = bisections;
  Editor editor(mesh);
  for (size_t e = 0; e < pending.size(); ++e) {
    while (pending[e] > 0) {
      const Chord edge = choose_bisection(mesh, editor, static_cast<int>(e));
      const std::vector<int> parents = editor.split(edge.a, edge.b);
      if (parents.empty()) break;
      std::vector<int> owed;
      for (const int parent : parents) owed.insert(owed.end(), 2, pending[parent] - 1);
      for (size_t k = 0; k < owed.size(); ++k)
        (k < parents.size() ? pending[parents[k]] : pending.emplace_back()) = owed[k];
    }
  }
}

Matrix equilateral_target(int dimension, double size) {
  const Matrix edges = (Matrix(3, 3) << 1, 0.5, 0.5, 0, std::sqrt(0.75), std::sqrt(1.0 / 12), 0, 0,
                        std::sqrt(2.0 / 3))
                           .finished();
  const double edge =
      dimension == 2 ? std::sqrt(4 / std::sqrt(3.0)) : std::cbrt(6 * std::sqrt(2.0));
  return size * edge * edges.topLeftCorner(dimension, dimension);
}

}  // namespace rankine::mesh
