// What follows each phase of a solve. A strategy sees a few numbers, and changes nothing.
#pragma once

#include <string>

#include "tracking/outcome.hpp"
#include "tracking/progress.hpp"

namespace rankine::driver {

/// The state of a solve, as far as a strategy needs it.
struct Situation {
  int dimension = 2, degree = 0;
  int elements = 0, nodes = 0;  ///< Of the solution.
  int level = 0, attempt = 0, refinements = 0, local_retries = 0;
  int steps = 0;                                      ///< Of the whole solve.
  bool finding_shocks = false, plane_shocks = false;  ///< As in Progress.
  bool cut = false, continued = false;
  bool viscous = false;  ///< As in Progress.
  bool mesh_moves = true;
  double wall_error = 0;  ///< Relative, of the shear and the heat flux.
  tracking::Standard standard;
  double residual_norm = 0;
  double stage_gain = 1;  ///< |R| over its value as the stage began.
  int unphysical = 0;
  int captured =
      0;          ///< Elements that are damped or rough, away from corners. 0 if there is a wake.
  int rough = 0;  ///< The number of elements that hold a shock, or are far too coarse.
  std::string wrong = {};  ///< What is wrong with the case or with its answer, if anything.
  double enthalpy_error = 0, pitot_error = 0;
  double estimate = 0;
  /// That of the solution before the last refinement, or 0 if there is none.
  double earlier_estimate = 0;
};

enum class Move {
  track,               ///< Begin a stage on the mesh as it is.
  enter_degree,        ///< Change the degree, and begin a stage.
  finish,              ///< Solve r = 0.
  refine_uniformly,    ///< For mesh.refine.
  refine_round,        ///< For adaptation.rounds.
  refine_for_error,    ///< Toward `Action::tolerance`.
  seek_curved_shocks,  ///< Start again, and no longer take the shocks to be planes.
  retry_locally,        ///< Refine or damp the worst elements, and fall back in degree.
  capture,             ///< Give tracking up, for the rounds of rounds.hpp.
  cut_again,        ///< More finely, and keep the present solution to go back to.
  start_afresh,        ///< As if there had been no solution to continue from.
  start_again,         ///< From the first mesh, with other weights.
  turn_viscous,        ///< Give the walls their layers, and go on with viscosity.
  refine_layers,       ///< Where the fluxes on the walls are least accurate.
  keep_layers,         ///< Refine them no further.
  hold_mesh,           ///< Go on with the nodes fixed.
  accept,
  fail,
};

struct Action {
  Move move = Move::fail;
  std::string reason = {};  ///< For the log, or the cause of the failure.
  int degree = 0;           ///< To enter, or to fall back to.
  double tolerance = 0;
  /// If not empty, the solution from before the last refinement is taken up first, for this reason.
  std::string going_back = {};
};

using Strategy = Action (*)(const tracking::Settings&, const Situation&, tracking::Outcome);

/// Repairs and refines the mesh as it needs to.
Action standard_strategy(const tracking::Settings& settings, const Situation& now, tracking::Outcome outcome);
/// Keeps the connectivity, as Zahr and Persson (2018) do, unless refinement is asked for.
Action paper_strategy(const tracking::Settings& settings, const Situation& now, tracking::Outcome outcome);
Action fixed_mesh_strategy(const tracking::Settings& settings, const Situation& now, tracking::Outcome outcome);

/// The standard one to an inviscid solution, and on from there.
Action viscous_strategy(const tracking::Settings& settings, const Situation& now, tracking::Outcome outcome);

Strategy choose_strategy(const tracking::Settings& settings, bool viscous = false);

}  // namespace rankine::driver
