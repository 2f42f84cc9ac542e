#include "tracking/solver_fit.hpp"

#include "tracking/shocks.hpp"

namespace rankine::tracking {

parallel::Ranks choose_ranks(const mesh::Mesh& mesh, linear::Method method) {
  const parallel::Ranks world = parallel::Ranks::world();
  const bool whole = method.direct || mesh.size() < 4 * world.size();
  return whole ? parallel::Ranks() : world;
}

linear::Method choose_method(const Settings& settings, const Progress& progress) {
  linear::Method method = settings.linear_method;
  if (progress.has_free_tetrahedra() && method.fill == linear::complete) method.fill = 0;
  return method;
}

bool needs_objective(const mesh::Mesh& mesh, bool moves, linear::Method method) {
  return moves || mesh.dimension < 3 || method.fill == linear::complete || method.matrix_free ||
         method.direct;
}

mesh::Motion restrain(const dg::Physics& physics, const mesh::Mesh& mesh, mesh::Motion motion,
                      linear::Method method) {
  if (mesh.dimension == 3 && method.fill != linear::complete &&
      motion.freedom == mesh::Freedom::all)
    motion.held = cells_in_smooth_flow(physics, mesh);
  return motion;
}

}  // namespace rankine::tracking
