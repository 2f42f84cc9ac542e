// study() of commands.hpp: errors on a series of meshes, at each degree.
#include <fmt/format.h>

#include <cmath>

#include "cli/commands.hpp"
#include "cli/result_table.hpp"
#include "dg/runtime.hpp"
#include "formats/plot.hpp"
#include "job/job.hpp"

namespace rankine::cli {
namespace {

/// The best measure of error that the case has.
std::pair<std::string, double> error_of(const post::Outcome& outcome) {
  for (const char* name : {"l1", "enthalpy"}) {
    if (outcome.measures.errors.count(name) != 0) return {name, outcome.measures.errors.at(name)};
  }
  return {"estimate", outcome.result.error_estimate};
}

/// The overrides that give each mesh of the series.
std::vector<std::vector<std::string>> list_meshes(const cases::CaseFile& base, bool from_waves,
                                                  const StudyOptions& plan) {
  std::vector<std::vector<std::string>> meshes;
  const int count = plan.elements.empty() ? plan.levels : static_cast<int>(plan.elements.size());
  for (int k = 0; k < count; ++k) {
    if (plan.adaptive) {
      meshes.push_back({fmt::format("adaptation.rounds={}", k)});
      continue;
    }
    meshes.push_back({"adaptation.enabled=false",
                      plan.elements.empty()
                          ? fmt::format("mesh.refine={}", base["mesh.refine"].integer() + k)
                          : fmt::format("mesh.elements={}", plan.elements[k])});
    if (from_waves) meshes.back().emplace_back("tracking.start=waves");
  }
  return meshes;
}

}  // namespace

ExitStatus study(const CaseOptions& source, const RunOptions& options, const StudyOptions& plan) {
  const dg::Runtime runtime(options.threads);
  const cases::CaseFile base = cases::CaseFile::load(source.path, source.overrides);
  for (const char* key : {"adaptation.tolerance", "adaptation.rounds"})
    base.forbid(key, "a study chooses its own meshes");
  const std::vector<int> degrees =
      plan.degrees.empty() ? std::vector{base["discretization.degree"].integer()} : plan.degrees;
  const auto setup_for = [&](int degree, std::vector<std::string> overrides) {
    overrides.push_back(fmt::format("discretization.degree={}", degree));
    return load_with(source, overrides);
  };
  // A study starts as a run would, though it refines only as it is told.
  const auto meshes_for = [&](int degree) {
    return list_meshes(base, setup_for(degree, {}).settings.from_waves, plan);
  };
  // A job that is too large is refused before any is run.
  const int highest = *std::max_element(degrees.begin(), degrees.end());
  setup_for(highest, meshes_for(highest).back());

  const std::filesystem::path folder =
      options.output.empty() ? base.path().stem().string() + "_study.out" : options.output;
  ResultTable table(
      folder, "study",
      "degree,refine,elements,unknowns,converged,iterations,seconds,measure,error,order");
  print_line("degree  refine  elements  unknowns  iterations  seconds     error  order");
  std::string measure;
  std::vector<formats::Series> plot;
  ExitStatus status = success;
  for (const int degree : degrees) {
    plot.push_back({fmt::format("p = {}", degree), {}});
    double last_error = 0, last_size = 0;
    jobs::Job job;
    for (const std::vector<std::string>& overrides : meshes_for(degree)) {
      const post::Setup setup = setup_for(degree, overrides);
      job.start = std::chrono::steady_clock::now();
      const post::Outcome outcome = jobs::run_job(setup, job);
      const driver::Result& result = outcome.result;
      if (plan.adaptive) job.earlier = result;
      double error = 0;
      std::tie(measure, error) = error_of(outcome);
      const auto unknowns = result.mesh.size() * result.mesh.cells[0].field.size();
      const bool uniform = !plan.adaptive && plan.elements.empty();
      const double halvings =
          uniform ? 1 : std::log2(result.mesh.size() / last_size) / setup.dimension;
      const std::string order =
          result.converged && last_error > 0 && halvings != 0
              ? fmt::format("{:.2f}", std::log2(last_error / error) / halvings)
              : "";
      last_error = result.converged ? error : 0;
      last_size = result.mesh.size();
      const int level = setup.settings.levels + setup.settings.rounds;
      print_line(fmt::format("{:6}  {:6}  {:8}  {:8}  {:10}  {:7.1f}  {:.2e}  {:>5}{}", degree,
                             level, result.mesh.size(), unknowns, result.iterations,
                             outcome.seconds, error, order,
                             result.converged ? "" : "not converged: " + result.failure));
      table.add_row(fmt::format("{},{},{},{},{},{},{:.3f},{},{:.6e},{}", degree, level,
                                result.mesh.size(), unknowns, result.converged, result.iterations,
                                outcome.seconds, measure, error, order));
      if (result.converged) plot.back().points.emplace_back(unknowns, error);
      if (!result.converged) status = not_converged;
    }
  }
  table.save_plot(formats::plot_svg(plot, {"unknowns", true}, {"error (" + measure + ")", true}));
  print_line(fmt::format("the error is the measure '{}'; study.csv and study.svg are in {}",
                         measure, folder.string()));
  return status;
}

}  // namespace rankine::cli
