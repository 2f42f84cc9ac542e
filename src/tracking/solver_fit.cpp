#include "tracking/solver_fit.hpp"

#include "tracking/shocks.hpp"

namespace rankine::tracking {

parallel::Ranks choose_ranks(const mesh::Mesh& mesh, linear::Method method) {
  const parallel::Ranks world = parallel::Ranks::world();
  const bool whole = method.direct || mesh.size() < 4 * world.size();
  return whole ? parallel::Ranks() : world;
}

mesh::Motion restrain(const dg::Physics& physics, const mesh::Mesh& mesh, mesh::Motion motion,
                      linear::Method method) {
  if (mesh.dimension == 3 && method.fill != linear::complete &&
      motion.freedom == mesh::Freedom::all)
    motion.held = cells_in_smooth_flow(physics, mesh);
  return motion;
}

}  // namespace rankine::tracking
