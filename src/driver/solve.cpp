// The driver: one loop of rounds. Each solves the flow on one mesh, and then chooses the next.
#include "driver/solve.hpp"

#include "driver/captured.hpp"
#include "driver/fallback.hpp"
#include "driver/refinement.hpp"
#include "driver/start.hpp"
#include "driver/tracked.hpp"
#include "tracking/checks.hpp"

namespace rankine::driver {

using namespace tracking;

namespace {

/// Leaves the phase at `done` once the answer is good enough.
Trouble go_round(Run& run) {
  if (run.progress.phase == Phase::start) {
    if (Trouble trouble = start(run)) return trouble;
  }
  if (run.progress.captured) return capture(run);
  if (Trouble trouble = track(run)) return trouble;
  return refine(run);
}

Result conclude(const Run& run, const Trouble& trouble) {
  const Assessment assessment = run.assess();
  Result result{run.progress};
  result.converged = !trouble;
  if (trouble) {
    result.failure = trouble->reason;
    if (run.fault && result.failure == run.fault->message) {
      result.fault = run.fault;
    } else if (const auto cause = find_air_out_of_range(*run.model.physics, result.mesh)) {
      result.failure += ", and " + cause->message;
    }
  } else {
    const Verdict verdict = check(run.model, result, assessment);
    result.warnings = verdict.warnings;
    if (!result.continued) result.standard = {assessment.estimate, verdict.captured};
  }
  result.residual_norm = assessment.residual_norm;
  result.error_estimate =
      result.captured && result.mesh.dimension == 2 ? result.round.change : assessment.estimate;
  result.indicator = assessment.residual;
  result.local_error = assessment.local_error;
  return result;
}

}  // namespace

dg::Model model_as_solved(const dg::Model& given, const Settings& settings,
                          const Progress& progress) {
  const Observer silent;
  Run run{given, settings, silent, progress, 0};
  run.update_model();
  return run.model;
}

Result solve(const dg::Model& model, const Progress& progress, const Settings& settings,
             const Observer& observer) {
  Run run{model, settings, observer, progress, progress.iterations + settings.max_iterations};
  run.update_model();
  std::optional<Progress> best;  // An answer that was set aside for a better one.
  while (run.progress.phase != Phase::done) {
    const Trouble trouble = go_round(run);
    if (!trouble) continue;
    if (trouble->kind == Failure::Kind::final) return conclude(run, trouble);
    if (trouble->kind == Failure::Kind::poor_answer) {
      best = run.progress;
    } else if (go_back(run, *trouble, best)) {
      continue;
    }
    if (!fall_back(run, *trouble)) return conclude(run, trouble);
  }
  return conclude(run, {});
}

}  // namespace rankine::driver
