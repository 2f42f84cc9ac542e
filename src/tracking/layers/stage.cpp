#include "tracking/layers/stage.hpp"

#include <fmt/format.h>

#include "profile.hpp"
#include "tracking/layers/layering.hpp"
#include "tracking/layers/refinement.hpp"
#include "tracking/shocks.hpp"

namespace rankine::tracking {

namespace {

namespace limit = thresholds::layers;

}  // namespace

void turn_viscous(Run& run) {
  const kernels::Region region("wall layers");
  Progress& progress = run.progress;
  mesh::Mesh& mesh = progress.mesh;
  progress.viscous = progress.cut = true;
  progress.shock_free = strongest_shock(*run.model.physics, mesh) < limit::moving_shock;
  progress.solved = {};
  progress.refinements = 0;
  progress.last_mesh = false;
  run.update_model();
  const int before = mesh.size();
  if (run.settings.adaptation && mesh.dimension == 2)
    resolve_walls(run.model, !progress.shock_free, mesh);
  add_layers(run.model, std::pow(2.0, progress.level), mesh);
  run.notify(fmt::format("added {} elements for the boundary layers", mesh.size() - before));
}

void refine_viscous(Run& run, double tolerance, const std::string& reason) {
  Progress& progress = run.progress;
  progress.solved = progress.mesh;
  ++progress.refinements;
  const int added = refine_layers(run.model, tolerance, progress.mesh);
  run.notify(fmt::format("{}: adding {} elements", reason, added));
}

Outcome track_viscous(Run& run) {
  Progress& progress = run.progress;
  const bool steps_follow = !progress.shock_free && progress.refinements == 0;
  if (progress.stage.steps == 0) {
    thresholds::Schedule schedule = limit::start;
    schedule.tolerance =
        thresholds::newton::tolerance +
        run.assess().residual.norm() * (steps_follow ? schedule.tolerance : limit::fixed_tolerance);
    if (progress.refinements > 0) schedule.courant = thresholds::newton::shock_free_courant;
    const bool near =
        converge(run, run.model, schedule, progress.shock_free ? 0 : limit::stiffness);
    if (const std::optional<Outcome> halt = run.halt()) return *halt;
    if (!near) return Outcome::stuck;
  }
  return steps_follow ? track_aligned(run) : Outcome::settled;
}

}  // namespace rankine::tracking
