#pragma once

#include "physics/scalar.hpp"

namespace rankine::kernels {

/// The primitive description of a conserved state (ρ, ρv, ρE) of a calorically perfect gas.
template <int Space, class T>
struct GasState {
  KOKKOS_INLINE_FUNCTION GasState(const T* u, double gamma) : density(u[0]) {
    const T volume = 1.0 / u[0];
    for (int k = 0; k < Space; ++k) velocity[k] = u[1 + k] * volume;
    pressure = (gamma - 1) * (u[Space + 1] - 0.5 * dot<Space>(velocity, u + 1));
    enthalpy = (u[Space + 1] + pressure) * volume;
  }

  KOKKOS_INLINE_FUNCTION T sound_speed(double gamma) const {
    using std::sqrt;
    return T(sqrt(gamma * pressure / density));
  }

  T density, velocity[Space], pressure;
  T enthalpy;  ///< Total, a unit mass.
};

}  // namespace rankine::kernels
