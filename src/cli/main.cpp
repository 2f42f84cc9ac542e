#include <fmt/format.h>
#include <malloc.h>

#include <CLI/CLI.hpp>

#include "case/schema.hpp"
#include "cli/commands.hpp"
#include "parallel/launch.hpp"
#include "rankine/error.hpp"

namespace {

using namespace rankine;

CLI::App* add_case_command(CLI::App& app, const char* name, const char* description,
                           cli::CaseOptions& source) {
  CLI::App* command = app.add_subcommand(name, description);
  command->add_option("case", source.path, "The case file, or a solid as STEP or STL")
      ->required()
      ->type_name("CASE.toml");
  command->add_option("--set", source.overrides, "Override a key of the case; may be repeated")
      ->type_name("section.key=value")
      ->allow_extra_args(false);
  return command;
}

CLI::Option* add_list(CLI::App& command, const char* name, std::vector<int>& values,
                      const char* description, int low, int high) {
  return command.add_option(name, values, description)
      ->delimiter(',')
      ->allow_extra_args(false)
      ->check(CLI::Range(low, high));
}

int dispatch(int argc, char** argv) {
  CLI::App app("Rankine solves flows with shocks by moving a high-order mesh onto them.",
               "rankine");
  app.footer("Exit status: 0 converged, 2 bad input, 3 not converged, 1 any other failure.");
  app.set_version_flag("--version", cli::version);
  app.require_subcommand(1);
  cli::CaseOptions source;
  cli::RunOptions options;
  CLI::App* run = add_case_command(app, "run", "Solve a case", source);
  run->add_option("--restart", options.restart, "Go on from the checkpoint in this folder")
      ->type_name("DIR");
  for (const std::string name : {"mach", "angle", "sideslip"}) {
    const auto set = [&source, name](double value) {
      source.overrides.push_back(fmt::format("freestream.{}={}", name, value));
    };
    run->add_option_function<double>("--" + name, set, "Sets freestream." + name);
  }
  run->add_flag("--profile", options.profile, "Print the time that each phase took");
  run->add_flag("--verbose", options.verbose, "Print every step on a terminal too");

  cli::PolarOptions grid;
  CLI::App* polar = add_case_command(
      app, "polar", "Solve at each Mach number and angle, and tabulate the coefficients", source);
  polar->add_option("--mach", grid.mach, "Mach numbers, as in 2,3 (default: the case's)")
      ->type_name("LIST");
  polar
      ->add_option("--angle", grid.angle,
                   "Degrees, as in 0,1,5 or FROM:TO:STEP (default: the case's)")
      ->type_name("LIST");
  polar->add_option("--sideslip", grid.sideslip, "Degrees, in 3D (default: the case's)")
      ->type_name("LIST");
  polar
      ->add_option("--vary", grid.vary,
                   "Sweep any number of the case, as in boundary.engine.pressure=19:26:1")
      ->type_name("KEY=LIST")
      ->allow_extra_args(false);
  polar->add_flag("--fields", grid.fields,
                  "Write each point's VTK files and report, and not only those of one that fails");

  cli::StudyOptions plan;
  CLI::App* study =
      add_case_command(app, "study", "Measure the error under refinement and by degree", source);
  add_list(*study, "--degrees", plan.degrees, "Degrees, as in 1,2,3 (default: the case's)", 0, 6);
  CLI::Option* levels =
      study->add_option("--levels", plan.levels, "Meshes, each refined once more (default: 3)")
          ->check(CLI::Range(1, 61));
  add_list(*study, "--elements", plan.elements, "Values of mesh.elements, in place of refinement",
           2, 1000000)
      ->excludes(levels, study->add_flag("--adaptive", plan.adaptive,
                                         "Refine by adaptation.indicator, not uniformly"));

  cli::SweepOptions path;
  CLI::App* sweep =
      add_case_command(app, "sweep", "Evaluate the objectives as one vertex moves along x", source);
  add_list(*sweep, "--degrees", path.degrees, "Degrees, as in 1,2,3 (default: the case's)", 0, 6);
  sweep->add_option_function<double>(
      "--centre", [&](double x) { path.centre = x; },
      "The middle of its path (default: where it is)");
  sweep->add_option("--radius", path.radius, "Half of its path, in element widths (default: 0.75)")
      ->check(CLI::PositiveNumber);
  sweep->add_option("--points", path.points, "Places along its path (default: 61)")
      ->check(CLI::Range(2, 100000));
  sweep->add_option("--plot", path.plot, "The column to plot (default: objective)");

  for (CLI::App* command : {run, polar, study, sweep}) {
    command
        ->add_option("--output", options.output,
                     "The output folder (default: one named after the case)")
        ->type_name("DIR");
    command->add_option("--threads", options.threads, "Threads (default: as many cores as help)")
        ->check(CLI::Range(1, 1024));
  }
  std::string example = "cylinder";
  CLI::App* init = app.add_subcommand("init", "Write a commented, runnable case into this folder");
  init->add_option("example", example, "Its name (default: cylinder)");
  const CLI::App* check = add_case_command(
      app, "check",
      "Validate a case and its mesh; or of a mesh or a geometry alone, list and draw the boundary",
      source);
  app.add_subcommand("keys", "List the keys of a case file");
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return (parallel::Launch::rank() == 0 ? app.exit(error) : error.get_exit_code()) == 0
               ? cli::success
               : cli::bad_input;
  }
  if (run->parsed()) return cli::run(source, options);
  if (polar->parsed()) return cli::polar(source, options, grid);
  if (parallel::Launch::size() > 1) {
    throw InputError(
        "only `rankine run` and `rankine polar` work on several ranks. Start this without mpirun");
  }
  if (study->parsed()) return cli::study(source, options, plan);
  if (sweep->parsed()) return cli::sweep(source, options, path);
  if (init->parsed()) return cli::init(example);
  if (check->parsed()) return cli::check(source);
  fmt::print("{}", cases::reference_tables());
  return cli::success;
}

/// Each stage frees its factors, and the next takes as much again. From the system that would cost
/// a fault for every page, or an eighth of a run.
void keep_freed_memory() {
#ifdef __GLIBC__
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, -1);
#endif
}

}  // namespace

int main(int argc, char** argv) {
  keep_freed_memory();
  const parallel::Launch launch;
  try {
    return dispatch(argc, argv);
  } catch (const std::exception& error) {
    const bool input = dynamic_cast<const InputError*>(&error) != nullptr;
    return launch.fail(error.what(), input ? cli::bad_input : cli::other_failure);
  }
}
