// The capturing scheme: finite volumes around the vertices, with limited linear states, in implicit
// steps of pseudo-time.
#pragma once

#include "waves/gas.hpp"
#include "waves/relaxation.hpp"

namespace rankine::waves {

/// Brings the states of the vertices toward the steady solution. They stay physical.
/// `groups` has the boundary group of each patch.
Relaxed relax(const dg::Model& model, const std::vector<int>& groups, const Relaxation& relaxation,
              Triangulation& mesh);

}  // namespace rankine::waves
