// The driver. It tracks the waves phase by phase, for as long as the strategy sees a gain in that,
// and otherwise captures them in rounds. The best answer so far is kept.
#include "driver/solve.hpp"

#include <utility>

#include "driver/moves.hpp"
#include "driver/phases.hpp"
#include "driver/rounds.hpp"
#include "driver/situation.hpp"
#include "tracking/checks.hpp"

namespace rankine::driver {

using namespace tracking;

namespace {

Result conclude(const Run& run, const std::string& failure) {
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
  return conclude(run, failure);
}

}  // namespace rankine::driver
