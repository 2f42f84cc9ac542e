// What a solve is asked to do, and how far it has come.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "dg/physics.hpp"
#include "linear/method.hpp"
#include "mesh/mesh.hpp"
#include "mesh/motion.hpp"
#include "optimize/sqp_state.hpp"

namespace rankine::tracking {

enum class Objective { enriched_residual, deviation };

enum class Indicator {
  enriched_residual,  ///< |R|², as the default objective has it.
  deviation,
  p_enriched,  ///< |r|² with test functions of one degree more.
  h_enriched,  ///< |r|² on the uniformly refined mesh.
  rankine_hugoniot,
};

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
  int rounds = 0;  ///< Of refinement, whatever the error estimate.
  Indicator indicator = Indicator::enriched_residual;  ///< Says where to refine.
  linear::Method linear_method;

  Objective objective = Objective::enriched_residual;
  dg::DeviationObjective deviation;
  double objective_unit = 1;   ///< Turns the deviation into the units of the case.
  mesh::Motion motion;         ///< With no leaders, they are chosen from the solution.
  double start_viscosity = 0;  ///< 0 to start from the solution of degree 0.
  /// Whether the waves of a gas on triangles are captured first, and the mesh cut along them.
  bool from_waves = false;
  bool can_cut = false;    ///< Whether they can be, if the first start fails.
  bool could_cut = false;  ///< Whether they could be, above degree 0.
  /// Whether only the forces on tetrahedra are wanted. Weak shocks are then captured, and the
  /// adjoint alone refines.
  bool for_forces = false;
  bool vortex = true;    ///< Whether a subsonic far field feels the lift; see circulation.hpp.
  bool homotopy = true;  ///< Whether each degree up to the last has its stage.
  bool capture = false;  ///< Whether a result may have shocks inside elements.

  bool restricted() const { return motion.freedom != mesh::Freedom::all; }
  /// Whether the solver may edit the mesh unasked, as the paper's formulation never does.
  bool edits_mesh() const {
    return tracking && objective == Objective::enriched_residual && !restricted();
  }
  /// Whether the first start is that of the paper, which tracks nothing at degree 0.
  bool as_in_paper() const { return start_viscosity > 0 || objective == Objective::deviation; }
  bool refines_unasked() const { return adaptation && edits_mesh(); }
  int degree_after(int reached) const { return homotopy ? std::min(reached + 1, degree) : degree; }
};

/// Checkpoints hold these numbers, so new phases go at the end.
enum class Phase : int {
  start,   ///< Pseudo-time steps on the fixed mesh: at degree 0, and then with viscosity.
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
  double first_residual = 1e300;  ///< |R| as the stage began.
  double balance = 0;             ///< ξ, the size of the distortion term beside the residual term.
  double distortion_weight = 0;   ///< κ; 0 until the stage has chosen it.
  optimize::SqpState sqp;
};

/// How well a solve from a fresh start has come out. One that continues from it must do as well.
struct Standard {
  double estimate = 0;  ///< 0 if there has been none.
  int captured = 0;     ///< Elements.
};

/// Of a flow whose waves are captured; see driver/captured.hpp.
struct Round {
  static constexpr double first_vertices = 300;

  int count = 0, failures = 0;  ///< The failures are the last so many.
  int unfinished = 0;           ///< Steady solutions that Newton's method could not finish.
  int degree = 1;               ///< Of the next mesh, as are the vertices.
  double vertices = first_vertices;
  /// Of the loads on the walls, between the last two steady solutions; see adapt::WallTrace.
  double change = 1;
  kernels::ShockBand band;  ///< Of a viscous flow with a bow shock.
};

/// All that a solve needs to go on, and so what a checkpoint holds.
struct Progress {
  mesh::Mesh mesh;     ///< The present state, which is always valid.
  mesh::Mesh initial;  ///< Where the next attempt starts.
  mesh::Mesh solved;   ///< The solution before the latest refinement; empty if there is none.
  Phase phase = Phase::start;
  int next_degree = 0;
  /// Whether this is the first stage above degree 0 in 3D, which is never the last.
  bool finding_shocks = false;
  /// Whether that stage takes the shocks to be planes, and moves only vertices.
  bool plane_shocks = true;
  bool cut = false;         ///< Whether the mesh was cut along the waves of a captured solution.
  bool shock_free = false;  ///< Whether that had none to track, so that the mesh stays fixed.
  bool has_wake = false;    ///< Whether that had dead gas, whose cells are damped.
  bool mixes = false;       ///< Whether its shear layers are damped too.
  /// Whether a viscous gas has left its inviscid start behind, and the walls have their layers.
  bool viscous = false;
  bool captured = false;  ///< Whether no wave is tracked, and the mesh is made anew in rounds.
  Round round;
  double circulation = 0;  ///< Of the vortex in the far field.
  bool continued = false;  ///< Whether it goes on from the solution for other data.
  Standard standard;
  int level = 0;  ///< Uniform refinements so far.
  Stage stage;
  std::vector<int> leaders;  ///< The vertices that a restricted parametrization moves.
  /// 1 after a second, finer start; or 2 if that followed a failure on tetrahedra.
  int attempt = 0;
  int refinements = 0;     ///< Rounds of refinement since the start.
  bool last_mesh = false;  ///< Whether a finer one has failed.
  int iterations = 0, krylov_iterations = 0, direct_fallbacks = 0;
  double optimality = 0;

  /// Whether these are tetrahedra that track nothing. They can be many, and be made anew.
  bool has_free_tetrahedra() const { return mesh.dimension == 3 && shock_free && !viscous; }
  /// Whether the waves on tetrahedra are captured with more dissipation, after a failure.
  bool has_failed_in_3d() const { return attempt > 1; }
  void note_failure_in_3d() { attempt = 2; }
  bool in_wake(int cell) const {
    return has_wake && mesh.cells[cell].damping >= mesh::strong_damping;
  }
};

inline bool is_damped(const mesh::Mesh& mesh) {
  return std::any_of(mesh.cells.begin(), mesh.cells.end(),
                     [](const mesh::Cell& cell) { return cell.damping > 0; });
}

}  // namespace rankine::tracking
