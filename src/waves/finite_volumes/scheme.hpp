// The precursor's scheme: finite volumes around the vertices, with limited linear states, in
// implicit steps of pseudo-time.
#pragma once

#include "waves/finite_volumes/dual_mesh.hpp"
#include "waves/finite_volumes/relax.hpp"

namespace rankine::waves::finite_volumes {

/// `states` are primitive, and by vertex. The solve is quickest if the vertices are numbered along
/// the flow.
template <int D>
double run_scheme(const dg::Model& model, const Grid<D>& mesh, const Relaxation& relaxation,
                  std::vector<Lanes<D + 2>>& states);

}  // namespace rankine::waves::finite_volumes
