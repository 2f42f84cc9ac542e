// The capturing scheme: finite volumes around the vertices, with limited linear states, in implicit
// steps of pseudo-time.
#pragma once

#include "waves/gas.hpp"

namespace rankine::waves {

struct Relaxation {
  bool second_order = true;
  double courant = 1;    ///< Of the first step.
  double tolerance = 0;  ///< Of the root mean square of a step's relative changes.
  int most_steps = 0;
};

struct Relaxed {
  int steps = 0;
  double change = 0;  ///< What the tolerance was compared with, in the last step.
};

/// Brings the states of the vertices toward the steady solution. They stay physical.
/// `groups` has the boundary group of each patch.
Relaxed relax(const dg::Model& model, const std::vector<int>& groups, const Relaxation& relaxation,
              Triangulation& mesh);

}  // namespace rankine::waves
