// Joins boundary edges into curves along which a vertex may slide.
#pragma once

#include "mesh/curve.hpp"

namespace rankine::mesh {

struct Link {
  int from, to;  ///< Vertices.
  int kind;      ///< Links of different kinds are never joined.
  int entity;
  Curve curve;
};

struct Chain {
  std::vector<int> links;
  Curve curve;
};

std::vector<Chain> find_chains(const std::vector<Link>& links);

}  // namespace rankine::mesh
