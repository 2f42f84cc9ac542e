#include <fmt/format.h>

#include <CLI/CLI.hpp>

#include "cli/commands.hpp"
#include "io/schema.hpp"
#include "rankine/error.hpp"

namespace {

using namespace rankine;

CLI::App* add_case_command(CLI::App& app, const char* name, const char* description,
                           cli::CaseOptions& source) {
  CLI::App* command = app.add_subcommand(name, description);
  command->add_option("case", source.path, "The case file")->required()->type_name("CASE.toml");
  command->add_option("--set", source.overrides, "Override a key of the case; may be repeated")
      ->type_name("section.key=value")
      ->allow_extra_args(false);
  return command;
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
  cli::StudyOptions plan;
  CLI::App* study = add_case_command(
      app, "study", "Measure the error under uniform refinement and by degree", source);
  study->add_option("--degrees", plan.degrees, "Degrees, as in 1,2,3 (default: the case's)")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->check(CLI::Range(0, 6));
  study->add_option("--levels", plan.levels, "Meshes, each refined once more (default: 3)")
      ->check(CLI::Range(1, 9));
  for (CLI::App* command : {run, study}) {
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
      app, "check", "Validate a case and its mesh, and list the boundary groups", source);
  app.add_subcommand("keys", "List the keys of a case file");
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? cli::success : cli::bad_input;
  }
  if (run->parsed()) return cli::run(source, options);
  if (study->parsed()) return cli::study(source, options, plan);
  if (init->parsed()) return cli::init(example);
  if (check->parsed()) return cli::check(source);
  fmt::print("{}", io::reference_tables());
  return cli::success;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    return dispatch(argc, argv);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "rankine: error: %s\n", error.what());
    return dynamic_cast<const InputError*>(&error) != nullptr ? cli::bad_input : cli::other_failure;
  }
}
