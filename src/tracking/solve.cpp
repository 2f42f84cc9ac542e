#include "tracking/solve.hpp"

#include <algorithm>

#include "mesh/editing.hpp"
#include "tracking/thresholds.hpp"

namespace rankine::tracking {

Progress begin(const mesh::Mesh& mesh, const Settings& settings) {
  Progress progress;
  progress.mesh = progress.initial = mesh;
  // On a fixed mesh a coarser solution has nothing to hand on.
  for (; !settings.tracking && progress.level < settings.levels; ++progress.level)
    mesh::refine_uniformly(progress.mesh);
  return progress;
}

void resume(Progress& progress, const Settings& before, const Settings& settings, double change) {
  const bool finished = progress.phase == Phase::done || progress.phase == Phase::finish;
  if (progress.phase == Phase::done) progress.phase = Phase::finish;
  if (before.tolerance != settings.tolerance) progress.refinements = 0;
  const bool same_data = change < 1e-12;
  if (same_data && before.degree == settings.degree && before.order == settings.order &&
      before.tracking == settings.tracking)
    return;

  Progress fresh;
  fresh.mesh = progress.mesh;
  fresh.initial = progress.initial;
  fresh.level = progress.level;
  fresh.attempt = progress.attempt;
  fresh.plane_shocks = progress.plane_shocks;
  fresh.cut = progress.cut && settings.edits_mesh();
  fresh.has_wake = progress.has_wake;
  fresh.shock_free = progress.shock_free && fresh.cut;
  fresh.circulation = progress.circulation;
  fresh.leaders = progress.leaders;
  const bool far = change > thresholds::start::largest_data_change;
  fresh.phase = far || progress.phase == Phase::start ? Phase::start : Phase::enter;
  const int reached = progress.mesh.degree;
  fresh.next_degree =
      std::min(settings.degree, same_data ? reached + (finished ? 1 : 0) : std::min(reached, 1));
  progress = fresh;
}

}  // namespace rankine::tracking
