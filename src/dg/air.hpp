// Air as N₂, O₂, NO, N and O in chemical equilibrium, on the host and in SI units. It has 79% N₂
// and 21% O₂ by mole when cold.
#pragma once

namespace rankine::dg::air {

/// The range of the fits, in K. Beyond it each species keeps its last heat capacity, so that
/// iterates may stray there; a result may not.
constexpr double coldest = 200, hottest = 20000;
/// In kg/m³: where the kernels' table holds.
constexpr double thinnest = 1e-8, densest = 1e3;

struct State {
  double density, temperature, pressure;
  double energy;  ///< A unit mass, from 0 at 0 K.
  double entropy;

  double enthalpy() const { return energy + pressure / density; }
};

/// Of cold air.
double gas_constant();
/// What enthalpy() is for N₂ and O₂ at 298.15 K, where NASA's tables have 0.
double standard_enthalpy();

State at(double density, double temperature);
State at_pressure(double pressure, double temperature);
State with_pressure(double density, double pressure);
/// `guess` is a temperature.
State with_energy(double density, double energy, double guess);

/// The state in which gas of this speed comes to rest with no loss.
State bring_to_rest(const State& state, double speed);

struct Shocked {
  State state;
  double speed;
};
/// Behind a normal shock. The speed must be supersonic.
Shocked cross_shock(const State& ahead, double speed);

}  // namespace rankine::dg::air
