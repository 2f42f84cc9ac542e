// study() of commands.hpp: errors under uniform refinement, at each degree.
#include <fmt/format.h>

#include <cmath>

#include "cli/commands.hpp"
#include "dg/runtime.hpp"
#include "io/job.hpp"
#include "io/plot.hpp"
#include "io/text.hpp"
#include "rankine/error.hpp"

namespace rankine::cli {
namespace {

constexpr std::string_view header =
    "degree,refine,elements,unknowns,converged,iterations,seconds,measure,error,order\n";

void prepare_folder(const std::filesystem::path& folder) {
  try {
    std::filesystem::create_directories(folder);
    const std::filesystem::path table = folder / "study.csv";
    const bool ours =
        std::filesystem::exists(table) && io::read_file(table, "table").rfind(header, 0) == 0;
    if (!ours &&
        (std::filesystem::exists(table) || std::filesystem::exists(folder / "study.svg"))) {
      throw std::runtime_error("it has a study.csv or study.svg that is not an earlier result");
    }
    io::write_file(table, std::string(header));
  } catch (const std::runtime_error& error) {
    throw InputError(
        fmt::format("cannot use the output folder '{}': {}. Choose another with --output",
                    folder.string(), error.what()));
  }
}

/// The best measure of error that the case has.
std::pair<std::string, double> error_of(const io::Outcome& outcome) {
  for (const char* name : {"l1", "enthalpy"}) {
    if (outcome.measures.errors.count(name) != 0) return {name, outcome.measures.errors.at(name)};
  }
  return {"estimate", outcome.result.error_estimate};
}

}  // namespace

ExitStatus study(const CaseOptions& source, const RunOptions& options, const StudyOptions& plan) {
  const dg::Runtime runtime(options.threads);
  const io::CaseFile base = io::CaseFile::load(source.path, source.overrides);
  base.forbid("adaptation.tolerance", "a study refines uniformly");
  const std::vector<int> degrees =
      plan.degrees.empty() ? std::vector{base["discretization.degree"].integer()} : plan.degrees;
  const int first_level = base["mesh.refine"].integer();
  const auto setup_for = [&](int degree, int level) {
    std::vector<std::string> overrides = source.overrides;
    overrides.insert(overrides.end(),
                     {"adaptation.enabled=false", fmt::format("discretization.degree={}", degree),
                      fmt::format("mesh.refine={}", level)});
    return io::make_setup(io::CaseFile::load(source.path, overrides), [](const std::string&) {});
  };
  // A job that is too large is refused before any is run.
  setup_for(*std::max_element(degrees.begin(), degrees.end()), first_level + plan.levels - 1);
  const std::filesystem::path folder =
      options.output.empty() ? base.path().stem().string() + "_study.out" : options.output;
  prepare_folder(folder);

  print_line("degree  refine  elements  unknowns  iterations  seconds     error  order");
  std::string table(header), measure;
  std::vector<io::Series> plot;
  ExitStatus status = success;
  for (const int degree : degrees) {
    plot.push_back({fmt::format("p = {}", degree), {}});
    double last_error = 0;
    for (int level = first_level; level < first_level + plan.levels; ++level) {
      const io::Outcome outcome = io::run_job(setup_for(degree, level), {});
      const tracking::Result& result = outcome.result;
      double error = 0;
      std::tie(measure, error) = error_of(outcome);
      const auto unknowns = result.mesh.size() * result.mesh.cells[0].field.size();
      const std::string order = result.converged && last_error > 0
                                    ? fmt::format("{:.2f}", std::log2(last_error / error))
                                    : "";
      last_error = result.converged ? error : 0;
      print_line(fmt::format("{:6}  {:6}  {:8}  {:8}  {:10}  {:7.1f}  {:.2e}  {:>5}{}", degree,
                             level, result.mesh.size(), unknowns, result.iterations,
                             outcome.seconds, error, order,
                             result.converged ? "" : "not converged: " + result.failure));
      table += fmt::format("{},{},{},{},{},{},{:.3f},{},{:.6e},{}\n", degree, level,
                           result.mesh.size(), unknowns, result.converged, result.iterations,
                           outcome.seconds, measure, error, order);
      io::write_file(folder / "study.csv", table);
      if (result.converged) plot.back().points.emplace_back(unknowns, error);
      if (!result.converged) status = not_converged;
    }
  }
  io::write_file(folder / "study.svg",
                 io::plot_svg(plot, {"unknowns", true}, {"error (" + measure + ")", true}));
  print_line(fmt::format("the error is the measure '{}'; study.csv and study.svg are in {}",
                         measure, folder.string()));
  return status;
}

}  // namespace rankine::cli
