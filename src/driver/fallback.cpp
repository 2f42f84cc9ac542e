#include "driver/fallback.hpp"

#include <utility>

#include "mesh/editing.hpp"

namespace rankine::driver {

using namespace tracking;

namespace {

/// A captured bow shock leaves its stagnation pressure 1% to 3% off, so it is worth a second cut.
/// So is an answer that has only missed a wave, or has a flaw in some cells.
bool gains_by_finer_start(const Settings& settings, const Progress& progress,
                          const Failure& failure) {
  if (!settings.tracking || progress.viscous || progress.attempt > 0) return false;
  if (!progress.cut) return settings.can_cut || settings.adaptation || settings.as_in_paper();
  return progress.mesh.dimension == 3 || failure.has_bow_shock || failure.is_steady ||
         failure.kind == Failure::Kind::poor_answer;
}

void make_finer(const Settings& settings, Progress& progress) {
  for (int k = 0; k < settings.levels; ++k) mesh::refine_uniformly(progress.initial);
  progress.level = settings.levels;
  // A mesh that is cut takes its sizes from a finer precursor.
  if (!settings.can_cut && settings.refines_unasked())
    mesh::refine(progress.initial, std::vector<int>(progress.initial.size(), 1));
  progress.attempt = 1;
  progress.plane_shocks = true;
}

}  // namespace

bool go_back(Run& run, const Failure& failure, std::optional<Progress>& best) {
  Progress& progress = run.progress;
  if (!progress.captured && !progress.continued && !progress.solved.cells.empty()) {
    progress.mesh = std::exchange(progress.solved, {});
  } else if (best && !progress.viscous) {
    best->iterations = progress.iterations;
    progress = *std::exchange(best, std::nullopt);
  } else {
    return false;
  }
  run.notify(failure.reason + "; going back to the last solution");
  progress.phase = Phase::finish;
  progress.last_mesh = true;
  run.update_model();
  return true;
}

Start next_start(const Settings& settings, const Progress& progress, const Failure& failure) {
  // Only a solution for other data has a standard before it ends.
  if (progress.captured)
    return progress.standard.estimate > 0 && !progress.last_mesh ? Start::as_asked : Start::none;
  if (progress.continued) return Start::as_asked;
  if (failure.has_shear_layer && failure.kind == Failure::Kind::of_mesh && !progress.mixes)
    return Start::mixing;
  if (gains_by_finer_start(settings, progress, failure)) return Start::finer;
  return settings.can_cut && (progress.mesh.dimension == 2 || !progress.viscous) ? Start::captured
                                                                                 : Start::none;
}

bool fall_back(Run& run, const Failure& failure) {
  Progress& progress = run.progress;
  switch (next_start(run.settings, progress, failure)) {
    case Start::as_asked:
      run.notify(failure.reason + "; starting afresh");
      progress.continued = false;
      progress.attempt = 0;
      progress.round = {};
      progress.captured = progress.mixes = false;
      progress.standard = {};
      progress.circulation = 0;
      break;
    case Start::mixing:
      run.notify(failure.reason + "; starting again, with the shear layers damped");
      progress.mixes = true;
      break;
    case Start::finer:
      run.notify(failure.reason + "; starting again, more finely");
      make_finer(run.settings, progress);
      if (progress.cut && progress.mesh.dimension == 3 &&
          failure.kind != Failure::Kind::poor_answer)
        ++progress.attempt;
      break;
    case Start::captured:
      run.notify(failure.reason + "; capturing the waves instead");
      progress.captured = true;
      break;
    case Start::none:
      return false;
  }
  progress.mesh = progress.initial;
  progress.solved = {};
  progress.refinements = 0;
  progress.last_mesh = false;
  progress.phase = Phase::start;
  return true;
}

}  // namespace rankine::driver
