// sweep() of commands.hpp: the objectives as one vertex moves, with r = 0 solved on each mesh.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "cli/commands.hpp"
#include "cli/result_table.hpp"
#include "dg/runtime.hpp"
#include "formats/plot.hpp"
#include "job/job.hpp"
#include "mesh/geometry.hpp"
#include "mesh/smoothing.hpp"
#include "paper/indicators.hpp"
#include "paper/leaders.hpp"
#include "post/measures.hpp"
#include "rankine/error.hpp"

namespace rankine::cli {
namespace {

driver::Result solve_fixed(const post::Setup& setup, const mesh::Mesh& mesh) {
  tracking::Settings settings = setup.settings;
  settings.tracking = settings.adaptation = false;
  settings.capture = true;
  settings.motion = {};
  settings.rounds = 0;
  return driver::solve(setup.model, driver::begin(mesh, settings), settings, {});
}

/// The vertex nearest to the centre, or else the one that `one_node` would take.
int choose_vertex(const post::Setup& setup, const SweepOptions& plan) {
  tracking::Settings settings = setup.settings;
  settings.motion.freedom = mesh::Freedom::one_node;
  if (!settings.motion.leaders.empty()) return settings.motion.leaders[0];
  if (!plan.centre) {
    return paper::choose_leaders(setup.model, settings, solve_fixed(setup, setup.mesh))[0];
  }
  Row point = setup.units.origin;
  point[0] = *plan.centre;
  return mesh::nearest_vertex(setup.mesh, setup.units.solver_position(point));
}

/// The vertex's places, in the solver's units.
Eigen::VectorXd list_places(const post::Setup& setup, const SweepOptions& plan, int vertex) {
  const Matrix box = mesh::bounding_box(setup.mesh);
  const Matrix corners =
      mesh::corners(setup.mesh, setup.mesh.cells[mesh::cells_around(setup.mesh, vertex)[0]]);
  const double radius = plan.radius * (corners.col(0).maxCoeff() - corners.col(0).minCoeff());
  const double own = mesh::vertex_position(setup.mesh, vertex)[0];
  const double centre =
      plan.centre ? (*plan.centre - setup.units.origin[0]) / setup.units.length[0] : own;
  if (!(std::min(own, centre - radius) > box(0, 0) && std::max(own, centre + radius) < box(1, 0))) {
    throw InputError("the sweep reaches an end of the domain. Change --centre, or lower --radius");
  }
  return Eigen::VectorXd::LinSpaced(plan.points, centre - radius, centre + radius);
}

}  // namespace

ExitStatus sweep(const CaseOptions& source, const RunOptions& options, const SweepOptions& plan) {
  const dg::Runtime runtime(options.threads);
  const cases::CaseFile base = cases::CaseFile::load(source.path, source.overrides);
  if (base["mesh.refine"].number != 0) base.forbid("mesh.refine", "a sweep moves the first mesh");
  const std::vector<int> degrees =
      plan.degrees.empty() ? std::vector{base["discretization.degree"].integer()} : plan.degrees;
  std::vector<std::string> names = {"objective", "distortion"};
  names.insert(names.end(), paper::indicator_names().begin(), paper::indicator_names().end());
  const auto plotted = std::find(names.begin(), names.end(), plan.plot) - names.begin();
  if (plotted == static_cast<std::ptrdiff_t>(names.size()))
    throw InputError(
        fmt::format("--plot {}: it must be one of {}", plan.plot, fmt::join(names, ", ")));

  const post::Setup first = load_with(source, {});
  if (first.dimension == 3) throw InputError("a sweep needs a 1D or a 2D mesh");
  const int vertex = choose_vertex(first, plan);
  const Eigen::VectorXd places = list_places(first, plan, vertex);
  const std::filesystem::path folder =
      options.output.empty() ? base.path().stem().string() + "_sweep.out" : options.output;
  ResultTable table(folder, "sweep",
                    fmt::format("degree,position,converged,{}", fmt::join(names, ",")));
  print_line(fmt::format("degree    position  {:>17}", fmt::join(names, " ")));
  std::vector<formats::Series> plot;
  ExitStatus status = success;
  for (const int degree : degrees) {
    const post::Setup setup = load_with(source, {fmt::format("discretization.degree={}", degree)});

    plot.push_back({fmt::format("p = {}", degree), {}});
    for (const double place : places) {
      mesh::Mesh moved = setup.mesh;
      mesh::move_one_node(moved, vertex, place);
      const driver::Result result = solve_fixed(setup, moved);
      const double distortion = paper::distortion(setup.model, result.mesh);
      std::vector<double> values = {0,
                                    distortion * std::pow(setup.units.length[0], setup.dimension)};
      const auto indicators = post::measure_indicators(setup, result.mesh);
      for (const std::string& name : paper::indicator_names())
        values.push_back(indicators.at(name).sum());
      values[0] = indicators.at("deviation").sum() +
                  setup.settings.objective_unit * setup.settings.deviation.alpha * distortion;
      const double x = setup.units.origin[0] + setup.units.length[0] * place;
      print_line(fmt::format("{:6}  {:10.6g}  {:17.6e}{}", degree, x, fmt::join(values, " "),
                             result.converged ? "" : "  not converged: " + result.failure));
      table.add_row(fmt::format("{},{:.12g},{},{:.12e}", degree, x, result.converged,
                                fmt::join(values, ",")));
      if (result.converged) plot.back().points.emplace_back(x, values[plotted]);
      if (!result.converged) status = not_converged;
    }
  }
  table.save_plot(formats::plot_svg(plot, {"x of the vertex"}, {plan.plot}));
  print_line("sweep.csv and sweep.svg are in " + folder.string());
  return status;
}

}  // namespace rankine::cli
