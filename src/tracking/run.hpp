// The parts of a solve, which share one Run.
#pragma once

#include "tracking/solve.hpp"

namespace rankine::tracking {

struct Run {
  const dg::Model& model;
  const Settings& settings;
  const Observer& observer;
  Progress progress;
  int last_iteration;  ///< Where the limit on SQP steps falls.

  /// The law's caution in the present stage. It fades as the degree rises, and is 0 at the last.
  double caution() const {
    const int degree = progress.mesh.degree;
    return degree == settings.degree ? 0 : degree == 0 ? 1 : degree == 1 ? 0.5 : 0.1;
  }
  dg::Model model_at(double caution) const {
    return {model.physics->with_caution(caution), model.conditions};
  }
  void notify(const std::string& text) const {
    if (observer.notice) observer.notice(text);
  }
  void report(Record record) const {
    record.iteration = progress.iterations;
    record.degree = progress.mesh.degree;
    record.order = progress.mesh.order;
    record.elements = progress.mesh.size();
    if (observer.iteration) observer.iteration(record);
  }
  void count_step(const linear::SolveReport& linear) {
    ++progress.iterations;
    progress.krylov_iterations += linear.krylov_iterations;
    if (!linear.fell_back) return;
    ++progress.direct_fallbacks;
    notify("GMRES did not converge; the direct solver took this step");
  }
  bool stop_requested() const { return observer.stop && observer.stop(); }
  /// Marks a point from which the solve could be taken up again.
  void offer_checkpoint() const {
    if (observer.checkpoint) observer.checkpoint(progress);
  }
};

/// Pseudo-time steps on the fixed mesh, from the given Courant number, until |r| is under the
/// tolerance or the steps run out.
void relax(Run& run, double caution, double courant, double tolerance, int most_steps);

/// Solves r = 0 by Newton's method, and returns whether that worked. The mesh stays fixed if it
/// can; but r_u is nearly singular when faces lie on a strong shock, and then the nodes move too.
bool settle(Run& run);

enum class StageEnd {
  settled,  ///< The objective has stopped falling, or the stage has had its share of steps.
  stuck,    ///< No step can be taken.
  stopped,  ///< By the iteration limit, or by the observer.
};

/// SQP steps at the mesh's degrees, with mesh repair between them.
StageEnd track(Run& run);

}  // namespace rankine::tracking
