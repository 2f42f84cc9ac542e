#pragma once

#include "physics/gas_state.hpp"

namespace rankine::kernels {

/// A calorically perfect gas, as gas_state.hpp describes a gas.
struct PerfectGas {
  static constexpr bool takes_packs = true;

  double gamma = 1.4;

  template <class T>
  KOKKOS_INLINE_FUNCTION T pressure(const T& /*density*/, const T& energy) const {
    return (gamma - 1) * energy;
  }

  template <class T>
  KOKKOS_INLINE_FUNCTION T energy(const T& /*density*/, const T& pressure) const {
    return pressure / (gamma - 1);
  }

  template <class T>
  KOKKOS_INLINE_FUNCTION double exponent(const T& /*density*/, const T& /*energy*/) const {
    return gamma;
  }

  template <class T>
  struct Mean {
    T sound_squared;

    KOKKOS_INLINE_FUNCTION static T contact_energy(const T& kinetic) { return kinetic; }
  };

  template <class State, class T>
  KOKKOS_INLINE_FUNCTION Mean<T> between(const State& /*left*/, const State& /*right*/,
                                         const T& enthalpy) const {
    return {T((gamma - 1) * enthalpy)};
  }
};

}  // namespace rankine::kernels
