#include "driver/moves.hpp"

#include <fmt/format.h>

#include "driver/adaptation.hpp"
#include "driver/phases.hpp"
#include "mesh/editing.hpp"
#include "tracking/layers/stage.hpp"
#include "tracking/repair.hpp"

namespace rankine::driver {

using namespace tracking;

namespace {

void return_to_first_mesh(Progress& progress) {
  progress.mesh = progress.initial;
  progress.phase = Phase::start;
}

void start_again(Run& run) {
  Progress& progress = run.progress;
  // The mesh that was asked for may succeed where a coarser one did not.
  for (int k = 0; progress.attempt == 0 && k < run.settings.levels; ++k)
    mesh::refine_uniformly(progress.initial);
  progress.level = run.settings.levels;
  ++progress.attempt;
  progress.plane_shocks = true;
  progress.local_retries = progress.refinements = 0;
  const int size = progress.initial.size();
  const bool cuts = run.settings.from_waves && progress.attempt < thresholds::precursor::attempts;
  if (run.settings.refines_unasked() && progress.attempt >= run.tactics().first_finer_attempt &&
      !cuts &&
      size < std::min(thresholds::recovery::most_elements_to_refine, run.settings.most_elements))
    mesh::refine(progress.initial, std::vector<int>(size, 1));
  return_to_first_mesh(progress);
}

/// Bisects the elements as often as the list says, and begins a stage.
void refine(Run& run, const std::vector<int>& bisections, const std::string& reason) {
  mesh::Mesh& mesh = run.progress.mesh;
  const int before = mesh.size();
  if (run.settings.adaptation) mesh::refine(mesh, bisections);
  restore_admissibility(*run.model.physics, mesh);
  run.notify(mesh.size() == before
                 ? reason
                 : fmt::format("{}: refining from {} to {} elements", reason, before, mesh.size()));
  begin_stage(run);
}

}  // namespace

void make_move(Run& run, const Action& action) {
  Progress& progress = run.progress;
  if (!action.going_back.empty()) {
    run.notify(action.going_back);
    progress.mesh = progress.solved;
    progress.phase = Phase::finish;
  }
  switch (action.move) {
    case Move::track:
      progress.phase = Phase::track;
      return;
    case Move::enter_degree:
      progress.phase = Phase::enter;
      progress.next_degree = action.degree;
      return;
    case Move::finish:
      progress.phase = Phase::finish;
      return;
    case Move::refine_uniformly:
      ++progress.level;
      mesh::refine_uniformly(progress.mesh);
      restore_admissibility(*run.model.physics, progress.mesh);
      run.notify(fmt::format("refining uniformly to {} elements", progress.mesh.size()));
      return begin_stage(run);
    case Move::refine_round:
      ++progress.refinements;
      return refine(run, mark_for_round(run), action.reason);
    case Move::refine_for_error:
      progress.solved = progress.mesh;
      ++progress.refinements;
      return refine(run, mark_for_tolerance(run, action.tolerance), action.reason);
    case Move::seek_curved_shocks:
      run.notify(action.reason);
      progress.plane_shocks = false;
      return return_to_first_mesh(progress);
    case Move::retry_locally:
      ++progress.local_retries;
      progress.next_degree = action.degree;
      refine(run, mark_or_damp_worst(run), action.reason);
      // A search among tetrahedra begins anew as it is.
      if (!progress.finding_shocks || progress.mesh.degree > 1) progress.phase = Phase::enter;
      return;
    case Move::capture:
      run.notify(action.reason + "; capturing the waves instead");
      progress.captured = true;
      progress.solved = {};
      progress.refinements = 0;
      return return_to_first_mesh(progress);
    case Move::start_afresh:
      run.notify(action.reason);
      progress.continued = false;
      progress.solved = {};
      progress.attempt = progress.refinements = 0;
      progress.circulation = 0;
      run.apply_circulation();
      return return_to_first_mesh(progress);
    case Move::cut_again:
      progress.solved = progress.mesh;
      [[fallthrough]];
    case Move::start_again:
      run.notify(action.reason);
      return start_again(run);
    case Move::turn_viscous:
      turn_viscous(run);
      return begin_stage(run);
    case Move::refine_layers:
      refine_viscous(run, action.tolerance, action.reason);
      return begin_stage(run);
    case Move::keep_layers:
      progress.solved = {};
      progress.refinements = thresholds::refinement::asked_rounds;
      return;
    case Move::hold_mesh:
      run.notify(action.reason);
      progress.shock_free = true;
      return begin_stage(run);
    case Move::accept:
      if (!action.reason.empty()) run.notify(action.reason);
      progress.phase = Phase::done;
      return;
    case Move::fail:
      return;
  }
}

}  // namespace rankine::driver
