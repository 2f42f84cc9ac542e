#include "driver/start.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "driver/precursor.hpp"
#include "driver/stages.hpp"
#include "paper/stages.hpp"
#include "tracking/walls.hpp"
#include "waves/curving.hpp"

namespace rankine::driver {

using namespace tracking;

namespace {

Trouble start_from_waves(Run& run) {
  Progress& progress = run.progress;
  if (!run_precursor(run)) return final_failure(run.fault->message);
  if (progress.captured) {
    progress.viscous = run.given.transport.has_value();
    progress.shock_free = true;
    progress.cut = false;
    run.update_model();
    return {};
  }
  run.update_model();
  if (is_hopeless(progress.mesh)) return invalid_mesh();
  return enter_degree(run, run.settings.degree_after(0));
}

Trouble start_on_given_mesh(Run& run) {
  namespace limit = thresholds::start;
  Progress& progress = run.progress;
  const Settings& settings = run.settings;
  progress.plane_shocks = progress.plane_shocks && walls_are_flat(run.model, progress.mesh);
  if (Trouble trouble = enter_degree(run, 0)) {
    if (progress.mesh.dimension != 2 || !settings.adaptation) return trouble;
    progress.mesh = waves::resize_by_curvature(progress.mesh);
    run.notify(fmt::format("meshed anew with {} elements, to follow the curved boundary",
                           progress.mesh.size()));
    if (enter_degree(run, 0)) return trouble;
  }
  converge(run, run.model_at(limit::added_dissipation),
           progress.mesh.dimension == 1 ? limit::first_order_on_line : limit::first_order);
  // After a failure, tracking at degree 0 is the surer way to find the shocks.
  const bool as_in_paper = progress.attempt == 0 && settings.as_in_paper();
  // Tracking at degree 0 would draw a bow shock out into a cone, which constant states suit.
  const bool curved_search =
      run.tactics().searches && settings.degree > 0 && !progress.plane_shocks;
  if (!settings.tracking || !(as_in_paper || curved_search)) return {};
  if (Trouble trouble = enter_degree(run, settings.degree_after(0))) return trouble;
  if (as_in_paper && settings.start_viscosity > 0)
    paper::converge_with_viscosity(run, settings.start_viscosity);
  if (as_in_paper && !run.model.physics->has_flux()) converge(run, run.model, limit::projection);
  return {};
}

}  // namespace

Trouble start(Run& run) {
  run.offer_checkpoint();
  return run_whole(run, [&] {
    Progress& progress = run.progress;
    const Settings& settings = run.settings;
    progress.leaders.clear();
    progress.cut =
        progress.captured || settings.from_waves || (settings.can_cut && progress.attempt > 0);
    progress.shock_free = progress.has_wake = progress.viscous = false;
    run.fault.reset();
    run.update_model();
    Trouble trouble = progress.cut ? start_from_waves(run) : start_on_given_mesh(run);
    if (!trouble) progress.phase = Phase::track;
    return trouble;
  });
}

}  // namespace rankine::driver
