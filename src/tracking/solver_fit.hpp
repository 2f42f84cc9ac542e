// How a linearized problem is fitted to the solver that will take it.
#pragma once

#include "dg/physics.hpp"
#include "linear/method.hpp"
#include "mesh/mesh.hpp"
#include "mesh/motion.hpp"
#include "parallel/ranks.hpp"
#include "tracking/progress.hpp"

namespace rankine::tracking {

/// The direct solver is not distributed, so each rank then does all the work.
parallel::Ranks choose_ranks(const mesh::Mesh& mesh, linear::Method method);

/// In smooth flow a node hardly changes the objective, and GMRES would spend its iterations on
/// such nodes. The others form a sheet, whose Hessian can be factored at any size.
mesh::Motion restrain(const dg::Physics& physics, const mesh::Mesh& mesh, mesh::Motion motion,
                      linear::Method method);

/// Free tetrahedra take incomplete factors, which no tracked shock troubles.
linear::Method choose_method(const Settings& settings, const Progress& progress);

/// A large fixed mesh does without, since the objective's blocks take most of the time and memory.
bool needs_objective(const mesh::Mesh& mesh, bool moves, linear::Method method);

}  // namespace rankine::tracking
