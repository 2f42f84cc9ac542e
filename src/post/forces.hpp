// Integrals over the boundary of a steady gas, in the user's units.
#pragma once

#include "driver/lower_degree.hpp"
#include "post/setup.hpp"

namespace rankine::post {

/// What the gas does to a wall, or the error bars of that.
struct Load {
  Row force;          ///< ∫ (p − p∞) n, with n pointing into the body, and the friction.
  double moment = 0;  ///< Clockwise about the reference's origin, in the plane of x and y.
  double heat = 0;    ///< That flows into it.
};
using Loads = std::map<std::string, Load>;

/// By wall.
Loads measure_loads(const Setup& setup, const mesh::Mesh& mesh);

/// The same, with each base at the free stream's pressure and free of friction. A base is a flat
/// wall that faces downstream, or any wall that does so in a wake.
struct Forebody {
  Loads loads, errors;
  double base_area = 0;  ///< As seen along the stream.
  Row base_place;        ///< A point on a base, in the solver's units; empty if there is none.
};
Forebody measure_forebody(const Setup& setup, const driver::Result& result);

/// Of a converged solution. That of a base in a damped wake is its whole force, or more.
Loads load_error_bars(const Setup& setup, const driver::Result& result,
                      const driver::OtherDegree& other, bool with_bases = true);

/// Lift, drag, moment, and in 3D the side force.
using Coefficients = std::vector<std::pair<std::string, double>>;

/// Of all walls together, in the axes of the free stream. Error bars add up in size.
Coefficients to_coefficients(const Setup& setup, const Loads& loads, bool error_bars = false);

/// What leaves through an open boundary.
struct Flow {
  double mass_flow = 0;
  Row momentum_flux;          ///< ∫ ρ v (v·n) + p n
  double total_pressure = 0;  ///< Its mean, weighted by the mass that crosses either way.
};

/// By group. `circulation` is that of the far field's vortex.
std::map<std::string, Flow> measure_flows(const Setup& setup, const mesh::Mesh& mesh,
                                          double circulation);

}  // namespace rankine::post
