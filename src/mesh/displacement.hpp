#pragma once

#include "mesh/topology.hpp"

namespace rankine::mesh {

/// Carries a small change of the boundary to all the nodes of a mesh, smoothly.
class Displacement {
 public:
  Displacement(const Mesh& mesh, const Numbering& numbering);

  /// (node, coordinate). `moved` are the mesh's own patches, each a little displaced.
  Matrix toward(const std::vector<Patch>& moved) const;

 private:
  struct Anchor {
    int node;
    std::vector<int> patches;
    double part = 0;  ///< In 2D: of the length of the first patch.
  };

  Row move(const Anchor& anchor, const std::vector<Patch>& moved) const;

  std::shared_ptr<const std::vector<Patch>> patches_;
  Matrix nodes_;
  std::vector<Anchor> anchors_;  ///< The nodes on the boundary.
};

}  // namespace rankine::mesh
