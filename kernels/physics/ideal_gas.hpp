#pragma once

#include "physics/scalar.hpp"

namespace rankine::kernels {

/// |x|, rounded off within `width` of zero. It gives a speed of sound to the slightly negative
/// pressures that iterates may have (see Euler::admissible), and changes no state under Mach 400.
template <class T>
KOKKOS_INLINE_FUNCTION T positive_part(const T& x, const T& width) {
  return choose(
      value_of(x) > value_of(width), [&] { return x; },
      [&] {
        return choose(
            -value_of(width) > value_of(x), [&] { return T(-x); },
            [&] { return T(0.5 * (width + x * x / width)); });
      });
}

/// The primitive description of a conserved state (ρ, ρv, ρE) of a calorically perfect gas.
template <int Space, class T>
struct GasState {
  KOKKOS_INLINE_FUNCTION GasState(const T* u, double gamma) : density(u[0]), volume(1.0 / u[0]) {
    for (int k = 0; k < Space; ++k) velocity[k] = u[1 + k] * volume;
    pressure = (gamma - 1) * (u[Space + 1] - 0.5 * dot<Space>(velocity, u + 1));
    enthalpy = (u[Space + 1] + pressure) * volume;
  }

  KOKKOS_INLINE_FUNCTION T sound_speed(double gamma) const {
    using std::sqrt;
    const T least = 0.5e-5 * dot<Space>(velocity, velocity);
    return T(sqrt(positive_part<T>(gamma * pressure * volume, least)));
  }

  T density, volume, velocity[Space], pressure;
  T enthalpy;  ///< Total, a unit mass.
};

}  // namespace rankine::kernels
