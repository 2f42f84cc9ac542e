// The parts of a solve, which share one Run.
#pragma once

#include "tracking/solve.hpp"

namespace rankine::tracking {

struct Run {
  const dg::Model& model;
  const Settings& settings;
  const Observer& observer;
  Progress progress;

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
  bool interrupted() const { return observer.proceed && !observer.proceed(progress); }
};

/// Pseudo-time steps on the fixed mesh, from the given Courant number, until |r| is under the
/// tolerance. Returns whether it is; the mesh gets the best state either way.
bool relax(Run& run, const char* phase, double courant, double tolerance, int most_steps);

enum class StageEnd {
  settled,    ///< The objective has stopped falling.
  unsettled,  ///< It still falls, but the stage has had its share of steps.
  stuck,      ///< No step can be taken.
  stopped,    ///< By the iteration limit, or by the observer.
};

/// SQP steps at the mesh's degrees, with mesh repair between them.
StageEnd track(Run& run);

}  // namespace rankine::tracking
