#include "mesh/editing.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "mesh/geometry.hpp"
#include "mesh/shaping.hpp"

namespace rankine::mesh {
namespace {

std::optional<Edit> if_valid(const Mesh& mesh, Edit edit) {
  const auto valid = [&](const Cell& cell) { return is_valid(mesh, cell); };
  if (!std::all_of(edit.added.begin(), edit.added.end(), valid)) return std::nullopt;
  return edit;
}

/// The part of a cell whose vertices are at the given reference points.
Cell part_of(const Mesh& mesh, const Cell& parent, const Matrix& vertices) {
  const auto restrict = [&](const basis::Lagrange& basis, const Matrix& values) -> Matrix {
    return basis.values(basis::barycentric(basis.nodes()) * vertices) * values;
  };
  Cell part;
  part.stiffness = parent.stiffness;
  part.leeway = parent.leeway;
  part.damping = parent.damping;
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

/// The midpoint of a face, on the true boundary where that is curved.
std::optional<Row> midpoint_on_curve(const Mesh& mesh, const Cell& cell, int face) {
  if (mesh.dimension != 2 || cell.patch[face] == interior) return std::nullopt;
  const Curve& curve = mesh.patch(cell.patch[face]).curve;
  if (curve.straight()) return std::nullopt;
  const Matrix nodes = face_nodes(mesh, cell, face);
  return curve.at((curve.project(nodes.row(0)) + curve.project(nodes.row(mesh.order))) / 2)
      .position;
}

Edit plan_halving(const Mesh& mesh, int segment) {
  Edit edit{{segment}, {}};
  for (const auto& pairs : basis::children(1)) {
    const Cell& parent = mesh.cells[segment];
    Cell& half = edit.added.emplace_back(part_of(mesh, parent, basis::child_vertices(1, pairs)));
    for (int v = 0; v < 2; ++v)
      half.vertex[v] = pairs[v][0] == pairs[v][1] ? parent.vertex[v] : mesh.vertex_limit;
  }
  return edit;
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

double chord(const Mesh& mesh, Side side) {
  const Matrix nodes = face_nodes(mesh, mesh.cells[side.cell], side.face);
  return (nodes.row(0) - nodes.row(mesh.order)).norm();
}

Side longest_side(const Mesh& mesh, int cell) {
  Side longest{cell, 0};
  for (int face = 1; face < 3; ++face) {
    if (chord(mesh, {cell, face}) > chord(mesh, longest)) longest.face = face;
  }
  return longest;
}

// Rivara's rule: follow longest faces until one is the longest on both sides, and split that.
// Angles then stay bounded.
std::optional<Edit> plan_bisection(const Mesh& mesh, int cell) {
  if (mesh.dimension == 1) return plan_halving(mesh, cell);
  const Neighbours neighbours = find_neighbours(mesh);
  Side side = longest_side(mesh, cell);
  for (Side across; (across = neighbours[side.cell][side.face]).exists();) {
    const Side next = longest_side(mesh, across.cell);
    if (chord(mesh, next) < 1.1 * chord(mesh, side)) break;
    side = next;
  }
  return plan_split(mesh, neighbours, side);
}

}  // namespace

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
    cell.target = equilateral_target(size / std::sqrt(2.0));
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

std::optional<Edit> plan_split(const Mesh& mesh, const Neighbours& neighbours, Side side) {
  Edit edit;
  for (const Side half : {side, neighbours[side.cell][side.face]}) {
    if (!half.exists()) continue;
    edit.removed.push_back(half.cell);
    const Cell& parent = mesh.cells[half.cell];
    const std::optional<Row> on_curve = midpoint_on_curve(mesh, parent, half.face);
    const std::vector<int> ends = basis::face_vertices(2, half.face);
    for (const int end : ends) {
      Matrix vertices = basis::reference_vertices(2);
      vertices.row(end) = (vertices.row(ends[0]) + vertices.row(ends[1])).eval() / 2;
      Cell child = part_of(mesh, parent, vertices);
      child.vertex = parent.vertex;
      child.vertex[end] = mesh.vertex_limit;
      if (on_curve) move_vertex(mesh, child, end, *on_curve);
      fit_to_boundary(mesh, child);
      edit.added.push_back(child);
    }
  }
  return if_valid(mesh, edit);
}

void refine_uniformly(Mesh& mesh) {
  std::map<std::pair<int, int>, int> midpoints;
  std::vector<Cell> cells;
  for (const Cell& parent : mesh.cells) {
    for (const auto& pairs : basis::children(mesh.dimension)) {
      Cell child = part_of(mesh, parent, basis::child_vertices(mesh.dimension, pairs));
      for (int v = 0; v < mesh.faces(); ++v) {
        const auto [a, b] = pairs[v];
        child.vertex[v] = parent.vertex[a];
        if (a == b) continue;
        const auto found =
            midpoints.emplace(std::minmax(parent.vertex[a], parent.vertex[b]), mesh.vertex_limit);
        mesh.vertex_limit += found.second ? 1 : 0;
        child.vertex[v] = found.first->second;
        const std::optional<Row> on_curve = midpoint_on_curve(mesh, parent, 3 - a - b);
        if (on_curve) move_vertex(mesh, child, v, *on_curve);
      }
      fit_to_boundary(mesh, child);
      cells.push_back(child);
    }
  }
  mesh.cells = cells;
}

void refine(Mesh& mesh, const std::vector<int>& bisections) {
  std::vector<int> pending = bisections;
  for (size_t e = 0; e < pending.size(); ++e) {
    while (pending[e] > 0) {
      const std::optional<Edit> edit = plan_bisection(mesh, static_cast<int>(e));
      if (!edit) break;
      // The children go where apply() puts them: in their parents' places, and then at the end.
      std::vector<int> places = edit->removed, owed;
      std::sort(places.begin(), places.end());
      for (const int parent : edit->removed) owed.insert(owed.end(), 2, pending[parent] - 1);
      for (size_t k = 0; k < owed.size(); ++k) {
        (k < places.size() ? pending[places[k]] : pending.emplace_back()) = owed[k];
      }
      apply(mesh, *edit);
    }
  }
}

Matrix equilateral_target(double size) {
  const double edge = size * std::sqrt(4 / std::sqrt(3.0));
  return edge * (Matrix(2, 2) << 1, 0.5, 0, std::sqrt(0.75)).finished();
}

}  // namespace rankine::mesh
