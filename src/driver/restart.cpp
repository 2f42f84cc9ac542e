#include "driver/solve.hpp"

#include <algorithm>

#include "driver/captured.hpp"
#include "mesh/editing.hpp"
#include "mesh/shaping.hpp"
#include "tracking/thresholds.hpp"

namespace rankine::driver {

using namespace tracking;

namespace {

/// A start for other data or settings, from a solution that is viscous or captured.
Progress keep_layers(const Progress& old, const Settings& settings, bool continues) {
  Progress fresh = begin(old.initial, settings);
  fresh.mesh = old.mesh;
  mesh::reset_targets(fresh.mesh);
  fresh.phase = Phase::track;
  fresh.captured = old.captured;
  fresh.viscous = old.viscous;
  fresh.cut = old.cut;
  fresh.shock_free = old.shock_free;
  fresh.has_wake = old.has_wake;
  fresh.mixes = old.mixes;
  fresh.level = old.level;
  fresh.circulation = old.circulation;
  fresh.standard = old.standard;
  fresh.round = old.round;
  fresh.round.count = fresh.round.failures = fresh.round.unfinished = 0;
  // A captured shock leaves its cells at once, and they are sooner made anew at a lower degree.
  fresh.continued = continues && !(old.captured && old.standard.captured > 0);
  if (!fresh.continued) go_two_meshes_back(settings, fresh);
  return fresh;
}

}  // namespace

Progress begin(const mesh::Mesh& mesh, const Settings& settings) {
  Progress progress;
  progress.mesh = progress.initial = mesh;
  // On a fixed mesh a coarser solution has nothing to hand on.
  for (; !settings.tracking && progress.level < settings.levels; ++progress.level)
    mesh::refine_uniformly(progress.mesh);
  return progress;
}

std::string resume(Progress& progress, const Settings& before, const Settings& settings,
                   double change) {
  const bool solved = progress.phase == Phase::done;
  const bool finished = solved || progress.phase == Phase::finish;
  if (progress.phase == Phase::done) progress.phase = Phase::finish;
  if (before.tolerance != settings.tolerance) {
    progress.refinements = 0;
    progress.last_mesh = false;
  }
  const bool same_data = change < 1e-12;
  if (same_data && before.degree == settings.degree && before.order == settings.order &&
      before.tracking == settings.tracking) {
    if (progress.captured && finished && before.tolerance != settings.tolerance)
      progress.phase = Phase::track;
    return {};
  }
  const std::string too_far = "the conditions have changed too much";
  const bool continues = solved && !same_data && progress.mesh.degree == settings.degree &&
                         before.order == settings.order && settings.rounds == 0 &&
                         progress.standard.estimate > 0 &&
                         change < thresholds::continuation::largest_change;
  if (progress.captured || progress.viscous) {
    const bool near = change < thresholds::continuation::largest_change;
    // A band of viscosity stays where the bow shock was.
    const bool has_start =
        progress.captured ? progress.round.band.viscosity == 0 && !progress.solved.cells.empty()
                          : continues;
    if (near && has_start && settings.from_waves) {
      if (!finished) progress.mesh = progress.solved;
      progress = keep_layers(progress, settings, continues);
      return {};
    }
    progress = begin(progress.initial, settings);
    return near ? "its mesh was made for other conditions or settings" : too_far;
  }

  Progress fresh;
  fresh.mesh = progress.mesh;
  fresh.initial = progress.initial;
  fresh.level = progress.level;
  fresh.attempt = progress.attempt;
  fresh.plane_shocks = progress.plane_shocks;
  fresh.cut = progress.cut && settings.edits_mesh();
  fresh.has_wake = progress.has_wake;
  fresh.mixes = progress.mixes;
  fresh.shock_free = progress.shock_free && fresh.cut;
  fresh.circulation = progress.circulation;
  fresh.leaders = progress.leaders;
  const bool far = change > thresholds::start::largest_data_change;
  fresh.phase = far || progress.phase == Phase::start ? Phase::start : Phase::enter;
  const int reached = progress.mesh.degree;
  fresh.next_degree =
      std::min(settings.degree, same_data ? reached + (finished ? 1 : 0) : std::min(reached, 1));
  fresh.continued = continues && fresh.cut;
  if (fresh.continued) {
    fresh.standard = progress.standard;
    // Or the mesh would pull its faces back to where the waves first were.
    mesh::reset_targets(fresh.mesh);
    fresh.phase = fresh.shock_free ? Phase::finish : Phase::track;
  }
  progress = std::move(fresh);
  return far && !progress.continued ? too_far : "";
}

}  // namespace rankine::driver
