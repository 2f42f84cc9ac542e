// The capturing scheme on tetrahedra: finite volumes around the vertices, with the flux of Harten,
// Lax and van Leer and limited linear states, in implicit steps of pseudo-time.
#pragma once

#include "dg/physics.hpp"
#include "waves/relaxation.hpp"
#include "waves/space/tetrahedralization.hpp"

namespace rankine::waves::space {

/// Brings the states of a compact mesh toward the steady solution. They stay physical. `groups`
/// has the boundary group of each patch.
Relaxed relax(const dg::Model& model, const std::vector<int>& groups, const Relaxation& relaxation,
              Tetrahedralization& mesh);

}  // namespace rankine::waves::space
