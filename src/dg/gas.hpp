// Relations of a calorically perfect gas on the host, for primitive states w = (ρ, v, p).
#pragma once

#include <cmath>

#include "dg/expression.hpp"

namespace rankine::dg {

/// Of air, in J/(kg K).
constexpr double air_constant = 287.05;

struct Gas {
  double gamma;
  bool unsteady = false;  ///< Whether the last coordinate is time.
  /// R, in the units of the case. So only states in those units have a temperature.
  double gas_constant = air_constant;

  static double pressure(const Row& w) { return w[w.size() - 1]; }
  static Row velocity(const Row& w) { return w.segment(1, w.size() - 2); }
  double sound(const Row& w) const { return std::sqrt(gamma * std::abs(pressure(w)) / w[0]); }
  double mach(const Row& w) const { return velocity(w).norm() / sound(w); }
  /// Over c_p.
  double entropy(const Row& w) const {
    return std::log(std::abs(pressure(w))) / gamma - std::log(w[0]);
  }
  double total_enthalpy(const Row& w) const {
    return gamma / (gamma - 1) * pressure(w) / w[0] + velocity(w).squaredNorm() / 2;
  }
  double total_pressure(const Row& w) const { return pressure(w) * pressure_ratio(mach(w)); }
  /// The total pressure behind a normal shock, by Rayleigh's formula; or with none, under Mach 1.
  double pitot_pressure(const Row& w) const {
    const double m2 = std::pow(mach(w), 2);
    if (m2 <= 1) return total_pressure(w);
    return pressure(w) * (1 - gamma + 2 * gamma * m2) / (gamma + 1) *
           std::pow((gamma + 1) * (gamma + 1) * m2 / (4 * gamma * m2 - 2 * (gamma - 1)),
                    gamma / (gamma - 1));
  }

  double temperature(const Row& w) const { return pressure(w) / (w[0] * gas_constant); }
  double heat_capacity() const { return gamma / (gamma - 1) * gas_constant; }  ///< c_p
  double sound_at(double temperature) const {
    return std::sqrt(gamma * gas_constant * temperature);
  }
  /// Total over static.
  double temperature_ratio(double mach) const { return 1 + (gamma - 1) / 2 * mach * mach; }
  double pressure_ratio(double mach) const {
    return std::pow(temperature_ratio(mach), gamma / (gamma - 1));
  }
  /// The equation of state, for formulas.
  Formula density_of(const Formula& pressure, const Formula& temperature) const;
  Formula pressure_of(const Formula& density, const Formula& temperature) const;
  /// Turns div(A F) = p ∇A into div F = source, in the coordinates and the conserved variables.
  std::vector<Formula> area_source(const Formula& area, int dimension) const;

  /// The rate at which the gas crosses a face with the normal n.
  double crossing_rate(const Row& w, const Row& n) const {
    return unsteady ? w[1] * n[0] + n[1] : velocity(w).dot(n);
  }
  /// The same for sound that runs against it.
  double slowest_rate(const Row& w, const Row& n) const {
    return crossing_rate(w, n) - sound(w) * n.head(w.size() - 2).norm();
  }
};

}  // namespace rankine::dg
