#include "mesh/tetrahedra.hpp"

#include <algorithm>

#include "mesh/geometry.hpp"
#include "mesh/shaping.hpp"
#include "mesh/support.hpp"

namespace rankine::mesh {
namespace {

int span(const basis::LatticeIndex& index) {
  return static_cast<int>(4 - std::count(index.begin(), index.end(), 0));
}

/// The node that is k steps from one end of an edge.
basis::LatticeIndex on_edge(const Mesh& mesh, const std::array<int, 2>& edge, int k) {
  basis::LatticeIndex index{};
  index[edge[0]] = mesh.order - k;
  index[edge[1]] = k;
  return index;
}

Row node_at(const Mesh& mesh, const Cell& cell, const basis::LatticeIndex& index) {
  return cell.nodes.row(mesh.geometry_basis().find(index));
}

/// Whether each face at the vertex has two cells, or one and a patch.
bool is_closed_around(const std::vector<Cell>& cells, int vertex) {
  std::map<std::array<int, 4>, int> sides;
  for (const Cell& cell : cells) {
    for (int face = 0; face < 4; ++face) {
      if (cell.vertex[face] == vertex) continue;
      std::array<int, 4> key = cell.vertex;
      key[face] = -1;
      std::sort(key.begin(), key.end());
      sides[key] += cell.patch[face] == interior ? 1 : 2;
    }
  }
  return std::all_of(sides.begin(), sides.end(), [](auto& side) { return side.second == 2; });
}

double least_evenness(const Mesh& mesh, const std::vector<Cell>& cells) {
  double least = 1;
  for (const Cell& cell : cells) least = std::min(least, evenness(mesh, cell));
  return least;
}

/// Applies change(cell, move) to some cells, for the move that helps the worst of them most.
template <class Change>
void improve(Mesh& mesh, const std::vector<int>& cells, int moves, const Change& change) {
  std::vector<Cell> before;
  before.reserve(cells.size());
  for (const int e : cells) before.push_back(mesh.cells[e]);
  Edit edit{cells, before};
  double best = least_evenness(mesh, before);
  for (int move = 0; move < moves; ++move) {
    std::vector<Cell> trial = before;
    for (Cell& cell : trial) change(cell, move);
    const double value = least_evenness(mesh, trial);
    if (value > best + 1e-3) std::tie(best, edit.added) = std::pair(value, trial);
  }
  apply(mesh, edit);
}

/// Moves 0 to 5 go both ways along each axis.
Vector3 along_axis(int move, double length) {
  return (move < 3 ? length : -length) * Vector3::Unit(move % 3);
}

void improve_edge(Mesh& mesh, int cell, const std::array<int, 2>& edge, double step) {
  const Cell own = mesh.cells[cell];
  const int a = own.vertex[edge[0]], b = own.vertex[edge[1]];
  const Matrix ends = corners(mesh, own)(edge, Eigen::indexing::all);
  const Support support =
      find_support(mesh, patches_along(mesh.cells, a, b), ends.colwise().mean(), false);
  if (support.curved() || support.corner) return;
  improve(mesh, cells_around(mesh, a, b), 7, [&](Cell& other, int move) {
    NodePositions positions;
    for (int k = 1; k < mesh.order; ++k) {
      const Vector3 x = node_at(mesh, own, on_edge(mesh, edge, k));
      const Vector3 straight = ends.row(0) + (ends.row(1) - ends.row(0)) * k / mesh.order;
      const Vector3 shift =
          move < 6 ? along_axis(move, 0.05 * edge_length(mesh, own, edge)) : straight - x;
      positions[node_key(own, on_edge(mesh, edge, k))] =
          x + support.project(x + step * shift) - support.project(x);
    }
    move_nodes(mesh, other, positions);
  });
}

void improve_vertex(Mesh& mesh, int vertex, double step) {
  if (!patches_at(mesh, vertex).empty()) return;
  const Row x = vertex_position(mesh, vertex);
  improve(mesh, cells_around(mesh, vertex), 6, [&](Cell& cell, int move) {
    move_vertex(mesh, cell, local_vertex(cell, vertex), x + along_axis(move, step));
  });
}

}  // namespace

void move_nodes(const Mesh& mesh, Cell& cell, const NodePositions& positions) {
  const std::vector<basis::LatticeIndex>& indices = mesh.geometry_basis().indices();
  const Matrix before = cell.nodes;
  for (const bool in_face : {false, true}) {
    for (int n = 0; n < before.rows(); ++n) {
      if (in_face != (span(indices[n]) == 3)) continue;
      const auto found = positions.find(node_key(cell, indices[n]));
      if (found != positions.end()) {
        cell.nodes.row(n) = found->second;
      } else if (in_face) {
        // This keeps a quadratic face quadratic.
        const auto face = std::find(indices[n].begin(), indices[n].end(), 0) - indices[n].begin();
        for (const int k : mesh.geometry_basis().face_nodes(static_cast<int>(face))) {
          if (span(indices[k]) == 2) cell.nodes.row(n) += (cell.nodes.row(k) - before.row(k)) / 4;
        }
      }
    }
  }
}

void fit_tetrahedra(const Mesh& mesh, std::vector<Cell>& cells, int vertex,
                    const NodePositions& given) {
  const basis::Lagrange& basis = mesh.geometry_basis();
  struct Node {
    std::set<int> patches;
    const Cell* cell;
    int number;
  };
  for (const int between : {2, 3}) {
    std::map<NodeKey, Node> nodes;
    for (const Cell& cell : cells) {
      for (int face = 0; face < 4; ++face) {
        for (const int n : basis.face_nodes(face)) {
          const basis::LatticeIndex& index = basis.indices()[n];
          if (cell.patch[face] == interior || span(index) != between ||
              (vertex >= 0 && index[local_vertex(cell, vertex)] == 0))
            continue;
          nodes.try_emplace(node_key(cell, index), Node{{}, &cell, n})
              .first->second.patches.insert(cell.patch[face]);
        }
      }
    }
    NodePositions positions = given;
    for (const auto& [key, node] : nodes) {
      const Row x = node.cell->nodes.row(node.number);
      const Support support = find_support(mesh, node.patches, x, false);
      if (support.curve == nullptr) {
        positions.emplace(key, support.project(x));
        continue;
      }
      double arc = 0;
      for (int v = 0; v < 4; ++v) {
        const int weight = basis.indices()[node.number][v];
        if (weight > 0)
          arc += weight * support.curve->project(node.cell->nodes.row(basis.vertex_node(v)));
      }
      positions.emplace(key, support.curve->at(arc / mesh.order).position);
    }
    for (Cell& cell : cells) move_nodes(mesh, cell, positions);
  }
}

std::optional<Edit> collapse_tetrahedra(const Mesh& mesh, int remove, int keep) {
  Edit edit{cells_around(mesh, remove), {}};
  std::vector<Cell> doomed;
  for (const int e : edit.removed)
    (local_vertex(mesh.cells[e], keep) >= 0 ? doomed : edit.added).push_back(mesh.cells[e]);
  if (doomed.empty() || edit.added.empty()) return std::nullopt;
  // A boundary vertex may go only along its own surface or ridge, and a corner not at all.
  const size_t patches = patches_at(mesh, remove).size();
  if (patches > 0 && (patches_along(doomed, remove, keep).size() != patches ||
                      vertex_support(mesh, remove).corner))
    return std::nullopt;

  // A neighbour that both ends share, other than in the doomed cells, would fold the mesh.
  std::vector<Cell> around_keep;
  std::set<int> beside_keep;
  for (const int e : cells_around(mesh, keep)) {
    if (local_vertex(mesh.cells[e], remove) >= 0) continue;
    around_keep.push_back(mesh.cells[e]);
    beside_keep.insert(mesh.cells[e].vertex.begin(), mesh.cells[e].vertex.end());
  }
  NodePositions kept;
  const basis::Lagrange& basis = mesh.geometry_basis();
  for (const Cell& gone : doomed) {
    for (const int v : gone.vertex) beside_keep.erase(v);
    for (const int n : basis.face_nodes(local_vertex(gone, remove)))
      kept[node_key(gone, basis.indices()[n])] = gone.nodes.row(n);
  }
  const Row position = vertex_position(mesh, keep);
  for (Cell& cell : edit.added) {
    const int moved = local_vertex(cell, remove);
    for (int face = 0; face < 4; ++face) {
      if (beside_keep.count(cell.vertex[face]) > 0) return std::nullopt;
      // Where the cell touched a doomed one, it takes over that cell's far face.
      for (const Cell& gone : doomed) {
        const auto shared = [&](int v) {
          return v == cell.vertex[face] || local_vertex(gone, v) >= 0;
        };
        if (face != moved && std::all_of(cell.vertex.begin(), cell.vertex.end(), shared))
          cell.patch[face] = gone.patch[local_vertex(gone, remove)];
      }
    }
    move_vertex(mesh, cell, moved, position);
    cell.vertex[moved] = keep;
    around_keep.push_back(cell);
  }
  if (!is_closed_around(around_keep, keep)) return std::nullopt;
  fit_tetrahedra(mesh, edit.added, keep, kept);
  return if_valid(mesh, edit);
}

void peel_flat_tetrahedra(Mesh& mesh, double least) {
  for (int e = mesh.size() - 1; e >= 0; --e) {
    const Cell cell = mesh.cells[e];
    const int patch = *std::max_element(cell.patch.begin(), cell.patch.end());
    if (std::count(cell.patch.begin(), cell.patch.end(), interior) != 2 ||
        std::count(cell.patch.begin(), cell.patch.end(), patch) != 2 ||
        evenness(mesh, cell) >= least)
      continue;
    std::vector<int> ends;
    for (int face = 0; face < 4; ++face) {
      if (cell.patch[face] == patch) ends.push_back(cell.vertex[face]);
    }
    if (!patches_along(mesh.cells, ends[0], ends[1]).empty()) continue;
    const Neighbours neighbours = find_neighbours(mesh);
    for (const Side other : neighbours[e]) {
      if (other.exists()) mesh.cells[other.cell].patch[other.face] = patch;
    }
    apply(mesh, {{e}, {}});
    fit_tetrahedra(mesh, mesh.cells);
  }
}

void even_out_tetrahedron(Mesh& mesh, int cell, double goal, const std::vector<int>& last) {
  for (int round = 0; round < 16; ++round) {
    for (const std::array<int, 2>& edge : basis::edges(3)) {
      if (evenness(mesh, mesh.cells[cell]) >= goal) return;
      const auto waits = [&](int v) {
        return std::count(last.begin(), last.end(), mesh.cells[cell].vertex[v]) > 0;
      };
      if (round >= 4 || !waits(edge[0]) || !waits(edge[1]))
        improve_edge(mesh, cell, edge, round % 2 == 0 ? 0.2 : 0.7);
    }
    for (int v = 0; round >= 8 && v < 4; ++v)
      improve_vertex(mesh, mesh.cells[cell].vertex[v], 0.05 * target_size(mesh.cells[cell]));
  }
}

}  // namespace rankine::mesh
