// The outputs of a steady gas and their error bars, by name and in the user's units.
#pragma once

#include "post/coefficients.hpp"

namespace rankine::post {

/// What the gas does to a wall, or the error bars of that.
struct Load {
  Row force;        ///< ∫ (p − p∞) n, with n pointing into the body, and the friction.
  double heat = 0;  ///< That flows into it.
};

/// What leaves through an open boundary, or the error bars of that.
struct Flow {
  double mass_flow = 0;
  Row momentum_flux;          ///< ∫ ρ v (v·n) + p n
  double total_pressure = 0;  ///< Its mean, weighted by the mass that crosses either way.
  double thrust = 0;          ///< The momentum flux along x, with p − p∞ for p.
};

/// The walls with each base at the free stream's pressure and free of friction.
struct Forebody {
  Coefficients coefficients;
  double base_area = 0;  ///< As seen along the stream.
  Row base_place;        ///< A point on a base, in the solver's units; empty if there is none.
};

/// The maps are by group. There are no error bars unless the solve converged, and no coefficients
/// without walls and a free stream.
struct Forces {
  std::map<std::string, Load> loads, load_errors;
  std::map<std::string, Flow> flows, flow_errors;
  Coefficients coefficients;
  std::map<std::string, Coefficients> wall_coefficients;
  std::optional<Forebody> forebody;
};

Forces measure_forces(const Setup& setup, const driver::Answer& answer);

}  // namespace rankine::post
