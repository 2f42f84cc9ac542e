#include "tracking/solve.hpp"

#include <fmt/format.h>
#include <cmath>

#include "mesh/shaping.hpp"
#include "optimize/knob.hpp"
#include "tracking/repair.hpp"
#include "tracking/run.hpp"
#include "tracking/tracking_problem.hpp"

namespace rankine::tracking {

Result solve(const dg::Model& model, const mesh::Mesh& start, const Settings& settings,
             const Observer& observer) {
  Run run{model, settings, observer, {}};
  mesh::Mesh& mesh = run.progress.mesh = start;
  raise_order(mesh, 2);
  relax(run, "start", 1, 1e-4, 100);
  for (int p = 0; p <= settings.degree; ++p) {
    mesh::set_degree(mesh, p);
    raise_order(mesh, std::max(p, 2));
    run.progress.stage = {};
    const StageEnd end = track(run);
    observer.snapshot(mesh, fmt::format("p{}e{}i{}", p, int(end), run.progress.stage.steps));
  }
  Result result;
  result.converged = relax(run, "finish", 1e12, 1e-11, 20);
  TrackingProblem problem(model, mesh, mesh::Freedom::none, settings.linear_method);
  result.mesh = mesh;
  result.iterations = run.progress.iterations;
  result.krylov_iterations = run.progress.krylov_iterations;
  result.residual_norm = problem.values().violation_2;
  result.indicator = problem.parts().residual;
  return result;
}

}  // namespace rankine::tracking
