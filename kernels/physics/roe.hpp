#pragma once

#include "physics/gas_state.hpp"

namespace rankine::kernels {

/// The least dissipation of each kind of wave, over the speed of sound. With both at 0, contacts
/// and shocks stand exactly; a floor on the contact waves alone still leaves shocks exact.
struct DissipationFloors {
  double contact = 0, sound = 0;
};

template <class T>
KOKKOS_INLINE_FUNCTION T with_floor(const T& rate, double floor, const T& scale) {
  using std::sqrt;
  return floor > 0 ? T(sqrt(rate * rate + floor * floor * scale * scale)) : rate;
}

/// Roe's dissipation |A| (right − left) for the Euler equations, A taken at the Roe average.
///
/// The face's normal has the spatial part `extent` × `direction` (a unit vector), the temporal part
/// `drift`, and the length `area`. A wave of speed λ along `direction` then crosses the face at
/// the rate extent λ + drift.
template <int Space, class Gas, class T>
KOKKOS_INLINE_FUNCTION void roe_dissipation(const T* left, const T* right, const T* direction,
                                            const T& extent, const T& drift, const T& area,
                                            const Gas& gas, DissipationFloors floors,
                                            T* dissipation) {
  using std::sqrt;
  const GasState<Space, T> l(left, gas), r(right, gas);
  const T ratio = sqrt(r.density * l.volume);
  const T share = 1.0 / (1.0 + ratio);
  const T density = ratio * l.density;
  const T enthalpy = share * (l.enthalpy + ratio * r.enthalpy);
  T velocity[Space], velocity_jump[Space];
  for (int k = 0; k < Space; ++k) {
    velocity[k] = share * (l.velocity[k] + ratio * r.velocity[k]);
    velocity_jump[k] = r.velocity[k] - l.velocity[k];
  }
  const T kinetic = 0.5 * dot<Space>(velocity, velocity);
  const auto mean = gas.between(l, r, T(enthalpy - kinetic));
  const T sound_squared = positive_part<T>(mean.sound_squared, 1e-5 * kinetic);
  const T sound = sqrt(sound_squared);
  const T normal = dot<Space>(velocity, direction);
  const T normal_jump = dot<Space>(velocity_jump, direction);
  const T left_sound = l.sound_speed(l.exponent(gas)), right_sound = r.sound_speed(r.exponent(gas));
  const T sound_jump = right_sound - left_sound;

  const T scale = area * sound;
  const T rate = extent * normal + drift;
  T contact_rate = with_floor(smooth_abs(rate, scale), floors.contact, scale);
  if constexpr (Space > 1) {
    // Where gas stagnates, nothing else damps the entropy between the many cells at one point. This
    // ends at Mach 0.5, so that faster slip lines still stand exactly.
    const T stillness = 1.0 - 8.0 * kinetic / sound_squared;
    contact_rate += choose(
        value_of(stillness) > 0.0, [&] { return T(scale * stillness * stillness); },
        [] { return T(0.0); });
  }
  // A misplaced shock leans on its hot side, since the cold side has little pressure to spare.
  const T lean = 3.0 * sound_jump / (left_sound + right_sound);
  const T slow_rate = with_floor(
      entropy_fixed_abs<T>(rate - extent * sound, extent * (normal_jump - sound_jump), scale, lean),
      floors.sound, scale);
  const T fast_rate = with_floor(
      entropy_fixed_abs<T>(rate + extent * sound, extent * (normal_jump + sound_jump), scale, lean),
      floors.sound, scale);

  // The strength of each wave, times its rate.
  const T slowness = 1.0 / sound;
  const T compression = (r.pressure - l.pressure) * slowness * slowness;
  const T impulse = density * normal_jump * slowness;
  const T slow = 0.5 * slow_rate * (compression - impulse);
  const T fast = 0.5 * fast_rate * (compression + impulse);
  const T entropy = contact_rate * (r.density - l.density - compression);
  const T shear = contact_rate * density;

  const T along_normal = (fast - slow) * sound - shear * normal_jump;
  dissipation[0] = slow + entropy + fast;
  for (int k = 0; k < Space; ++k) {
    dissipation[1 + k] =
        dissipation[0] * velocity[k] + along_normal * direction[k] + shear * velocity_jump[k];
  }
  dissipation[Space + 1] = (slow + fast) * enthalpy + entropy * mean.contact_energy(kinetic) +
                           along_normal * normal + shear * dot<Space>(velocity, velocity_jump);
}

}  // namespace rankine::kernels
