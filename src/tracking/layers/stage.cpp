#include "tracking/layers/stage.hpp"

#include <fmt/format.h>

#include "mesh/shaping.hpp"
#include "profile.hpp"
#include "tracking/layers/layering.hpp"
#include "tracking/repair.hpp"

namespace rankine::tracking {

static double env(const char* n, double v) { return getenv(n) ? atof(getenv(n)) : v; }

void turn_viscous(Run& run) {
  const kernels::Region region("wall layers");
  Progress& progress = run.progress;
  mesh::Mesh& mesh = progress.mesh;
  progress.viscous = progress.cut = true;
  progress.solved = {};
  progress.refinements = progress.local_cures = 0;
  run.apply_circulation();
  const int before = mesh.size();
  if (run.settings.adaptation && mesh.dimension == 2) resolve_walls(run.model, mesh);
  add_layers(run.model, std::pow(2.0, progress.level), mesh);
  mesh::set_degree(mesh, std::min(mesh.degree, (int)env("P0", 2)));
  restore_admissibility(*run.model.physics, mesh, true);
  run.notify(fmt::format("added {} elements for the boundary layers", mesh.size() - before));
}

Outcome track_viscous(Run& run) {
  Progress& progress = run.progress;
  if (progress.stage.steps == 0) {
    const double goal =
        env("GOAL", 0.05) * run.assess().residual.norm() + thresholds::newton::tolerance;
    const thresholds::Schedule schedule = {env("CFL", 30), goal, 60};
    const bool near =
        progress.shock_free ? relax(run, run.model, schedule) : relax_with_motion(run, schedule);
    if (const std::optional<Outcome> halt = run.halt()) return *halt;
    if (!near) return Outcome::stuck;
  }
  return progress.shock_free || env("NOSQP", 0) ? Outcome::settled : track_aligned(run);
}

}  // namespace rankine::tracking
