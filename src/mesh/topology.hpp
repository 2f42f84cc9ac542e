#pragma once

#include "mesh/mesh.hpp"

namespace rankine::mesh {

/// One side of a face.
struct Side {
  int cell = -1, face = -1;

  bool exists() const { return cell >= 0; }
};

/// (cell, face): the other side of the face, which does not exist on the boundary.
using Neighbours = std::vector<std::array<Side, 4>>;

Neighbours find_neighbours(const Mesh& mesh);

/// The vertices of a face, in its own order.
std::vector<int> side_vertices(const Mesh& mesh, Side side);

/// The same, turned so that only the two orientations of a face give different lists.
std::vector<int> oriented_face(const Mesh& mesh, Side side);

/// The nodes of `basis` in the cell `other` that coincide with the face nodes of `side`, in order.
std::vector<int> matching_nodes(const Mesh& mesh, const basis::Lagrange& basis, Side side,
                                Side other);

/// The position of `vertex` in the cell, or -1.
int local_vertex(const Cell& cell, int vertex);

std::vector<int> cells_around(const Mesh& mesh, int vertex);
/// Those that hold the edge from a to b.
std::vector<int> cells_around(const Mesh& mesh, int a, int b);

/// The patches that meet at a vertex: none inside, one on a smooth boundary, more at a corner.
std::vector<int> patches_at(const Mesh& mesh, int vertex);

/// Names a node by the vertices that it lies between, each with its weight on it.
using NodeKey = std::array<std::pair<int, int>, 4>;
NodeKey node_key(const Cell& cell, const basis::LatticeIndex& index);

/// The nodes of the continuous mesh.
struct Numbering {
  explicit Numbering(const Mesh& mesh);

  int size = 0;
  std::vector<std::vector<int>> node;  ///< (cell, Lagrange node)

  /// (node, coordinate)
  Matrix gather(const Mesh& mesh) const;
  void scatter(const Matrix& nodes, Mesh& mesh) const;
};

}  // namespace rankine::mesh
