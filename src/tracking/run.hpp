// The parts of a solve, which share one Run.
#pragma once

#include "optimize/sqp.hpp"

#include "tracking/solve.hpp"
#include "tracking/tactics.hpp"

namespace rankine::tracking {

class TrackingProblem;

struct Run {
  const dg::Model& model;
  const Settings& settings;
  const Observer& observer;
  Progress progress;
  int last_iteration;  ///< Where the limit on SQP steps falls.

  const Tactics& tactics() const { return tracking::tactics(progress.mesh.dimension); }
  bool seeking_planes() const { return progress.finding_shocks && progress.plane_shocks; }
  bool seeking_curved_shocks() const { return progress.finding_shocks && !progress.plane_shocks; }

  bool at_last_stage() const {
    return progress.mesh.degree == settings.degree && !progress.finding_shocks;
  }

  /// The law's caution in the present stage. It fades as the degree rises, and is 0 at the last.
  double caution() const {
    const int degree = progress.mesh.degree;
    return at_last_stage() ? 0 : degree == 0 ? tactics().first_caution : degree == 1 ? 0.5 : 0.1;
  }
  dg::Model model_at(double caution) const {
    dg::Model result = model;
    result.physics = model.physics->with_caution(caution);
    return result;
  }

  /// Whether this stage only aligns the mesh for the deviation, by the default objective at degree
  /// 0.
  bool aligning() const {
    return settings.objective == Objective::deviation && progress.mesh.degree == 0 &&
           settings.degree > 0;
  }

  /// Which nodes move in the present stage.
  mesh::Motion motion() const;
  void notify(const std::string& text) const {
    if (observer.notice) observer.notice(text);
  }
  Record describe(const std::string& phase, const TrackingProblem& problem,
                  const optimize::SqpStep& step = {}) const;
  void report(Record record) const;
  void count_step(const linear::SolveReport& linear);
  /// One SQP step of the stage, which is counted and stored in the mesh.
  optimize::SqpStep take_step(TrackingProblem& problem);

  bool stop_requested() const { return observer.stop && observer.stop(); }
  /// Marks a point from which the solve could be taken up again.
  void offer_checkpoint() const {
    if (observer.checkpoint) observer.checkpoint(progress);
  }
};

/// Pseudo-time steps on the fixed mesh, from the given Courant number, until |r| is under the
/// tolerance or the steps run out. Returns whether it is.
bool relax(Run& run, const dg::Model& model, double courant, double tolerance, int most_steps);

/// Lowers the viscosity by stages toward the one given, on the fixed mesh, and keeps the solution
/// for the least that converges.
void relax_with_viscosity(Run& run, double viscosity);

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

/// The same for the `deviation` objective, which has no repair.
StageEnd minimize_deviation(Run& run);

}  // namespace rankine::tracking
