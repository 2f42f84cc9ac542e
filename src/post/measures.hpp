// Quantities that users ask of a solution, in their units.
#pragma once

#include "post/forces.hpp"
#include "post/wall_loads.hpp"

namespace rankine::post {

/// By name and element. The deviation is in the units of the case, and the rest in the solver's.
using Indicators = std::map<std::string, Eigen::VectorXd>;

struct Measures : Forces {
  std::map<std::string, double> errors;
  std::map<std::string, Coefficients> derivatives;  ///< By parameter.
  std::vector<Row> probes;                          ///< Primitive variables.
  /// By the number of each probe that is on a no-slip wall. The error bars need convergence.
  std::map<int, WallLoad> wall_probes, wall_probe_errors;
  /// What the error bars on the walls come from, if the gas is viscous and the solve converged.
  std::optional<outputs::Estimate> estimate;
  std::optional<double> stand_off;  ///< From the stagnation point upstream to the shock.
  std::vector<double> shocks;       ///< In 1D: their positions.
  Indicators indicators;            ///< If the case asks for them.
};

Indicators measure_indicators(const Setup& setup, const mesh::Mesh& mesh);

Measures measure(const Setup& setup, const driver::Answer& answer,
                 const std::vector<mesh::Side>& shock);

}  // namespace rankine::post
