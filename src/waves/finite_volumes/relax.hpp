// Brings the states of a mesh's vertices toward the steady solution. They stay physical.
#pragma once

#include "dg/physics.hpp"
#include "remeshing/simplices.hpp"

namespace rankine::waves {

struct Relaxation {
  bool second_order = true;
  double courant = 1;    ///< Of the first step.
  double tolerance = 0;  ///< Of the root mean square of a step's relative changes.
  int most_steps = 0;
};

/// Shocks travel to their places on the first mesh, where that is cheap.
constexpr Relaxation first_relaxation = {false, 1, 1e-3, 150};
constexpr Relaxation later_relaxation = {true, 5, 1.5e-3, 50};

/// The mesh is compact. `groups` has the boundary group of each patch. Returns what the tolerance
/// was compared with in the last step.
template <int D>
double relax(const dg::Model& model, const std::vector<int>& groups, const Relaxation& relaxation,
             remeshing::Simplices<D>& mesh);

}  // namespace rankine::waves
