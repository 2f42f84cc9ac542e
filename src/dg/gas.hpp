// Relations of a gas on the host, for primitive states w = (ρ, v, p).
#pragma once

#include <cmath>
#include <optional>

#include "dg/expression.hpp"
#include "physics/gas_layout.hpp"

namespace rankine::dg {

/// Of air, in J/(kg K).
constexpr double air_constant = 287.05;

/// What a density and a p / ρ of 1 stand for, in kg/m³ and J/kg.
struct AirUnits {
  double density = 1, energy = 1;
};

/// A calorically perfect gas, or air in chemical equilibrium.
struct Gas {
  kernels::GasLayout layout;
  double gamma;
  bool unsteady = false;  ///< Whether the last coordinate is time.
  /// R, in the units of the case. So only states in those units have a temperature, unless the gas
  /// is air.
  double gas_constant = air_constant;
  /// Empty for a perfect gas. With air, γ and R are those that it has when cold.
  std::optional<AirUnits> air = {};

  static Gas equilibrium_air(kernels::GasLayout layout, AirUnits units);

  double pressure(const Row& w) const { return w[layout.pressure()]; }
  Row velocity(const Row& w) const { return w.segment(layout.velocity, layout.velocities); }
  double sound(const Row& w) const;
  double mach(const Row& w) const { return velocity(w).norm() / sound(w); }
  /// Over c_p.
  double entropy(const Row& w) const;
  double total_enthalpy(const Row& w) const;
  double total_pressure(const Row& w) const;
  /// The total pressure behind a normal shock; or with none, under Mach 1.
  double pitot_pressure(const Row& w) const;
  double temperature(const Row& w) const;
  /// The equation of state, in the units of the case.
  double density_at(double pressure, double temperature) const;
  double pressure_at(double density, double temperature) const;
  /// The same for formulas, which for air must be constant.
  Formula density_of(const Formula& pressure, const Formula& temperature) const;
  Formula pressure_of(const Formula& density, const Formula& temperature) const;
  /// The γ of the perfect gas that a shock with this ratio of pressures compresses as much.
  double equivalent_gamma(const Row& ahead, double ratio) const;

  // These are for a perfect gas alone.
  double heat_capacity() const { return gamma / (gamma - 1) * gas_constant; }  ///< c_p
  double sound_at(double temperature) const {
    return std::sqrt(gamma * gas_constant * temperature);
  }
  /// Total over static.
  double temperature_ratio(double mach) const { return 1 + (gamma - 1) / 2 * mach * mach; }
  double pressure_ratio(double mach) const {
    return std::pow(temperature_ratio(mach), gamma / (gamma - 1));
  }

  /// Turns div(A F) = p ∇A into div F = source, in the coordinates and the conserved variables. For
  /// air, p / ρ follows them as one more variable.
  std::vector<Formula> area_source(const Formula& area, int dimension) const;

  /// The rate at which the gas crosses a face with the normal n.
  double crossing_rate(const Row& w, const Row& n) const {
    return unsteady ? w[1] * n[0] + n[1] : velocity(w).dot(n);
  }
  /// The same for sound that runs against it.
  double slowest_rate(const Row& w, const Row& n) const {
    return crossing_rate(w, n) - sound(w) * n.head(layout.velocities).norm();
  }
};

}  // namespace rankine::dg
