#include "tracking/solve.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "mesh/editing.hpp"
#include "mesh/geometry.hpp"
#include "mesh/shaping.hpp"
#include "tracking/assessment.hpp"
#include "tracking/indicators.hpp"
#include "tracking/leaders.hpp"
#include "tracking/repair.hpp"
#include "tracking/run.hpp"

namespace rankine::tracking {
namespace {

constexpr int most_attempts = 4, most_mendings = 3;

/// A coarse mesh of a smooth body meets these, so they refine only what is poorly resolved.
double default_tolerance(int degree) {
  constexpr std::array<double, 5> tolerances = {HUGE_VAL, 5e-3, 3e-4, 2e-5, 5e-6};
  return tolerances[std::min(degree, 4)];
}

/// Decides what follows each phase.
class Driver {
 public:
  Driver(const dg::Model& model, const Settings& settings, const Observer& observer,
         const Progress& progress)
      : run_{model, settings, observer, progress, progress.iterations + settings.max_iterations},
        progress_(run_.progress),
        settings_(settings) {}

  Result solve() {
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

 private:
  void run_short_phase() {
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

  bool in_3d() const { return progress_.mesh.dimension == 3; }
  bool by_deviation() const { return settings_.objective == Objective::deviation; }

  /// The deviation does not seek the least residual, so it is held to less. So is a segment, where
  /// a shock cannot cut off a mere corner.
  Assessment judge(double lenience = 1) const {
    const bool any = settings_.capture || (by_deviation() && !run_.model.physics->has_flux());
    return assess(
        run_.model, progress_.mesh,
        any ? HUGE_VAL
            : lenience * (by_deviation() ? 3 : 1) * (progress_.mesh.dimension == 1 ? 5 : 1));
  }

  int degree_after(int degree) const {
    return settings_.homotopy ? std::min(degree + 1, settings_.degree) : settings_.degree;
  }

  /// A captured shock needs a gentle start, and Newton's method may not finish for it.
  void solve_on_fixed_mesh() {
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

  void start_up() {
    progress_.leaders.clear();
    if (!enter_degree(0)) return;
    relax(run_, run_.model_at(2), 1, 1e-3, progress_.mesh.dimension == 1 ? 2000 : 200);
    const bool viscous = settings_.start_viscosity > 0;
    // After a failure, tracking at degree 0 is the surer way to find the shocks.
    if (settings_.tracking && progress_.attempt == 0 && (viscous || by_deviation())) {
      if (!enter_degree(degree_after(0))) return;
      if (viscous) relax_with_viscosity(run_, settings_.start_viscosity);
      if (!run_.model.physics->has_flux()) relax(run_, run_.model, 1, 1e-12, 3);
    }
  }

  /// Moves to degree p, and to the order that goes with it. Walls are curved from the start.
  bool enter_degree(int degree) {
    const bool fixed_or_last = degree == settings_.degree || !settings_.tracking;
    mesh::Mesh mesh = progress_.mesh;
    if (mesh.dimension == 2 && degree == 2 && mesh.degree == 1 && progress_.mendings == 0 &&
        may_refine())
      refine_fans(mesh);
    if (progress_.finding_shocks && degree > 1 && may_refine()) {
      const int added = split_stretched_edges(*run_.model.physics, progress_.initial, mesh);
      if (added > 0)
        run_.notify(fmt::format("added {} elements where the mesh has stretched", added));
    }
    mesh::set_degree(mesh, degree);
    if (!change_order(mesh, fixed_or_last ? settings_.order
                                          : std::min(settings_.order,
                                                     std::max(by_deviation() ? 1 : 2, degree)))) {
      start_again("an element is too large or too thin to follow the curved boundary");
      return false;
    }
    restore_admissibility(*run_.model.physics, mesh);
    progress_.finding_shocks =
        in_3d() && settings_.tracking && degree > 0 && progress_.mesh.degree == 0;
    progress_.mesh = mesh;
    begin_stage();
    return true;
  }

  /// The fan at a sharp edge is a small part of the domain, so the error estimate hardly sees it,
  /// but it sets the pressure on the wall behind the edge. Its elements get a quarter of their
  /// size.
  void refine_fans(mesh::Mesh& mesh) const {
    const int before = mesh.size();
    for (int round = 0; round < 2; ++round) {
      const Assessment assessment = assess(run_.model, mesh);
      std::vector<int> bisections(mesh.size(), 0);
      for (const int e : assessment.at_corners) {
        if (assessment.local_error[e] > 1e-3 && mesh::touches_sharp_edge(mesh, e))
          bisections[e] = 2;
      }
      mesh::refine(mesh, bisections);
      restore_admissibility(*run_.model.physics, mesh);
    }
    if (mesh.size() > before)
      run_.notify(fmt::format("added {} elements at sharp edges", mesh.size() - before));
  }

  void begin_stage() {
    progress_.phase = Phase::track;
    progress_.stage = {};

    for (mesh::Cell& cell : progress_.mesh.cells) cell.stiffness = std::sqrt(cell.stiffness);
    split_boundary();
    if (progress_.mesh.degree < 2) return;
    // No motion cures the error at a singular corner, but shrinking the elements there hides it.
    const Assessment assessment = judge();
    for (const int e : assessment.at_corners) {
      double& stiffness = progress_.mesh.cells[e].stiffness;
      if (assessment.local_error[e] > 20 * assessment.estimate)
        stiffness = std::max(stiffness, 3.0);
    }
  }

  bool may_refine() const { return settings_.adaptation && settings_.edits_mesh(); }

  bool split_boundary() {
    if (!may_refine()) return false;
    double smallest = HUGE_VAL;
    for (const mesh::Cell& cell : progress_.initial.cells)
      smallest = std::min(smallest, mesh::target_size(cell));
    const int added = resolve_boundary(*run_.model.physics, progress_.mesh, 0.7 * smallest);
    if (added > 0)
      run_.notify(fmt::format("added {} elements to follow the curved boundary", added));
    return added > 0;
  }

  void advance(StageEnd end) {
    const int degree = progress_.mesh.degree;
    if (end == StageEnd::stopped) {
      failure_ = run_.stop_requested() ? "it was interrupted"
                                       : fmt::format("it reached solver.max_iterations = {}",
                                                     settings_.max_iterations);
    } else if (end == StageEnd::stuck && degree > 0) {
      mend(fmt::format("no step helps at degree {}", degree));
    } else if (progress_.finding_shocks && !judge(1.5).rough.empty()) {
      mend("a shock still crosses some elements");  // The next degree would cost ten times more.
    } else {
      progress_.phase = run_.at_last_stage() ? Phase::finish : Phase::enter;
      progress_.next_degree = degree_after(degree);
    }
  }

  void finish() {
    if (progress_.refinements < 2 && split_boundary()) {
      ++progress_.refinements;
      return begin_stage();
    }
    const bool solved = settle(run_);
    if (run_.stop_requested()) return;
    const Assessment assessment = judge();
    // A round before the last is only a guide for the next.
    if (settings_.capture && progress_.refinements < settings_.rounds) return adapt(assessment);
    if (!solved) return mend(fmt::format("the residual stays at {:.1e}", assessment.residual_norm));
    if (!assessment.rough.empty()) {
      return mend(fmt::format("an untracked shock or an unresolved flow lies in {} of the elements",
                              assessment.rough.size()));
    }
    if (progress_.level >= settings_.levels) return adapt(assessment);
    ++progress_.level;
    mesh::refine_uniformly(progress_.mesh);
    restore_admissibility(*run_.model.physics, progress_.mesh);
    run_.notify(fmt::format("refining uniformly to {} elements", progress_.mesh.size()));
    begin_stage();
  }

  /// A tolerance that was asked for must be met. The default one is given a few rounds.
  void adapt(const Assessment& assessment) {
    if (progress_.refinements < settings_.rounds) {
      ++progress_.refinements;
      return refine(mark(assessment, 0.7, 1), fmt::format("round {}", progress_.refinements));
    }
    const bool asked = settings_.tolerance > 0;
    const double tolerance = asked ? settings_.tolerance : default_tolerance(settings_.degree);
    if (!settings_.adaptation || !(asked || (settings_.edits_mesh() && settings_.rounds == 0)) ||
        assessment.estimate <= tolerance) {
      progress_.phase = Phase::done;
      return;
    }
    const int most_elements =
        asked ? settings_.most_elements : 2400 / progress_.mesh.field_basis().size();
    const bool stalled = !asked && !progress_.solved.cells.empty() &&
                         assessment.estimate > 0.8 * assess(run_.model, progress_.solved).estimate;
    if (progress_.refinements >= (asked ? 30 : 4) || progress_.mesh.size() > most_elements ||
        stalled) {
      return stop_refining(assessment.estimate);
    }
    progress_.solved = progress_.mesh;
    ++progress_.refinements;
    const double excess = 1 - std::pow(tolerance / assessment.estimate, 2);
    refine(
        mark(assessment, std::clamp(excess, 0.5, 0.8), 2),
        fmt::format("the error estimate is {:.1e}, above {:.1e}", assessment.estimate, tolerance));
  }

  /// Marks the elements that hold `fraction` of the integral of the local error to some power.
  std::vector<int> mark(const Assessment& assessment, double fraction, double power) const {
    const mesh::Mesh& mesh = progress_.mesh;
    Eigen::VectorXd share = assessment.local_error;
    if (settings_.indicator != Indicator::enriched_residual) {
      share = indicate(settings_.indicator, run_.model, settings_.deviation, mesh)
                  .cwiseSqrt()
                  .cwiseQuotient(assessment.scale);
    }
    for (int e = 0; e < mesh.size(); ++e)
      share[e] = mesh::volume(mesh, mesh.cells[e]) * std::pow(share[e], power);
    return mark_largest_errors(share, fraction, mesh.dimension);
  }

  void stop_refining(double estimate) {
    if (settings_.tolerance > 0) {
      progress_.phase = Phase::finish;
      failure_ = fmt::format(
          "refinement brought the error estimate to {:.1e}, and no nearer to adaptation.tolerance",
          estimate);
      return;
    }
    run_.notify(fmt::format(
        "the error estimate is {:.1e}; set adaptation.tolerance to refine further", estimate));
    progress_.phase = Phase::done;
  }

  void refine(const std::vector<int>& bisections, const std::string& reason) {
    const int before = progress_.mesh.size();
    if (settings_.adaptation) mesh::refine(progress_.mesh, bisections);
    restore_admissibility(*run_.model.physics, progress_.mesh);
    run_.notify(progress_.mesh.size() == before
                    ? reason
                    : fmt::format("{}: refining from {} to {} elements", reason, before,
                                  progress_.mesh.size()));
    begin_stage();
  }

  /// The first remedy. The worst elements are refined, or damped if they touch a sharp edge, where
  /// no polynomial may stay physical. Falling back in degree then takes the oscillations out.
  void mend(const std::string& reason) {
    if (!settings_.edits_mesh() || progress_.level < settings_.levels ||
        progress_.mendings >= (progress_.solved.cells.empty() ? most_mendings : 1)) {
      return start_again(reason);
    }
    const Assessment assessment = judge();
    // Tetrahedra that have followed a false shock do not find the way back.
    if (in_3d() && 20 * assessment.rough.size() > progress_.mesh.cells.size())
      return start_again(reason);
    ++progress_.mendings;
    const double worst = assessment.local_error.maxCoeff();
    std::vector<int> bisections(progress_.mesh.size());
    for (int e = 0; e < progress_.mesh.size(); ++e)
      bisections[e] = assessment.local_error[e] > worst / 2 ? 1 : 0;
    for (const int e : assessment.rough) bisections[e] = 1;
    for (const int e : assessment.at_corners) {
      double& damping = progress_.mesh.cells[e].damping;
      if (assessment.local_error[e] > 0.02 && progress_.solved.cells.empty() &&
          mesh::touches_sharp_edge(progress_.mesh, e))
        damping = std::max(3.0, 3 * damping);
      if (damping > 0) bisections[e] = 0;
    }
    progress_.next_degree =
        (in_3d() || progress_.mendings == 1) && progress_.mesh.degree > (in_3d() ? 0 : 1) ? 1 : 0;
    refine(bisections,
           fmt::format("recovery: {}; going back to degree {}", reason, progress_.next_degree));
    // Such a stage begins anew as it is.
    if (!progress_.finding_shocks || progress_.mesh.degree > 1) progress_.phase = Phase::enter;
  }

  /// The last remedy: back to an earlier solution if there is one, and else to the first mesh, with
  /// another stiffness and in turn with smaller elements.
  void start_again(const std::string& reason) {
    if (!progress_.solved.cells.empty()) {
      run_.notify("recovery: " + reason +
                  "; going back to the solution before the last refinement");
      progress_.mesh = progress_.solved;
      return stop_refining(judge().estimate);
    }
    if (!settings_.tracking || progress_.attempt + (in_3d() ? 2 : 1) >= most_attempts) {
      failure_ = reason;
      return;
    }
    // The mesh that was asked for may succeed where a coarser one did not.
    for (int k = 0; progress_.attempt == 0 && k < settings_.levels; ++k)
      mesh::refine_uniformly(progress_.initial);
    progress_.level = settings_.levels;
    ++progress_.attempt;
    progress_.mendings = progress_.refinements = 0;
    run_.notify("recovery: " + reason +
                (by_deviation() ? "; starting again, with the default objective at degree 0"
                                : "; starting again from the first mesh"));
    const int size = progress_.initial.size();
    if (may_refine() && progress_.attempt >= (in_3d() ? 1 : 2) &&
        size < std::min(500, settings_.most_elements)) {
      mesh::refine(progress_.initial, std::vector<int>(size, 1));
    }
    progress_.mesh = progress_.initial;
    progress_.phase = Phase::start;
  }

  Run run_;
  Progress& progress_;
  const Settings& settings_;
  std::string failure_;
};

}  // namespace

Progress begin(const mesh::Mesh& mesh, const Settings& settings) {
  Progress progress;
  progress.mesh = progress.initial = mesh;
  // On a fixed mesh a coarser solution has nothing to hand on.
  for (; !settings.tracking && progress.level < settings.levels; ++progress.level)
    mesh::refine_uniformly(progress.mesh);
  return progress;
}

void resume(Progress& progress, const Settings& before, const Settings& settings, double change) {
  const bool finished = progress.phase == Phase::done || progress.phase == Phase::finish;
  if (progress.phase == Phase::done) progress.phase = Phase::finish;
  if (before.tolerance != settings.tolerance) progress.refinements = 0;
  const bool same_data = change < 1e-12;
  if (same_data && before.degree == settings.degree && before.order == settings.order &&
      before.tracking == settings.tracking)
    return;

  Progress fresh;
  fresh.mesh = progress.mesh;
  fresh.initial = progress.initial;
  fresh.level = progress.level;
  fresh.attempt = progress.attempt;
  fresh.leaders = progress.leaders;
  // A shock that has far to go must be found anew.
  fresh.phase = change > 0.025 || progress.phase == Phase::start ? Phase::start : Phase::enter;
  const int reached = progress.mesh.degree;
  fresh.next_degree =
      std::min(settings.degree, same_data ? reached + (finished ? 1 : 0) : std::min(reached, 1));
  progress = fresh;
}

Result solve(const dg::Model& model, const Progress& progress, const Settings& settings,
             const Observer& observer) {
  return Driver(model, settings, observer, progress).solve();
}

}  // namespace rankine::tracking
