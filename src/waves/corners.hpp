// The corners of the domain, at which waves begin.
#pragma once

#include "waves/gas.hpp"

namespace rankine::waves {

struct Corner {
  int vertex = none;
  /// Along the boundary, away from the corner. The domain lies counter-clockwise from `first`.
  Point first, last;
  std::array<int, 2> patches = {none, none};  ///< Those of `first` and `last`.
  double angle = 0;                           ///< That the domain spans; over π at a sharp edge.
  /// Whether the flow may be singular there: a wall bends or ends, or the data jump.
  bool emits = false;
};

/// `groups` has the boundary group of each patch.
std::vector<Corner> find_corners(const dg::Model& model, const std::vector<int>& groups,
                                 const Triangulation& mesh);

}  // namespace rankine::waves
