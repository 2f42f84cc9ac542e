#include "cli/commands.hpp"

#include <fmt/format.h>
#include <gmsh.h>
#include <vtkVersionMacros.h>

#include <chrono>
#include <csignal>
#include <cstdio>

#include "dg/runtime.hpp"
#include "io/job.hpp"
#include "parallel/launch.hpp"
#include "profile.hpp"

namespace rankine::cli {
namespace {

#include "versions.inc"

volatile std::sig_atomic_t stop_requested = 0;

/// The first SIGINT or SIGTERM stops the solve at its next step, and a second ends the program.
void catch_signals() {
  struct sigaction action = {};
  action.sa_handler = [](int) { stop_requested = 1; };
  action.sa_flags = SA_RESTART | SA_RESETHAND;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
  // A closed pipe or a file size limit then fails one write, and not the whole run.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

void print_record(const tracking::Record& r, double seconds) {
  const bool tracking = r.phase == "track";
  std::string line =
      fmt::format("{:>6} {:6.1f} s  p={} q={} {:5} cells  |R| {:.3e}  |r| {:.1e}",
                  tracking ? std::to_string(r.iteration) : r.phase, seconds, r.degree, r.order,
                  r.elements, r.enriched_residual, r.residual_norm);
  if (tracking)
    line += fmt::format("  optimality {:.1e}  step {:<4.2g} krylov {}", r.optimality, r.step_length,
                        r.krylov_iterations);
  print_line(line);
}

void print_outcome(const io::Setup& setup, const io::Outcome& outcome, const std::string& folder) {
  const tracking::Result& result = outcome.result;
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
  for (const auto& [wall, force] : outcome.measures.forces) {
    std::string line = fmt::format("  force on {}: {}", wall, mesh::describe_point(force));
    if (const auto bar = outcome.measures.force_errors.find(wall);
        bar != outcome.measures.force_errors.end())
      line += fmt::format(" +/- ({:.1e})", fmt::join(bar->second.begin(), bar->second.end(), ", "));
    print_line(line);
  }
  for (const waves::Finding& warning : result.warnings)
    print_line("warning: " + io::describe(setup, warning));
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

void print_line(const std::string& line) {
  if (parallel::Launch::rank() > 0) return;
  std::puts(line.c_str());
  std::fflush(stdout);
}

io::Setup load_with(const CaseOptions& source, std::vector<std::string> overrides) {
  overrides.insert(overrides.begin(), source.overrides.begin(), source.overrides.end());
  return io::make_setup(io::CaseFile::load(source.path, overrides), [](const std::string&) {});
}

ExitStatus run(const CaseOptions& source, const RunOptions& options) {
  io::Job job;

  if (options.profile) kernels::start_profile();
  const io::Setup setup =
      io::make_setup(io::CaseFile::load(source.path, source.overrides), print_line);

  // A thread needs some dozens of elements to pay for its start in each kernel.
  const bool automatic = options.threads == 0 && std::getenv("OMP_NUM_THREADS") == nullptr;
  const int ranks = parallel::Launch::size();
  const int useful = ranks > 1 ? 1 : setup.refined_size() / (setup.dimension == 1 ? 2000 : 24);
  dg::Runtime runtime(automatic ? std::clamp(useful, 1, dg::Runtime::cores()) : options.threads);
  catch_signals();
  job.output = options.output.empty() ? setup.inputs[0].stem().string() + ".out" : options.output;
  job.restart = options.restart;
  job.observer.notice = print_line;
  job.observer.stop = [] { return stop_requested != 0; };
  job.observer.iteration = [&](const tracking::Record& record) {
    if (automatic && runtime.yield_if_crowded())
      print_line(
          fmt::format("the cores are shared with other work; threads: {}", dg::Runtime::threads()));
    print_record(
        record,
        std::chrono::duration<double>(std::chrono::steady_clock::now() - job.start).count());
  };
  print_line(fmt::format("{}: {} {}, degree {}, on {}, threads: {}{}", source.path,
                         setup.refined_size(), setup.cell_name(), setup.settings.degree,
                         dg::Runtime::backend(), dg::Runtime::threads(),
                         ranks > 1 ? fmt::format(", ranks: {}", ranks) : ""));
  const io::Outcome outcome = io::run_job(setup, job);
  print_outcome(setup, outcome, job.output.string());
  if (options.profile) print_profile();
  if (outcome.result.converged) return success;
  if (parallel::Launch::rank() > 0) return not_converged;
  fmt::print(stderr,
             "rankine: {} did not converge: {}. Its last good state is in {}; --restart goes on "
             "from there\n",
             source.path, outcome.result.failure, job.output.string());
  return not_converged;
}

ExitStatus check(const CaseOptions& source) {
  const io::Setup setup =
      io::make_setup(io::CaseFile::load(source.path, source.overrides), print_line);
  std::vector<int> faces(setup.groups.size());
  for (const mesh::Cell& cell : setup.mesh.cells) {
    for (const int patch : cell.patch) {
      if (patch != mesh::interior) ++faces[setup.mesh.patch(patch).group];
    }
  }
  print_line(fmt::format("the case is valid: {} on {} {}, degree {}", setup.equations,
                         setup.refined_size(), setup.cell_name(), setup.settings.degree));
  for (size_t g = 0; g < faces.size(); ++g) {
    if (faces[g] == 0) continue;
    print_line(fmt::format("  boundary {} ({}): {}, {} faces", setup.groups[g].label(),
                           setup.groups[g].number, setup.condition_names[g],
                           faces[g] << (setup.dimension - 1) * setup.settings.levels));
  }
  return success;
}

std::string version() {
  return fmt::format("Rankine {}\nKokkos {}, back end {}\nTrilinos {}\nGmsh {}\nVTK {}",
                     own_version, dg::Runtime::kokkos_version(), dg::Runtime::backend(),
                     trilinos_version, GMSH_API_VERSION, VTK_VERSION);
}

}  // namespace rankine::cli
