#include "driver/phases.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "mesh/geometry.hpp"
#include "mesh/shaping.hpp"
#include "driver/adaptation.hpp"
#include "tracking/layers/stage.hpp"
#include "paper/leaders.hpp"
#include "paper/stages.hpp"
#include "tracking/repair.hpp"
#include "driver/precursor.hpp"
#include "tracking/walls.hpp"
#include "waves/curving.hpp"

namespace rankine::driver {

using namespace tracking;

namespace {

/// q for a stage of degree p. Walls are curved from the start.
int order_for(const Settings& settings, int degree) {
  if (degree == settings.degree || !settings.tracking) return settings.order;
  const int least = settings.objective == Objective::deviation ? 1 : 2;
  return std::min(settings.order, std::max(least, degree));
}

/// Returns false if the mesh cannot follow the boundary at that degree.
bool change_degree(Run& run, int degree) {
  Progress& progress = run.progress;
  mesh::Mesh mesh = progress.mesh;
  if (progress.finding_shocks && degree > 1) restore_resolution(run, mesh);
  // The sizes of cut tetrahedra allow for such layers already.
  if (progress.cut && mesh.dimension == 2 && run.settings.refines_unasked() && mesh.degree == 1 &&
      degree > 1 && progress.phase == Phase::enter)
    split_entropy_layers(run, mesh);
  mesh::set_degree(mesh, degree);
  if (!change_order(mesh, order_for(run.settings, degree))) return false;
  restore_admissibility(*run.model.physics, mesh);
  progress.finding_shocks = run.tactics().searches && !progress.cut && run.settings.tracking &&
                            degree > 0 && progress.mesh.degree == 0;
  progress.mesh = std::move(mesh);
  return true;
}

Outcome start_from_waves(Run& run) {
  if (!run_precursor(run)) return Outcome::misposed;
  if (run.progress.captured) return Outcome::ready;
  const mesh::Mesh& mesh = run.progress.mesh;
  const auto inverted = [&](const mesh::Cell& cell) { return !mesh::is_valid(mesh, cell); };
  const auto count =
      static_cast<int>(std::count_if(mesh.cells.begin(), mesh.cells.end(), inverted));
  if (count > thresholds::precursor::most_inverted * mesh.size() ||
      !change_degree(run, run.settings.degree_after(0)))
    return Outcome::invalid_mesh;
  begin_stage(run);
  return Outcome::ready;
}

Outcome start_up(Run& run) {
  namespace start = thresholds::start;
  Progress& progress = run.progress;
  const Settings& settings = run.settings;
  progress.leaders.clear();
  progress.cut = settings.from_waves && progress.attempt < thresholds::precursor::attempts;
  progress.shock_free = progress.has_wake = false;
  run.apply_circulation();
  if (progress.cut) return start_from_waves(run);
  progress.plane_shocks = progress.plane_shocks && walls_are_flat(run.model, progress.mesh);
  if (!change_degree(run, 0)) {
    if (progress.mesh.dimension != 2 || !settings.adaptation) return Outcome::invalid_mesh;
    progress.mesh = waves::resize_by_curvature(progress.mesh);
    run.notify(fmt::format("meshed anew with {} elements, to follow the curved boundary",
                           progress.mesh.size()));
    if (!change_degree(run, 0)) return Outcome::invalid_mesh;
  }
  begin_stage(run);
  converge(run, run.model_at(start::added_dissipation),
           progress.mesh.dimension == 1 ? start::first_order_on_line : start::first_order);
  // After a failure, tracking at degree 0 is the surer way to find the shocks.
  const bool as_in_paper = progress.attempt == 0 && (settings.start_viscosity > 0 ||
                                                     settings.objective == Objective::deviation);
  // Tracking at degree 0 would draw a bow shock out into a cone, which constant states suit.
  const bool curved_search =
      run.tactics().searches && settings.degree > 0 && !progress.plane_shocks;
  if (!settings.tracking || !(as_in_paper || curved_search)) return Outcome::ready;
  if (!change_degree(run, settings.degree_after(0))) return Outcome::invalid_mesh;
  begin_stage(run);
  if (as_in_paper && settings.start_viscosity > 0)
    paper::converge_with_viscosity(run, settings.start_viscosity);
  if (as_in_paper && !run.model.physics->has_flux()) converge(run, run.model, start::projection);
  return Outcome::ready;
}

Outcome enter(Run& run) {
  if (!change_degree(run, run.progress.next_degree)) return Outcome::invalid_mesh;
  begin_stage(run);
  return Outcome::ready;
}

Outcome solve_on_fixed_mesh(Run& run) {
  namespace fixed = thresholds::fixed_mesh;
  const mesh::Mesh& mesh = run.progress.mesh;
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
  converge(run, run.model_at(run.added_dissipation()), run.settings.capture ? capture : fixed::smooth);
  return Outcome::settled;
}

Outcome move_mesh(Run& run) {
  Progress& progress = run.progress;
  if (progress.cut) return track_aligned(run);
  if (run.aligning()) return track(run);
  if (progress.stage.steps == 0 || progress.leaders.empty())
    progress.leaders = paper::choose_leaders(run.model, run.settings, progress);
  return run.settings.objective == Objective::deviation ? paper::minimize_deviation(run) : track(run);
}

Outcome finish(Run& run) {
  if (run.progress.refinements < thresholds::refinement::boundary_rounds && split_boundary(run)) {
    ++run.progress.refinements;
    begin_stage(run);
    return Outcome::ready;
  }
  return settle_with_vortex(run) ? Outcome::solved : Outcome::unsolved;
}

Outcome run_whole(Run& run) {
  switch (run.progress.phase) {
    case Phase::start:
      return start_up(run);
    case Phase::enter:
      return enter(run);
    case Phase::track:
      return solve_on_fixed_mesh(run);
    default:
      return finish(run);
  }
}

}  // namespace

Outcome run_phase(Run& run) {
  if (run.progress.phase == Phase::track && run.progress.viscous) return track_viscous(run);
  if (run.progress.phase == Phase::track && run.settings.tracking && !run.progress.shock_free)
    return move_mesh(run);
  // The other phases are not taken up half way, so one that is cut short is undone.
  const Progress before = run.progress;
  const Outcome outcome = run.stop_requested() ? Outcome::interrupted : run_whole(run);
  if (!run.stop_requested()) return outcome;
  run.progress = before;
  run.apply_circulation();
  return Outcome::interrupted;
}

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

}  // namespace rankine::driver
