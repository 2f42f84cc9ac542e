#include "tracking/solve.hpp"

#include <fmt/format.h>

#include <cmath>

#include "mesh/editing.hpp"
#include "mesh/shaping.hpp"
#include "optimize/knob.hpp"
#include "tracking/assessment.hpp"
#include "tracking/repair.hpp"
#include "tracking/run.hpp"

namespace rankine::tracking {
namespace {

constexpr int most_attempts = 6;

double default_tolerance(int degree) {
  const std::array<double, 5> tolerances = {1, knob("T1", 5e-3), knob("T2", 3e-4), knob("T3", 2e-5), 5e-6};
  return tolerances[std::min(degree, 4)];
}

/// Decides what follows each phase.
class Driver {
 public:
  Driver(const dg::Model& model, const Settings& settings, const Observer& observer, const Progress& progress)
      : run_{model, settings, observer, progress} {}

  Result solve() {
    Progress& progress = run_.progress;
    while (progress.phase != Phase::done && failure_.empty()) {
      if (run_.interrupted()) {
        failure_ = "the run was interrupted";
      } else if (progress.phase == Phase::start) {
        start();
      } else if (progress.phase == Phase::track) {
        advance();
      } else {
        finish();
      }
    }
    const Assessment assessment = assess(run_.model_at(0), progress.mesh);
    return {progress, failure_.empty(), failure_, assessment.residual_norm, assessment.estimate, assessment.residual};
  }

 private:
  /// Moves to degree p, and to the order that goes with it. Walls are curved from the start.
  bool enter_degree(int degree) {
    Progress& progress = run_.progress;
    const Settings& settings = run_.settings;
    const bool fixed_or_last = degree == settings.degree || !settings.tracking;
    const int order = fixed_or_last ? settings.order : std::min(settings.order, std::max(2, degree));
    mesh::Mesh mesh = progress.mesh;
    mesh::set_degree(mesh, degree);
    if (!change_order(mesh, order)) return false;
    restore_admissibility(*run_.model.physics, mesh);
    progress.mesh = mesh;
    begin_stage();
    return true;
  }

  void begin_stage() {
    run_.progress.phase = Phase::track;
    run_.progress.stage = {};
    for (mesh::Cell& cell : run_.progress.mesh.cells) cell.stiffness = std::sqrt(cell.stiffness);
    split_boundary();
  }

  bool split_boundary() {
    const int splits = run_.settings.adaptation ? resolve_boundary(*run_.model.physics, run_.progress.mesh) : 0;
    if (splits > 0) run_.notify(fmt::format("halved {} faces to follow the curved boundary", splits));
    return splits > 0;
  }

  void start() {
    if (!enter_degree(0)) return recover("the curved walls invert an element");
    relax(run_, 2, 1, 1e-3, 200);
    if (knob("RELAX2", 0) > 0) relax(run_, 1, 10, 1e-3, 30);
  }

  void advance() {
    Progress& progress = run_.progress;
    const int degree = progress.mesh.degree;
    if (!run_.settings.tracking) {
      relax(run_, run_.caution(), 10, 1e-8, 200);
    } else {
      const StageEnd end = track(run_);
      snapshot(fmt::format("p{}e{}i{}", degree, int(end), progress.stage.steps));
      if (end == StageEnd::stopped) {
        failure_ = progress.iterations < run_.settings.max_iterations
                       ? "the run was interrupted"
                       : fmt::format("it reached solver.max_iterations = {}", progress.iterations);
        return;
      }
      if (end == StageEnd::stuck && degree > 0) {
        return mend(fmt::format("no step helps at degree {}", degree));
      }
    }
    if (degree == run_.settings.degree) {
      progress.phase = Phase::finish;
    } else if (!enter_degree(degree + 1)) {
      recover("the curved walls invert an element");
    }
  }

  void finish() {
    Progress& progress = run_.progress;
    const Settings& settings = run_.settings;
    if (progress.refinements < 2 && split_boundary()) {
      ++progress.refinements;
      return begin_stage();
    }
    const bool solved = settle(run_);
    snapshot("fin");
    const Assessment assessment = assess(run_.model_at(0), progress.mesh);
    if (!solved) return mend(fmt::format("the residual stays at {:.1e}", assessment.residual_norm));
    if (!assessment.rough.empty()) return mend(fmt::format("{} elements hold an untracked shock or an unresolved flow", assessment.rough.size()));
    const bool asked = settings.tolerance > 0;
    const double tolerance = asked ? settings.tolerance : default_tolerance(settings.degree);
    if (!settings.adaptation || assessment.estimate <= tolerance) {
      progress.phase = Phase::done;
    } else if (progress.refinements >= (asked ? 30 : knob("NREF", 4)) || (!asked && progress.mesh.size() > 400)) {
      stop_refining(assessment.estimate);
    } else {
      progress.solved = progress.mesh;
      const double excess = 1 - std::pow(tolerance / assessment.estimate, 2);
      refine(mark_largest_errors(assessment, std::clamp(excess, 0.5, knob("DOR", 0.8))),
             fmt::format("the error estimate is {:.1e}, above {:.1e}", assessment.estimate, tolerance));
      ++progress.refinements;
    }
  }

  void stop_refining(double estimate) {
    if (run_.settings.tolerance > 0) {
      failure_ = fmt::format("refinement brought the error estimate to {:.1e}, and no nearer to "
                             "adaptation.tolerance", estimate);
      return;
    }
    run_.notify(fmt::format("the error estimate is {:.1e}; set adaptation.tolerance to refine further", estimate));
    run_.progress.phase = Phase::done;
  }

  void refine(const std::vector<int>& bisections, const std::string& reason) {
    mesh::Mesh& mesh = run_.progress.mesh;
    const int before = mesh.size();
    mesh::refine(mesh, bisections);
    restore_admissibility(*run_.model.physics, mesh);
    run_.notify(fmt::format("{}: refining from {} to {} elements", reason, before, mesh.size()));
    begin_stage();
  }

  /// Rough elements are refined, and their oscillations taken out, so that tracking can try anew.
  void mend(const std::string& reason) {
    Progress& progress = run_.progress;
    if (!run_.settings.tracking || progress.mendings >= knob("MEND", 3)) return recover(reason);
    ++progress.mendings;
    const Assessment assessment = assess(run_.model_at(0), progress.mesh);
    std::vector<int> bisections(progress.mesh.size(), 0);
    const double worst = assessment.local_error.maxCoeff();
    for (int e = 0; e < progress.mesh.size(); ++e) bisections[e] = assessment.local_error[e] > 0.5 * worst ? 1 : 0;
    for (const int e : assessment.rough) bisections[e] = 1;
    const std::vector<bool> corner = near_corners(progress.mesh);
    for (int e = 0; e < progress.mesh.size(); ++e) {
      double& damping = progress.mesh.cells[e].damping;
      if (corner[e] && assessment.local_error[e] > knob("DTH", 0.02)) damping = std::max(knob("DAMP", 3), 3 * damping);
      if (damping > 0) bisections[e] = 0;
    }
    if (run_.settings.adaptation) refine(bisections, "recovery: " + reason);
    // Falling back in degree takes the oscillations out.
    const int degree = progress.mendings == 1 ? std::min(1, progress.mesh.degree - 1) : 0;
    if (!enter_degree(std::max(degree, 0))) recover(reason);
  }

  void recover(const std::string& reason) {
    Progress& progress = run_.progress;
    if (!progress.solved.cells.empty()) {
      run_.notify("recovery: " + reason + "; going back to the solution before the last refinement");
      progress.mesh = progress.solved;
      return stop_refining(assess(run_.model_at(0), progress.mesh).estimate);
    }
    if (!run_.settings.tracking || progress.attempt + 1 >= knob("ATT", most_attempts)) {
      failure_ = reason;
      return;
    }
    ++progress.attempt;
    progress.mendings = 0;
    progress.phase = Phase::start;
    run_.notify("recovery: " + reason + "; starting again");
    progress.mesh = progress.initial;
    if (run_.settings.adaptation && progress.attempt % 2 == 0) {
      start();
      mesh::refine(progress.mesh, mark_largest_errors(assess(run_.model, progress.mesh), 0.8));
      progress.phase = Phase::start;
      if (progress.attempt == 2) progress.initial = progress.mesh;
    }
  }

  void snapshot(const std::string& name) {
    if (!std::getenv("SHOTS")) return;
    const Assessment a = assess(run_.model_at(0), run_.progress.mesh);
    run_.notify(fmt::format("SHOTA est={:.2e} rough={:.2e} max={:.2e} n={}", a.estimate, a.roughness, a.local_error.maxCoeff(), a.rough.size()));
    run_.observer.snapshot(run_.progress.mesh, name);
  }

  Run run_;
  std::string failure_;
};

}  // namespace

Progress begin(const mesh::Mesh& mesh) {
  Progress progress;
  progress.mesh = progress.initial = mesh;
  return progress;
}

Result solve(const dg::Model& model, const Progress& progress, const Settings& settings,
             const Observer& observer) {
  return Driver(model, settings, observer, progress).solve();
}

}  // namespace rankine::tracking
