#include "job/job.hpp"

#include <fmt/format.h>

#include "dg/runtime.hpp"
#include "driver/tangent.hpp"
#include "formats/checkpoint.hpp"
#include "job/output_folder.hpp"
#include "parallel/ranks.hpp"
#include "post/derivatives.hpp"
#include "profile.hpp"
#include "rankine/error.hpp"
#include "tracking/repair.hpp"
#include "tracking/shocks.hpp"

namespace rankine::jobs {
namespace {

using formats::Checkpoint, formats::decode_checkpoint, formats::encode_checkpoint;
using post::Outcome, post::Setup;
using Clock = std::chrono::steady_clock;

Checkpoint read_restart(const Setup& setup, std::filesystem::path restart) {
  std::error_code ignored;
  if (std::filesystem::is_directory(restart, ignored)) restart /= "checkpoint";
  const std::string bytes = formats::read_file(restart, "checkpoint");
  try {
    return decode_checkpoint(bytes, setup);
  } catch (const InputError& error) {
    throw InputError(fmt::format("'{}' {}. Restart from another, or run without --restart",
                                 restart.string(), error.what()));
  }
}

Checkpoint follow_neighbour(const Setup& setup, const Job& job) {
  Checkpoint start = decode_checkpoint(job.neighbour, setup);
  if (job.neighbour_model)
    driver::follow_tangent(*job.neighbour_model, setup.model, setup.settings, start.progress);
  return start;
}

Checkpoint starting_point(const Setup& setup, const Job& job) {
  if (!job.restart.empty()) return read_restart(setup, job.restart);
  if (job.earlier) {
    Checkpoint start{*job.earlier, {}};
    driver::resume(start.progress, setup.settings, setup.settings, 0);
    return start;
  }
  try {
    if (!job.neighbour.empty()) return follow_neighbour(setup, job);
  } catch (const InputError& error) {
    if (job.observer.notice)
      job.observer.notice(
          fmt::format("starting afresh, since the earlier solution {}", error.what()));
  }
  return {driver::begin(setup.mesh, setup.settings), {}};
}

/// Each rank reads the input and edits the mesh for itself, so all must start alike.
void check_agreement(const parallel::Ranks& ranks, const Setup& setup, const Checkpoint& start) {
  const size_t hash = std::hash<std::string>()(encode_checkpoint(setup, start.progress, {}));
  const auto own = static_cast<double>(hash >> 16);
  if (ranks.any(ranks.max(own) != own))
    throw InputError(
        "the ranks have different cases, meshes or checkpoints. Give all the same files");
}

bool warns_of(const driver::Result& result, const std::string& kind) {
  return std::any_of(result.warnings.begin(), result.warnings.end(),
                     [&](const waves::Finding& warning) { return warning.kind == kind; });
}

/// Inviscid flow sets no pressure on a base, whether or not the solve found dead gas there.
void warn_of_base(const post::Setup& setup, post::Outcome& outcome) {
  const std::optional<post::Forebody>& forebody = outcome.measures.forebody;
  std::vector<waves::Finding>& warnings = outcome.result.warnings;
  if (!outcome.result.converged || setup.viscous() || !forebody ||
      forebody->base_place.size() == 0 || warns_of(outcome.result, "wake"))
    return;
  warnings.push_back({"wake", "the gas behind a base would be a wake",
                      "Inviscid flow does not set its pressure, so trust only the forebody",
                      forebody->base_place});
}

}  // namespace

Outcome run_job(const Setup& setup, const Job& job) {
  const Checkpoint start = starting_point(setup, job);
  if (!start.given_up.empty() && job.observer.notice)
    job.observer.notice("starting afresh, and not from the earlier solution, since " +
                        start.given_up);
  const parallel::Ranks ranks = parallel::Ranks::world();
  if (ranks.size() > 1) check_agreement(ranks, setup, start);
  const bool writes = !job.output.empty() && ranks.rank() == 0;
  std::optional<OutputFolder> folder;
  if (writes) folder.emplace(job.output, setup);
  Outcome outcome;
  outcome.history = start.history;
  outcome.backend = dg::Runtime::backend();

  const auto save = [&](const tracking::Progress& progress) {
    const kernels::Region region("checkpoints");
    formats::write_file(job.output / "checkpoint",
                        encode_checkpoint(setup, progress, outcome.history));
  };
  tracking::Observer observer = job.observer;
  observer.iteration = [&](const tracking::Record& record) {
    outcome.history.push_back(record);
    if (job.observer.iteration) job.observer.iteration(record);
  };
  observer.stop = [&] { return ranks.any(job.observer.stop && job.observer.stop()); };
  // Checkpoints come at least half a second apart, and take at most 3% of the time.
  constexpr std::chrono::milliseconds interval(500);
  Clock::time_point due = Clock::now() + interval;
  observer.checkpoint_due = [&] { return writes && Clock::now() >= due; };
  observer.checkpoint = [&](const tracking::Progress& progress) {
    const Clock::time_point now = Clock::now();
    try {
      save(progress);
      due = now + std::max<Clock::duration>(interval, 33 * (Clock::now() - now));
    } catch (const std::runtime_error& error) {
      if (observer.notice)
        observer.notice(fmt::format("warning: {}; the solve goes on", error.what()));
      due = now + 60 * interval;
    }
  };

  const auto elapsed = [&] {
    return std::chrono::duration<double>(Clock::now() - job.start).count();
  };
  const auto take_round = [&](const driver::Answer& answer) {
    outcome.rounds.push_back(post::summarize_round(setup, answer, elapsed()));
    if (observer.notice) observer.notice(post::describe(outcome.rounds.back()));
  };
  outputs::Request request = setup.request;
  if (!setup.variations.empty())
    request.neighbours = [&](const auto& solved) { return post::list_neighbours(setup, solved); };
  driver::Answer answer = driver::solve_to_accuracy(
      setup.model, start.progress, setup.settings, request, setup.accuracy,
      {observer, [&] { return ranks.max(elapsed()); }, take_round});
  driver::Result& result = answer.result;
  if (result.fault) result.failure = describe(setup, *result.fault);
  outcome.threads = dg::Runtime::threads();
  if (writes) save(result);
  const auto derivatives = post::measure_derivatives(setup, answer);
  const kernels::Region region("measures and output");
  if (!result.converged || result.captured || warns_of(result, "vacuum"))
    tracking::restore_admissibility(*setup.model.physics, result.mesh, true);
  if (!result.captured && !result.has_free_tetrahedra())
    outcome.shock = tracking::tracked_faces(*setup.model.physics, result.mesh, setup.viscous());
  outcome.measures = post::measure(setup, answer, outcome.shock);
  post::add_derivatives(setup, derivatives, outcome.measures);
  outcome.result = std::move(result);
  outcome.accuracy_met = answer.accuracy_met;
  outcome.shortfall = answer.shortfall;
  warn_of_base(setup, outcome);
  outcome.seconds = elapsed();
  if (writes) folder->write(setup, outcome, job.fields || !outcome.result.converged);
  return outcome;
}

}  // namespace rankine::jobs
