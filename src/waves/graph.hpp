// Joins ridges into a graph of waves, which end on the boundary, at junctions, or where they fade.
#pragma once

#include "waves/capture.hpp"
#include "waves/ridges.hpp"

namespace rankine::waves {

struct Node {
  Place place;
  int corner = none;  ///< The vertex, if the node is a corner of the domain.
  int patch = none;   ///< If it is elsewhere on the boundary.
};

struct Graph {
  std::vector<Node> nodes;
  /// The first and last stations of each are nodes, and no other is.
  std::vector<Ridge> waves;
};

Graph extract_waves(const dg::Model& model, const Captured& captured);

}  // namespace rankine::waves
