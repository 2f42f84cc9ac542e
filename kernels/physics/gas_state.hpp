// What the Euler equations ask of a gas. A gas is a small copyable struct, with ε = ρ e:
//
//   static constexpr bool takes_packs;   as in law.hpp
//   pressure(ρ, ε), energy(ρ, p)         the equation of state, and its inverse
//   exponent(ρ, ε)                       ρ c² / p
//   between(left, right, h)              Roe's mean of two GasStates, whose mean static enthalpy is
//   h
//
// The mean has `sound_squared`, and contact_energy(kinetic): the change in ρE over that in ρ across
// a contact.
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

/// ε of a conserved state (ρ, ρv, ρE).
template <int Space>
KOKKOS_INLINE_FUNCTION double internal_energy(const double* u) {
  return u[Space + 1] - 0.5 * dot<Space>(u + 1, u + 1) / u[0];
}

/// The primitive description of a conserved state.
template <int Space, class T>
struct GasState {
  template <class Gas>
  KOKKOS_INLINE_FUNCTION GasState(const T* u, const Gas& gas) : density(u[0]), volume(1.0 / u[0]) {
    for (int k = 0; k < Space; ++k) velocity[k] = u[1 + k] * volume;
    energy = u[Space + 1] - 0.5 * dot<Space>(velocity, u + 1);
    pressure = gas.pressure(density, energy);
    enthalpy = (u[Space + 1] + pressure) * volume;
  }

  template <class Gas>
  KOKKOS_INLINE_FUNCTION auto exponent(const Gas& gas) const {
    return gas.exponent(density, energy);
  }

  /// `gamma` is the exponent.
  template <class G>
  KOKKOS_INLINE_FUNCTION T sound_speed(const G& gamma) const {
    using std::sqrt;
    const T least = 0.5e-5 * dot<Space>(velocity, velocity);
    return T(sqrt(positive_part<T>(gamma * pressure * volume, least)));
  }

  T density, volume, velocity[Space], pressure;
  T energy;    ///< ε
  T enthalpy;  ///< Total, a unit mass.
};

}  // namespace rankine::kernels
