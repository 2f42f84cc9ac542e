// solve() of solve.hpp: runs a phase, asks the strategy, and makes its move, until the solve ends.
#include <fmt/format.h>

#include "mesh/editing.hpp"
#include "tracking/adaptation.hpp"
#include "tracking/checks.hpp"
#include "tracking/layers/stage.hpp"
#include "tracking/layers/wall_errors.hpp"
#include "tracking/phases.hpp"
#include "tracking/repair.hpp"
#include "tracking/rounds.hpp"

namespace rankine::tracking {
namespace {

Situation describe(Run& run, Outcome outcome) {
  const Progress& progress = run.progress;
  Situation now;
  now.dimension = progress.mesh.dimension;
  now.degree = progress.mesh.degree;
  now.elements = progress.mesh.size();
  now.nodes = now.elements * progress.mesh.field_basis().size();
  now.steps = progress.iterations;
  now.level = progress.level;
  now.attempt = progress.attempt;
  now.refinements = progress.refinements;
  now.local_cures = progress.local_cures;
  now.finding_shocks = progress.finding_shocks;
  now.plane_shocks = progress.plane_shocks;
  now.cut = progress.cut;
  now.viscous = progress.viscous;
  now.mesh_moves = !progress.shock_free;
  now.continued = progress.continued;
  now.standard = progress.standard;
  if (run.fault) now.wrong = run.fault->message;
  if (outcome == Outcome::ready) return now;
  const bool searched = outcome == Outcome::settled && progress.finding_shocks;
  const Assessment assessment = run.assess(searched ? thresholds::search::roughness_factor : 1);
  now.residual_norm = assessment.residual_norm;
  now.stage_gain = assessment.residual.norm() / progress.stage.first_residual;
  now.rough = static_cast<int>(assessment.rough.size());
  now.unphysical = assessment.unphysical;
  if (progress.viscous)
    now.wall_error =
        WallErrors(run.model, progress.mesh, NoSlipWalls(run.model, progress.mesh)).largest;
  now.estimate = assessment.estimate;
  if (outcome == Outcome::solved && !run.settings.capture && now.unphysical == 0) {
    const Verdict verdict = check(run.model, progress, assessment);
    now.captured = progress.has_wake ? 0 : verdict.captured;
    now.enthalpy_error = verdict.enthalpy_error;
    now.pitot_error = verdict.pitot_error;
    run.fault = verdict.fault;
    if (run.fault) now.wrong = run.fault->message;
  }
  if (progress.cut && (outcome == Outcome::stuck || outcome == Outcome::unsolved))
    now.pitot_error = check(run.model, progress, assessment).pitot_error;
  if (!progress.solved.cells.empty())
    now.earlier_estimate = assess(run.model, progress.solved).estimate;
  return now;
}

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
  progress.local_cures = progress.refinements = 0;
  const int size = progress.initial.size();
  const bool surveys = run.settings.survey && progress.attempt < thresholds::survey::attempts;
  if (run.settings.refines_unasked() && progress.attempt >= run.tactics().first_finer_attempt &&
      !surveys &&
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
    case Move::cure_locally:
      ++progress.local_cures;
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
    case Move::survey_again:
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

}  // namespace

Result solve(const dg::Model& model, const Progress& progress, const Settings& settings,
             const Observer& observer) {
  Run run{model, settings, observer, progress, progress.iterations + settings.max_iterations};
  run.apply_circulation();
  const Strategy strategy = choose_strategy(settings, model.transport.has_value());
  std::string failure;
  std::optional<Progress> tracked;  // A right answer that was given up for a better one.
  while (run.progress.phase != Phase::done && !run.progress.captured && failure.empty()) {
    run.offer_checkpoint();
    run.fault.reset();
    const Outcome outcome = run_phase(run);
    const Action action = strategy(settings, describe(run, outcome), outcome);
    if (action.move == Move::capture && outcome == Outcome::solved && !run.fault &&
        run.progress.viscous == model.transport.has_value() && run.assess().unphysical == 0)
      tracked = run.progress;
    make_move(run, action);
    if (action.move == Move::fail) failure = action.reason;
  }
  if (run.progress.captured && failure.empty()) failure = capture_in_rounds(run);
  if (tracked && !failure.empty() && !run.stop_requested()) {
    run.notify(std::exchange(failure, {}) + "; going back to the tracked solution");
    run.progress = *tracked;
    run.progress.phase = Phase::done;
    run.fault.reset();
    run.apply_circulation();
  }
  const Assessment assessment = run.assess();
  Result result{run.progress};
  result.converged = failure.empty();
  result.failure = failure;
  if (run.fault && failure == run.fault->message) result.fault = run.fault;
  if (!result.converged && !result.fault) {
    if (const auto cause = find_air_out_of_range(*run.model.physics, result.mesh))
      result.failure += ", and " + cause->message;
  }
  if (result.converged) {
    const Verdict verdict = check(run.model, result, assessment);
    result.warnings = verdict.warnings;
    if (!result.continued) result.standard = {assessment.estimate, verdict.captured};
  }
  result.residual_norm = assessment.residual_norm;
  result.error_estimate = result.captured ? result.round.change : assessment.estimate;
  result.indicator = assessment.residual;
  result.local_error = assessment.local_error;
  return result;
}

}  // namespace rankine::tracking
