#include "tracking/driver.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "mesh/editing.hpp"
#include "mesh/shaping.hpp"
#include "tracking/leaders.hpp"
#include "tracking/repair.hpp"

namespace rankine::tracking {

Result Driver::solve() {
  while (progress_.phase != Phase::done && failure_.empty()) {
    run_.offer_checkpoint();
    if (progress_.phase == Phase::track && settings_.tracking) {
      if ((progress_.stage.steps == 0 || progress_.leaders.empty()) && !run_.aligning())
        progress_.leaders = choose_leaders(run_.model, settings_, progress_);
      advance(by_deviation() && !run_.aligning() ? minimize_deviation(run_) : track(run_));
      continue;
    }
    // The other phases are not taken up half way, so one that is cut short is undone.
    const Progress before = progress_;
    if (!run_.stop_requested()) run_short_phase();
    if (run_.stop_requested()) {
      progress_ = before;
      failure_ = "it was interrupted";
    }
  }
  const Assessment assessment = judge();
  return {progress_,           failure_.empty(),   failure_, assessment.residual_norm,
          assessment.estimate, assessment.residual};
}

void Driver::run_short_phase() {
  if (progress_.phase == Phase::start) {
    start_up();
  } else if (progress_.phase == Phase::enter) {
    enter_degree(progress_.next_degree);
  } else if (progress_.phase == Phase::track) {
    solve_on_fixed_mesh();
  } else {
    finish();
  }
}

bool Driver::by_deviation() const { return settings_.objective == Objective::deviation; }

Assessment Driver::judge(double lenience) const {
  const bool any = settings_.capture || (by_deviation() && !run_.model.physics->has_flux());
  return assess(run_.model, progress_.mesh,
                any ? HUGE_VAL : lenience * (by_deviation() ? 3 : 1) * run_.tactics().lenience);
}

int Driver::degree_after(int degree) const {
  return settings_.homotopy ? std::min(degree + 1, settings_.degree) : settings_.degree;
}

void Driver::solve_on_fixed_mesh() {
  if (run_.model.viscosity > 0 && progress_.mesh.degree == 1)
    relax_with_viscosity(run_, run_.model.viscosity);
  const dg::Model model = run_.model_at(run_.caution());
  const bool last = progress_.mesh.degree == settings_.degree;
  if (settings_.capture) {
    relax(run_, model, 0.5, last ? 1e-11 : 1e-6, progress_.mesh.dimension == 1 ? 1000 : 200);
  } else {
    relax(run_, model, 10, 1e-8, 60);
  }
  advance(StageEnd::settled);
}

bool Driver::walls_are_flat() const {
  const std::vector<mesh::Patch>& patches = *progress_.mesh.patches;
  return std::all_of(patches.begin(), patches.end(), [&](const mesh::Patch& patch) {
    return run_.model.conditions[patch.group].kind != kernels::BoundaryKind::slip_wall ||
           patch.surface.flat();
  });
}

void Driver::start_up() {
  progress_.leaders.clear();
  progress_.plane_shocks = progress_.plane_shocks && walls_are_flat();
  if (!enter_degree(0)) return;
  relax(run_, run_.model_at(2), 1, 1e-3, progress_.mesh.dimension == 1 ? 2000 : 200);
  const bool viscous = settings_.start_viscosity > 0;
  // After a failure, tracking at degree 0 is the surer way to find the shocks.
  if (settings_.tracking && progress_.attempt == 0 && (viscous || by_deviation())) {
    if (!enter_degree(degree_after(0))) return;
    if (viscous) relax_with_viscosity(run_, settings_.start_viscosity);
    if (!run_.model.physics->has_flux()) relax(run_, run_.model, 1, 1e-12, 3);
  } else if (run_.tactics().searches && settings_.tracking && settings_.degree > 0 &&
             !progress_.plane_shocks) {
    // Tracking at degree 0 would draw a bow shock out into a cone, which constant states suit.
    enter_degree(degree_after(0));
  }
}

bool Driver::enter_degree(int degree) {
  const bool fixed_or_last = degree == settings_.degree || !settings_.tracking;
  mesh::Mesh mesh = progress_.mesh;
  if (mesh.dimension == 2 && degree == 2 && mesh.degree == 1 && progress_.mendings == 0 &&
      may_refine())
    refine_fans(mesh);
  if (progress_.finding_shocks && degree > 1 && may_refine()) restore_resolution(mesh);
  mesh::set_degree(mesh, degree);
  if (!change_order(mesh, fixed_or_last ? settings_.order
                                        : std::min(settings_.order,
                                                   std::max(by_deviation() ? 1 : 2, degree)))) {
    start_again("an element is too large or too thin to follow the curved boundary");
    return false;
  }
  restore_admissibility(*run_.model.physics, mesh);
  progress_.finding_shocks =
      run_.tactics().searches && settings_.tracking && degree > 0 && progress_.mesh.degree == 0;
  progress_.mesh = mesh;
  begin_stage();
  return true;
}

void Driver::begin_stage() {
  progress_.phase = Phase::track;
  progress_.stage = {};

  for (mesh::Cell& cell : progress_.mesh.cells) cell.stiffness = std::sqrt(cell.stiffness);
  split_boundary();
  if (progress_.mesh.degree < 2) return;
  // No motion cures the error at a singular corner, but shrinking the elements there hides it.
  const Assessment assessment = judge();
  for (const int e : assessment.at_corners) {
    double& stiffness = progress_.mesh.cells[e].stiffness;
    if (assessment.local_error[e] > 20 * assessment.estimate) stiffness = std::max(stiffness, 3.0);
  }
}

void Driver::advance(StageEnd end) {
  const int degree = progress_.mesh.degree;
  if (end == StageEnd::stopped) {
    failure_ = run_.stop_requested()
                   ? "it was interrupted"
                   : fmt::format("it reached solver.max_iterations = {}", settings_.max_iterations);
  } else if (run_.seeking_planes() && progress_.mendings == 0 &&
             judge().residual.norm() > 0.1 * progress_.stage.first_residual) {
    run_.notify("the shocks are not planes; starting again with curved faces");
    progress_.plane_shocks = false;
    return_to_first_mesh();
  } else if (end == StageEnd::stuck && degree > 0) {
    mend(fmt::format("no step helps at degree {}", degree), judge());
  } else if (progress_.finding_shocks && !judge(1.5).rough.empty()) {
    // The next degree would cost ten times more.
    mend("a shock still crosses some elements", judge());
  } else {
    progress_.phase = run_.at_last_stage() ? Phase::finish : Phase::enter;
    progress_.next_degree = degree_after(degree);
  }
}

void Driver::finish() {
  if (progress_.refinements < 2 && split_boundary()) {
    ++progress_.refinements;
    return begin_stage();
  }
  const bool solved = settle(run_);
  if (run_.stop_requested()) return;
  const Assessment assessment = judge();
  // A round before the last is only a guide for the next.
  if (settings_.capture && progress_.refinements < settings_.rounds) return adapt(assessment);
  if (!solved)
    return mend(fmt::format("the residual stays at {:.1e}", assessment.residual_norm), assessment);
  if (!assessment.rough.empty()) {
    return mend(fmt::format("an untracked shock or an unresolved flow lies in {} of the elements",
                            assessment.rough.size()),
                assessment);
  }
  if (progress_.level >= settings_.levels) return adapt(assessment);
  ++progress_.level;
  mesh::refine_uniformly(progress_.mesh);
  restore_admissibility(*run_.model.physics, progress_.mesh);
  run_.notify(fmt::format("refining uniformly to {} elements", progress_.mesh.size()));
  begin_stage();
}

}  // namespace rankine::tracking
