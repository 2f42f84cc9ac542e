#include "driver/lower_degree.hpp"

#include <algorithm>

#include "mesh/shaping.hpp"
#include "profile.hpp"
#include "tracking/layers/wall_errors.hpp"
#include "tracking/repair.hpp"
#include "tracking/run.hpp"
#include "tracking/tracking_problem.hpp"

namespace rankine::driver {

using namespace tracking;

OtherDegree solve_at_other_degree(const dg::Model& model, const Settings& settings,
                                  const Result& result) {
  namespace limit = thresholds::error_bar;
  const kernels::Region region("error bars");
  const Observer silent;
  Run run{model, settings, silent, result, 0};
  run.update_model();
  mesh::Mesh& mesh = run.progress.mesh;
  mesh::set_degree(mesh, mesh.degree > 0 ? mesh.degree - 1 : 1);
  restore_admissibility(*model.physics, mesh);
  if (result.captured) {
    converge(run, run.model, limit::march);
    return {mesh, limit::captured_ratio,
            result.round.change / 2 + (result.round.band.viscosity > 0 ? limit::band_error : 0)};
  }
  const bool moves = settings.tracking && !result.shock_free;
  TrackingProblem problem(run.model, mesh, moves ? mesh::Freedom::all : mesh::Freedom::none,
                          settings.linear_method);
  const double goal =
      limit::reduction * problem.values().violation_2 + thresholds::newton::tolerance;
  for (int step = 0; step < limit::most_steps && problem.values().admissible &&
                     problem.values().violation_2 > goal;
       ++step) {
    if (optimize::restoration_step(problem, 2 * problem.values().objective).length == 0) break;
  }
  problem.store(mesh);
  if (model.transport) {
    const NoSlipWalls walls(model, mesh);
    const double ratio =
        WallErrors(model, result.mesh, walls).mean / (WallErrors(model, mesh, walls).mean + 1e-300);
    return {mesh, std::clamp(2 * ratio, 0.3, 1.0)};
  }
  // The estimate hardly sees a trailing edge, which holds the lift back at any degree.
  const double least = result.circulation != 0 ? 1 : limit::least_ratio;
  const double ratio = result.error_estimate / (assess(run.model, mesh).estimate + 1e-300);
  return {mesh, std::clamp(ratio, least, result.mesh.degree > 0 ? 1.0 : 2.0)};
}

}  // namespace rankine::driver
