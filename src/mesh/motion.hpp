#pragma once

#include <utility>
#include <vector>

namespace rankine::mesh {

/// Which nodes the optimizer may move.
enum class Freedom {
  none,
  vertices,  ///< The other nodes follow the vertices.
  all,
  one_node,    ///< One vertex moves along x, and the x of the others follows piecewise linearly.
  elasticity,  ///< Some vertices move, with the faces between them, and the rest is elastic.
};

struct Motion {
  Motion(Freedom kind = Freedom::all, std::vector<int> vertices = {})
      : freedom(kind), leaders(std::move(vertices)) {}

  Freedom freedom;
  std::vector<int> leaders;  ///< The vertices of `one_node` and `elasticity`.
  std::vector<bool> held;    ///< By cell, unless it is empty: whether all its nodes stay.
};

}  // namespace rankine::mesh
