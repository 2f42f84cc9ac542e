#include "cli/commands.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gmsh.h>
#include <vtkVersionMacros.h>

#include <chrono>
#include <cstdio>

#include "cli/signals.hpp"
#include "dg/runtime.hpp"
#include "job/job.hpp"
#include "parallel/launch.hpp"
#include "profile.hpp"

namespace rankine::cli {
namespace {

#include "versions.inc"

std::string list_figures(const post::Coefficients& figures) {
  std::vector<std::string> parts;
  for (const post::Figure& figure : figures)
    parts.push_back(figure.name + " " + post::describe(figure));
  return fmt::format("{}", fmt::join(parts, ", "));
}

void print_forces(const post::Setup& setup, const post::Measures& measures) {
  const auto& bars = measures.load_errors;
  for (const auto& [wall, load] : measures.loads) {
    std::vector<std::string> parts;
    for (int c = 0; c < load.force.size(); ++c) {
      post::Figure part{"", load.force[c]};
      if (!bars.empty()) part.bar = bars.at(wall).force[c];
      parts.push_back(post::describe(part));
    }
    print_line(fmt::format("  force on {}: ({})", wall, fmt::join(parts, ", ")));
    if (!setup.viscous()) continue;
    post::Figure heat{"", load.heat};
    if (!bars.empty()) heat.bar = bars.at(wall).heat;
    print_line(fmt::format("  heat load on {}: {}", wall, post::describe(heat)));
  }
  for (const post::Figure& figure : measures.coefficients) {
    const bool is_place = figure.name == "centre_of_pressure";
    print_line(fmt::format("  {}: {}",
                           is_place ? "centre of pressure" : figure.name + " coefficient",
                           post::describe(figure)));
  }
  if (const auto& forebody = measures.forebody; forebody && forebody->base_area > 0) {
    print_line(fmt::format("  forebody, without a base of {:.6g}: {}", forebody->base_area,
                           list_figures(forebody->coefficients)));
  }
  for (const auto& [name, slopes] : measures.derivatives)
    print_line(fmt::format("  slopes in {}: {}", name, list_figures(slopes)));
}

void print_outcome(const post::Setup& setup, const post::Outcome& outcome,
                   const std::string& folder) {
  const driver::Result& result = outcome.result;
  print_line(fmt::format(
      "{} after {} SQP iterations in {:.2f} s: {} elements of degree {}, {} tracked faces",
      result.converged ? "converged" : "NOT CONVERGED", result.iterations, outcome.seconds,
      result.mesh.size(), result.mesh.degree, outcome.shock.size()));
  for (const auto& [name, error] : outcome.measures.errors)
    print_line(fmt::format("  {} error: {:.2e}", name, error));
  if (outcome.measures.stand_off)
    print_line(fmt::format("  stand-off: {:.7g}", *outcome.measures.stand_off));
  for (const double x : outcome.measures.shocks)
    print_line(fmt::format("  shock at x = {:.12g}", x));
  print_forces(setup, outcome.measures);
  for (const waves::Finding& warning : result.warnings)
    print_line("warning: " + post::describe(setup, warning));
  print_line("results are in " + folder);
}

void print_profile() {
  std::vector<kernels::PhaseTime> phases = kernels::profile();
  std::sort(phases.begin(), phases.end(), [](auto& a, auto& b) { return a.seconds > b.seconds; });
  double total = 0;
  for (const kernels::PhaseTime& phase : phases) total += phase.seconds;
  print_line("phase                 seconds   share    calls");
  for (const kernels::PhaseTime& phase : phases) {
    print_line(fmt::format("{:20} {:8.3f}  {:5.1f}% {:8}", phase.name, phase.seconds,
                           100 * phase.seconds / total, phase.calls));
  }
}

}  // namespace

post::Setup load_with(const CaseOptions& source, std::vector<std::string> overrides) {
  overrides.insert(overrides.begin(), source.overrides.begin(), source.overrides.end());
  return cases::make_setup(cases::CaseFile::load(source.path, overrides),
                           [](const std::string&) {});
}

// A thread needs some dozens of elements to pay for its start in each kernel.
Threads::Threads(const post::Setup& setup, int asked)
    : automatic_(asked == 0 && std::getenv("OMP_NUM_THREADS") == nullptr) {
  const int ranks = parallel::Launch::ranks_on_this_machine();
  const int useful = setup.refined_size() / (setup.dimension == 1 ? 2000 : 24);
  if (parallel::Launch::by_launcher() && (ranks > 1 || parallel::Launch::size() > 1)) {
    runtime_.emplace(automatic_ ? 1 : asked);
  } else {
    const int own = std::max(1, allowed(asked) / ranks);
    runtime_.emplace(automatic_ ? std::clamp(useful, 1, own) : own);
  }
}

int Threads::allowed(int asked) {
  if (asked > 0) return asked;
  const char* given = std::getenv("OMP_NUM_THREADS");
  const long count = given != nullptr ? std::strtol(given, nullptr, 10) : 0;
  return count > 0 ? static_cast<int>(count) : dg::Runtime::cores();
}

ExitStatus run(const CaseOptions& source, const RunOptions& options) {
  jobs::Job job;

  if (options.profile) kernels::start_profile();
  const post::Setup setup =
      cases::make_setup(cases::CaseFile::load(source.path, source.overrides), print_line);

  Threads threads(setup, options.threads);
  const int ranks = parallel::Launch::size();
  catch_signals();
  job.output = options.output.empty() ? setup.inputs[0].stem().string() + ".out" : options.output;
  job.restart = options.restart;
  StepLog log(options.verbose);
  job.observer.notice = [&](const std::string& text) { log.notice(text); };
  job.observer.stop = stop_requested;
  job.observer.iteration = [&](const tracking::Record& record) {
    if (threads.yield_if_crowded())
      log.notice(
          fmt::format("the cores are shared with other work; threads: {}", dg::Runtime::threads()));
    log.step(record,
             std::chrono::duration<double>(std::chrono::steady_clock::now() - job.start).count());
  };
  print_line(fmt::format("{}: {} {}, degree {}, on {}, threads: {}{}", source.path,
                         setup.refined_size(), setup.cell_name(), setup.settings.degree,
                         dg::Runtime::backend(), dg::Runtime::threads(),
                         ranks > 1 ? fmt::format(", ranks: {}", ranks) : ""));
  const post::Outcome outcome = jobs::run_job(setup, job);
  log.end_stage();
  print_outcome(setup, outcome, job.output.string());
  if (options.profile) print_profile();
  if (outcome.succeeded()) return success;
  if (parallel::Launch::rank() > 0) return not_converged;
  if (outcome.result.converged) {
    fmt::print(stderr, "rankine: {} misses accuracy.relative: {}. Its best answer is in {}\n",
               source.path, outcome.shortfall, job.output.string());
    return not_converged;
  }
  fmt::print(stderr,
             "rankine: {} did not converge: {}. Its last good state is in {}; --restart goes on "
             "from there\n",
             source.path, outcome.result.failure, job.output.string());
  return not_converged;
}

std::string version() {
  return fmt::format("Rankine {}\nKokkos {}, back end {}\nTrilinos {}\nGmsh {}\nVTK {}",
                     own_version, dg::Runtime::kokkos_version(), dg::Runtime::backend(),
                     trilinos_version, GMSH_API_VERSION, VTK_VERSION);
}

}  // namespace rankine::cli
