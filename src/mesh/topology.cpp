#include "mesh/topology.hpp"

#include <algorithm>
#include <map>

namespace rankine::mesh {

Neighbours find_neighbours(const Mesh& mesh) {
  std::vector<std::pair<std::array<int, 4>, Side>> sides;
  for (int e = 0; e < mesh.size(); ++e) {
    for (int face = 0; face < mesh.faces(); ++face) {
      std::array<int, 4> key = mesh.cells[e].vertex;
      key[face] = -1;
      std::sort(key.begin(), key.end());
      sides.emplace_back(key, Side{e, face});
    }
  }
  std::stable_sort(sides.begin(), sides.end(), [](auto& a, auto& b) { return a.first < b.first; });
  Neighbours neighbours(mesh.size());
  for (size_t k = 1; k < sides.size(); ++k) {
    if (sides[k - 1].first != sides[k].first) continue;
    const Side a = sides[k - 1].second, b = sides[k].second;
    neighbours[a.cell][a.face] = b;
    neighbours[b.cell][b.face] = a;
  }
  return neighbours;
}

std::vector<int> side_vertices(const Mesh& mesh, Side side) {
  std::vector<int> vertices = basis::face_vertices(mesh.dimension, side.face);
  for (int& v : vertices) v = mesh.cells[side.cell].vertex[v];
  return vertices;
}

std::vector<int> oriented_face(const Mesh& mesh, Side side) {
  std::vector<int> vertices = side_vertices(mesh, side);
  if (mesh.dimension == 1) vertices.push_back(-1 - side.face);
  if (mesh.dimension == 3)
    std::rotate(vertices.begin(), std::min_element(vertices.begin(), vertices.end()),
                vertices.end());
  return vertices;
}

std::vector<int> matching_nodes(const Mesh& mesh, const basis::Lagrange& basis, Side side,
                                Side other) {
  std::vector<int> nodes;
  for (const int node : basis.face_nodes(side.face)) {
    basis::LatticeIndex index{};
    for (int v = 0; v < mesh.faces(); ++v) {
      if (v == side.face) continue;
      index[local_vertex(mesh.cells[other.cell], mesh.cells[side.cell].vertex[v])] =
          basis.indices()[node][v];
    }
    nodes.push_back(basis.find(index));
  }
  return nodes;
}

int local_vertex(const Cell& cell, int vertex) {
  const auto* found = std::find(cell.vertex.begin(), cell.vertex.end(), vertex);
  return found == cell.vertex.end() ? -1 : static_cast<int>(found - cell.vertex.begin());
}

std::vector<int> cells_around(const Mesh& mesh, int vertex) {
  std::vector<int> cells;
  for (int e = 0; e < mesh.size(); ++e) {
    if (local_vertex(mesh.cells[e], vertex) >= 0) cells.push_back(e);
  }
  return cells;
}

std::vector<int> cells_around(const Mesh& mesh, int a, int b) {
  std::vector<int> cells;
  for (const int e : cells_around(mesh, a)) {
    if (local_vertex(mesh.cells[e], b) >= 0) cells.push_back(e);
  }
  return cells;
}

std::vector<int> patches_at(const Mesh& mesh, int vertex) {
  std::vector<int> patches;
  for (const int e : cells_around(mesh, vertex)) {
    const Cell& cell = mesh.cells[e];
    for (int face = 0; face < mesh.faces(); ++face) {
      if (cell.vertex[face] != vertex && cell.patch[face] != interior) {
        patches.push_back(cell.patch[face]);
      }
    }
  }
  std::sort(patches.begin(), patches.end());
  patches.erase(std::unique(patches.begin(), patches.end()), patches.end());
  return patches;
}

NodeKey node_key(const Cell& cell, const basis::LatticeIndex& index) {
  NodeKey key{};
  for (int v = 0; v < 4; ++v) {
    if (index[v] > 0) key[v] = {cell.vertex[v], index[v]};
  }
  std::sort(key.begin(), key.end());
  return key;
}

Numbering::Numbering(const Mesh& mesh) : node(mesh.size()) {
  std::map<NodeKey, int> numbers;
  const basis::Lagrange& basis = mesh.geometry_basis();
  for (int e = 0; e < mesh.size(); ++e) {
    for (const basis::LatticeIndex& index : basis.indices()) {
      node[e].push_back(numbers.try_emplace(node_key(mesh.cells[e], index), size).first->second);
      size = static_cast<int>(numbers.size());
    }
  }
}

Matrix Numbering::gather(const Mesh& mesh) const {
  Matrix nodes(size, mesh.dimension);
  for (int e = 0; e < mesh.size(); ++e) nodes(node[e], Eigen::indexing::all) = mesh.cells[e].nodes;
  return nodes;
}

void Numbering::scatter(const Matrix& nodes, Mesh& mesh) const {
  for (int e = 0; e < mesh.size(); ++e) mesh.cells[e].nodes = nodes(node[e], Eigen::indexing::all);
}

}  // namespace rankine::mesh
