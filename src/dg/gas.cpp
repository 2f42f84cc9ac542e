#include "dg/gas.hpp"

#include <algorithm>

#include "dg/air.hpp"
#include "dg/air_table.hpp"

namespace rankine::dg {
namespace {

air::State to_air(const Gas& gas, const Row& w) {
  const AirUnits units = *gas.air;
  return air::with_pressure(std::abs(w[0]) * units.density,
                            std::abs(gas.pressure(w)) * units.density * units.energy + 1e-100);
}

double speed_of(const Gas& gas, const Row& w) {
  return gas.velocity(w).norm() * std::sqrt(gas.air->energy);
}

}  // namespace

Gas Gas::equilibrium_air(kernels::GasLayout layout, AirUnits units) {
  return {layout, 1.4, false, air::gas_constant(), units};
}

double Gas::sound(const Row& w) const {
  double exponent = gamma;
  if (air) {
    const kernels::EquilibriumAir table = tabulated_air_on_host(*air);
    exponent = table.exponent(w[0], table.energy(w[0], std::abs(pressure(w))));
  }
  return std::sqrt(exponent * std::abs(pressure(w)) / w[0]);
}

double Gas::entropy(const Row& w) const {
  if (air) return to_air(*this, w).entropy / heat_capacity();
  return std::log(std::abs(pressure(w))) / gamma - std::log(w[0]);
}

double Gas::total_enthalpy(const Row& w) const {
  const double kinetic = velocity(w).squaredNorm() / 2, p = pressure(w);
  if (air) return (tabulated_air_on_host(*air).energy(w[0], p) + p) / w[0] + kinetic;
  return gamma / (gamma - 1) * p / w[0] + kinetic;
}

double Gas::total_pressure(const Row& w) const {
  if (!air) return pressure(w) * pressure_ratio(mach(w));
  return air::bring_to_rest(to_air(*this, w), speed_of(*this, w)).pressure /
         (air->density * air->energy);
}

double Gas::pitot_pressure(const Row& w) const {
  const double m2 = std::pow(mach(w), 2);
  if (m2 <= 1) return total_pressure(w);
  if (air) {
    const auto [state, speed] = air::cross_shock(to_air(*this, w), speed_of(*this, w));
    return air::bring_to_rest(state, speed).pressure / (air->density * air->energy);
  }
  // Rayleigh's formula.
  return pressure(w) * (1 - gamma + 2 * gamma * m2) / (gamma + 1) *
         std::pow((gamma + 1) * (gamma + 1) * m2 / (4 * gamma * m2 - 2 * (gamma - 1)),
                  gamma / (gamma - 1));
}

double Gas::temperature(const Row& w) const {
  return air ? to_air(*this, w).temperature : pressure(w) / (w[0] * gas_constant);
}

double Gas::density_at(double pressure, double temperature) const {
  return air ? air::at_pressure(pressure, temperature).density
             : pressure / (temperature * gas_constant);
}

double Gas::pressure_at(double density, double temperature) const {
  return air ? air::at(density, temperature).pressure : density * temperature * gas_constant;
}

Formula Gas::density_of(const Formula& pressure, const Formula& temperature) const {
  if (air) return constant(density_at(evaluate(pressure, {}), evaluate(temperature, {})));
  return pressure / (temperature * constant(gas_constant));
}

Formula Gas::pressure_of(const Formula& density, const Formula& temperature) const {
  if (air) return constant(pressure_at(evaluate(density, {}), evaluate(temperature, {})));
  return density * temperature * constant(gas_constant);
}

double Gas::equivalent_gamma(const Row& ahead, double ratio) const {
  if (!air) return gamma;
  const kernels::EquilibriumAir table = tabulated_air_on_host(*air);
  const double rho = ahead[0], p = pressure(ahead), r = std::max(ratio, 1.01);
  // Bisects Hugoniot's relation for the ratio of the densities.
  double low = 1, high = 100;
  for (int k = 0; k < 50; ++k) {
    const double x = (low + high) / 2;
    const double gain = table.energy(x * rho, r * p) / x - table.energy(rho, p);
    (gain > (1 + r) * p * (1 - 1 / x) / 2 ? low : high) = x;
  }
  const double g = (r - low) / (low * r - 1);  // (γ − 1) / (γ + 1)
  return (1 + g) / (1 - g);
}

// It is −(ρv·∇A / A) (1, v, H).
std::vector<Formula> Gas::area_source(const Formula& area, int dimension) const {
  const int space = layout.velocities;
  const Formula density = variable(dimension), energy = variable(dimension + layout.energy());
  Formula loss = constant(0), momentum_squared = constant(0);
  for (int k = 0; k < space; ++k) {
    const Formula momentum = variable(dimension + 1 + k);
    loss = loss + derivative(area, k) * momentum;
    momentum_squared = momentum_squared + momentum * momentum;
  }
  loss = loss / area * constant(-1);
  std::vector<Formula> source = {loss};
  for (int k = 0; k < space; ++k) source.push_back(loss * variable(dimension + 1 + k) / density);
  if (air) {
    source.push_back(loss * (energy / density + variable(dimension + layout.components)));
    return source;
  }
  source.push_back(
      loss / density *
      (energy * constant(gamma) - momentum_squared / density * constant((gamma - 1) / 2)));
  return source;
}

}  // namespace rankine::dg
