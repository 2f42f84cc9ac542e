// What a solve is asked to do, and how far it has come.
#pragma once

#include <string>
#include <vector>

#include "linear/method.hpp"
#include "mesh/mesh.hpp"
#include "optimize/sqp_state.hpp"

namespace rankine::tracking {

struct Settings {
  int degree = 2;
  int order = 2;
  int levels = 0;  ///< Uniform refinements, each made once the mesh before it has been solved.
  bool tracking = true;
  bool spacetime = false;
  int max_iterations = 3000;
  bool adaptation = true;
  int most_elements = 10000;  ///< Refinement stops above this.
  /// The error estimate that must be reached. With 0, a default for the degree is aimed at.
  double tolerance = 0;
  linear::Method linear_method = linear::Method::gmres;
};

/// Checkpoints hold these numbers, so new phases go at the end.
enum class Phase : int {
  start,   ///< Pseudo-time steps at degree 0 on the fixed mesh.
  track,   ///< SQP steps at one degree.
  finish,  ///< Newton steps on the fixed mesh.
  done,
  enter,  ///< A change to `Progress::next_degree`.
};

/// SQP on one degree, between two changes of plan.
struct Stage {
  int steps = 0;
  int quiet_steps = 0;  ///< Successive steps that gained next to nothing.
  int short_steps = 0;  ///< Successive steps that the line search cut hard.
  int idle_steps = 0;   ///< Steps since |R| last fell well under `least_residual`.
  double least_residual = 1e300;
  double balance = 0;            ///< ξ, the size of the distortion term beside the residual term.
  double distortion_weight = 0;  ///< κ; 0 until the stage has chosen it.
  optimize::SqpState sqp;
};

/// All that a solve needs to go on, and so what a checkpoint holds.
struct Progress {
  mesh::Mesh mesh;     ///< The present state, which is always valid.
  mesh::Mesh initial;  ///< Where the next attempt starts.
  mesh::Mesh solved;   ///< The solution before the latest refinement; empty if there is none.
  Phase phase = Phase::start;
  int next_degree = 0;
  int level = 0;  ///< Uniform refinements so far.
  Stage stage;
  int attempt = 0;      ///< Fresh starts after a failure.
  int refinements = 0;  ///< Rounds of refinement in this attempt.
  int mendings = 0;     ///< Local cures of an untracked shock in this attempt.
  int iterations = 0, krylov_iterations = 0, direct_fallbacks = 0;
  double optimality = 0;
};

}  // namespace rankine::tracking
