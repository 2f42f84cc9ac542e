#include "driver/stages.hpp"

#include <algorithm>

#include "driver/adaptation.hpp"
#include "mesh/shaping.hpp"
#include "paper/leaders.hpp"
#include "paper/stages.hpp"
#include "tracking/layers/stage.hpp"
#include "tracking/repair.hpp"

namespace rankine::driver {

using namespace tracking;

namespace {

/// q for a stage of degree p. Walls are curved from the start.
int order_for(const Settings& settings, int degree) {
  if (degree == settings.degree || !settings.tracking) return settings.order;
  const int least = settings.objective == Objective::deviation ? 1 : 2;
  return std::min(settings.order, std::max(least, degree));
}

/// Gas that leaves a sharp edge may roll up, and then stays steady only with more dissipation.
Outcome solve_on_free_tetrahedra(Run& run) {
  namespace limit = thresholds::capture;
  Progress& progress = run.progress;
  if (run.at_last_stage() && !progress.has_failed_in_3d()) {
    const mesh::Mesh start = progress.mesh;
    thresholds::Schedule plan = limit::march;
    plan.most_steps = limit::most_bold_steps;
    if (converge(run, run.model, plan)) return Outcome::settled;
    if (run.stop_requested()) return Outcome::stuck;
    run.notify("the flow does not become steady; going on with more dissipation");
    progress.mesh = start;
    progress.note_failure_in_3d();
    run.update_model();
  }
  const bool steady = converge(run, run.model, limit::march);
  return steady || !run.at_last_stage() ? Outcome::settled : Outcome::stuck;
}

Outcome solve_on_fixed_mesh(Run& run) {
  namespace fixed = thresholds::fixed_mesh;
  const mesh::Mesh& mesh = run.progress.mesh;
  if (run.progress.has_free_tetrahedra()) return solve_on_free_tetrahedra(run);
  if (run.progress.cut) {
    namespace capture = thresholds::capture;
    const double goal =
        capture::feasible * run.assess().residual.norm() + thresholds::newton::tolerance;
    return converge(run, run.model, {capture::courant, goal, capture::most_steps})
               ? Outcome::settled
               : Outcome::stuck;
  }
  if (run.model.viscosity > 0 && mesh.degree == 1)
    paper::converge_with_viscosity(run, run.model.viscosity);
  const thresholds::Schedule capture = {
      fixed::capture_courant,
      mesh.degree == run.settings.degree ? thresholds::newton::tolerance : fixed::capture_tolerance,
      mesh.dimension == 1 ? fixed::capture_steps_on_line : fixed::capture_steps};
  converge(run, run.model_at(run.added_dissipation()),
           run.settings.capture ? capture : fixed::smooth);
  return Outcome::settled;
}

void settle_wake(Run& run) {
  thresholds::Schedule plan = thresholds::aligned::wake_start;
  plan.tolerance *= run.assess().residual.norm();
  converge(run, run.model, plan, thresholds::aligned::wake_stiffness);
}

Outcome move_mesh(Run& run) {
  Progress& progress = run.progress;
  if (progress.cut) {
    if (progress.has_wake && progress.mesh.degree == 1 && progress.stage.steps == 0)
      settle_wake(run);
    return track_aligned(run);
  }
  if (run.aligning()) return track_unaligned(run);
  if (progress.stage.steps == 0 || progress.leaders.empty())
    progress.leaders = paper::choose_leaders(run.model, run.settings, progress);
  if (run.settings.objective == Objective::deviation) return paper::minimize_deviation(run);
  const Outcome outcome = track_unaligned(run);
  const mesh::Motion& motion = run.settings.motion;
  if (outcome == Outcome::settled && motion.freedom == mesh::Freedom::one_node &&
      motion.leaders.empty() && progress.mesh.dimension == 1 && progress.mesh.degree == 0 &&
      !run.at_last_stage())
    paper::lead_by_nearest_vertex(progress);
  return outcome;
}

}  // namespace

void begin_stage(Run& run) {
  namespace weight = thresholds::weight;
  mesh::Mesh& mesh = run.progress.mesh;
  run.progress.phase = Phase::track;
  run.progress.stage = {};
  for (mesh::Cell& cell : mesh.cells) cell.stiffness = std::sqrt(cell.stiffness);
  split_boundary(run);
  if (mesh.degree > 0) run.update_circulation();
  if (mesh.degree < 2 || run.progress.cut) return;
  const Assessment assessment = run.assess();
  for (const int e : assessment.at_corners) {
    if (assessment.local_error[e] > weight::corner_error * assessment.estimate)
      mesh.cells[e].stiffness = std::max(mesh.cells[e].stiffness, weight::corner_stiffness);
  }
}

Trouble enter_degree(Run& run, int degree) {
  Progress& progress = run.progress;
  mesh::Mesh mesh = progress.mesh;
  if (progress.finding_shocks && degree > 1) restore_resolution(run, mesh);
  // The sizes of cut tetrahedra allow for such layers already.
  if (progress.cut && mesh.dimension == 2 && run.settings.refines_unasked() && mesh.degree == 1 &&
      degree > 1 && progress.phase == Phase::enter)
    split_entropy_layers(run, mesh);
  mesh::set_degree(mesh, degree);
  if (!change_order(mesh, order_for(run.settings, degree))) return invalid_mesh();
  restore_admissibility(*run.model.physics, mesh);
  progress.finding_shocks = run.tactics().searches && !progress.cut && run.settings.tracking &&
                            degree > 0 && progress.mesh.degree == 0;
  progress.mesh = std::move(mesh);
  begin_stage(run);
  return {};
}

Outcome run_stage(Run& run) {
  if (run.progress.viscous) return track_viscous(run);
  if (run.settings.tracking && !run.progress.shock_free) return move_mesh(run);
  Outcome outcome = Outcome::interrupted;
  const auto solve = [&]() -> Trouble {
    outcome = solve_on_fixed_mesh(run);
    return {};
  };
  return run_whole(run, solve) ? Outcome::interrupted : outcome;
}

Trouble run_whole(Run& run, const std::function<Trouble()>& work) {
  if (run.stop_requested()) return interruption();
  const Progress before = run.progress;
  Trouble trouble = work();
  if (!run.stop_requested()) return trouble;
  run.progress = before;
  run.fault.reset();
  run.update_model();
  return interruption();
}

}  // namespace rankine::driver
