#include "cli/commands.hpp"

#include <fmt/format.h>
#include <gmsh.h>
#include <vtkVersionMacros.h>

#include <chrono>
#include <cstdio>

#include <Kokkos_Macros.hpp>
#include "dg/runtime.hpp"
#include "io/outputs.hpp"
#include "io/picture.hpp"
#include "io/text.hpp"
#include "rankine/error.hpp"
#include "tracking/shocks.hpp"

namespace rankine::cli {
namespace {

void print_line(const std::string& line) {
  std::puts(line.c_str());
  std::fflush(stdout);
}

void print_record(const tracking::Record& r) {
  if (r.phase != "track") {
    return print_line(fmt::format("{:>6} p={} q={} {:5} cells  |R| {:.3e}  |r| {:.1e}", r.phase, r.degree, r.order,
                                  r.elements, r.enriched_residual, r.residual_norm));
  }
  print_line(fmt::format("{:6} p={} q={} {:5} cells  |R| {:.3e}  |r| {:.1e}  optimality {:.1e}  step {:<5.2g} krylov {} f {:.3e} g {:.0e} k {:.1e}",
                         r.iteration, r.degree, r.order, r.elements, r.enriched_residual,
                         r.residual_norm, r.optimality, r.step_length, r.krylov_iterations, std::sqrt(2*r.objective), r.regularization, r.distortion_weight));
}

void print_outcome(const io::Outcome& outcome, const std::string& folder) {
  const tracking::Result& result = outcome.result;
  print_line(fmt::format("{} after {} SQP iterations in {:.2f} s: {} elements of degree {}, {} tracked faces",
                         result.converged ? "converged" : "NOT CONVERGED", result.iterations,
                         outcome.seconds, result.mesh.size(), result.mesh.degree, outcome.shock.size()));
  for (const auto& [name, error] : outcome.measures.errors) print_line(fmt::format("  {} error: {:.2e}", name, error));
  if (outcome.measures.stand_off) print_line(fmt::format("  stand-off: {:.7g}", *outcome.measures.stand_off));
  for (const auto& [wall, force] : outcome.measures.forces) {
    print_line(fmt::format("  force on {}: {}", wall, mesh::describe_point(force)));
  }
  print_line("results are in " + folder);
}

/// Several copies of a one-process program would all write the same files.
void refuse_several_ranks() {
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"}) {
    const char* size = std::getenv(name);
    if (size != nullptr && std::string(size) != "1") {
      throw InputError("Rankine runs as one process. Start it without mpirun, and use --threads");
    }
  }
}

}  // namespace

ExitStatus run(const CaseOptions& source, const RunOptions& options) {
  const auto start = std::chrono::steady_clock::now();
  refuse_several_ranks();
  const dg::Runtime runtime(options.threads);
  const io::Setup setup = io::make_setup(io::CaseFile::load(source.path, source.overrides), print_line);
  const std::string folder =
      options.output.empty() ? setup.inputs[0].stem().string() + ".out" : options.output;
  io::prepare_output_folder(folder, setup);

  io::Outcome outcome;
  outcome.backend = runtime.backend();
  outcome.threads = runtime.threads();
  print_line(fmt::format("{}: {} triangles, degree {}, on {} with {} threads", source.path,
                         setup.mesh.size(), setup.settings.degree, outcome.backend, outcome.threads));
  tracking::Observer observer;
  observer.notice = print_line;
  observer.iteration = [&](const tracking::Record& record) {
    outcome.history.push_back(record);
    print_record(record);
  };
  int shots = 0;
  observer.snapshot = [&](const mesh::Mesh& mesh, const std::string& name) {
    const auto shock = tracking::tracked_faces(*setup.model.physics, mesh);
    auto m = io::measure(setup, mesh, shock);
    if (std::getenv("SHOTS")) io::write_file(fmt::format("{}/shot{:02}_{}.svg", folder, shots++, name), io::field_svg(setup, mesh, shock));
    print_line(fmt::format("SHOT {} n={} H={:.2e} p0={:.2e} d={:.7f} l1={:.2e} t={:.2f}", name, mesh.size(), m.errors["enthalpy"], m.errors["stagnation_pressure"], m.stand_off.value_or(0), m.errors["l1"], std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count()));
  };
  outcome.result = tracking::solve(setup.model, tracking::begin(setup.mesh), setup.settings, observer);
  outcome.shock = tracking::tracked_faces(*setup.model.physics, outcome.result.mesh);
  outcome.measures = io::measure(setup, outcome.result.mesh, outcome.shock);
  outcome.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  io::write_outputs(folder, setup, outcome);
  print_outcome(outcome, folder);
  if (outcome.result.converged) return success;
  fmt::print(stderr, "rankine: not converged: {}\n", outcome.result.failure);
  return not_converged;
}

ExitStatus check(const CaseOptions& source) {
  const io::Setup setup = io::make_setup(io::CaseFile::load(source.path, source.overrides), print_line);
  std::vector<int> faces(setup.groups.size());
  for (const mesh::Cell& cell : setup.mesh.cells) {
    for (const int patch : cell.patch) {
      if (patch != mesh::interior) ++faces[setup.mesh.patch(patch).group];
    }
  }
  print_line(fmt::format("the case is valid: {} on {} triangles, degree {}", setup.equations,
                         setup.mesh.size(), setup.settings.degree));
  for (size_t g = 0; g < faces.size(); ++g) {
    if (faces[g] == 0) continue;
    print_line(fmt::format("  boundary {} ({}): {}, {} faces", setup.groups[g].label(),
                           setup.groups[g].number, setup.condition_names[g], faces[g]));
  }
  return success;
}

std::string version() {
  return fmt::format("Rankine {}\nKokkos {}.{}.{}, back end {}\nTrilinos {}\nGmsh {}\nVTK {}", RANKINE_VERSION,
                     KOKKOS_VERSION / 10000, KOKKOS_VERSION / 100 % 100, KOKKOS_VERSION % 100,
                     dg::Runtime::backend(), RANKINE_TRILINOS_VERSION, GMSH_API_VERSION, VTK_VERSION);
}

}  // namespace rankine::cli
