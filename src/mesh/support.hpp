// The part of a 3D boundary that holds a node.
#pragma once

#include <set>

#include "mesh/topology.hpp"

namespace rankine::mesh {

/// At most one of the first three is set, and none inside the domain.
struct Support {
  const Surface* surface = nullptr;
  const Curve* curve = nullptr;
  bool corner = false;
  bool sharp = false;  ///< Whether the flow may be singular there.

  bool curved() const {
    return (surface != nullptr && !surface->flat()) || (curve != nullptr && !curve->straight());
  }
  /// The nearest point that the support allows.
  Row project(const Row& point) const;
};

/// For a node on these patches. Only a vertex can be a corner for lying at the end of a ridge.
Support find_support(const Mesh& mesh, const std::set<int>& patches, const Row& point, bool vertex);

Support vertex_support(const Mesh& mesh, int vertex);

/// The patches of the faces that hold the edge from a to b, among these cells.
std::set<int> patches_along(const std::vector<Cell>& cells, int a, int b);

}  // namespace rankine::mesh
