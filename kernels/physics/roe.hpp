#pragma once

#include "physics/ideal_gas.hpp"

namespace rankine::kernels {

/// Roe's dissipation |A| (right − left) for the Euler equations, A taken at the Roe average.
///
/// The face's normal has the spatial part `extent` × `direction` (a unit vector), the temporal part
/// `drift`, and the length `area`. A wave of speed λ along `direction` then crosses the face at
/// the rate extent λ + drift. Entropy and shear waves get at least `contact_floor` times the rate
/// of sound, which leaves a standing shock exact.
template <int Space, class T>
KOKKOS_INLINE_FUNCTION void roe_dissipation(const T* left, const T* right, const T* direction,
                                            const T& extent, const T& drift, const T& area,
                                            double gamma, const Tuning& tuning, T* dissipation) {
 const double contact_floor = tuning.contact_floor;
  using std::sqrt;
  const GasState<Space, T> l(left, gamma), r(right, gamma);
  const T ratio = sqrt(r.density / l.density);
  const T share = 1.0 / (1.0 + ratio);
  const T density = ratio * l.density;
  const T enthalpy = share * (l.enthalpy + ratio * r.enthalpy);
  T velocity[Space], velocity_jump[Space];
  for (int k = 0; k < Space; ++k) {
    velocity[k] = share * (l.velocity[k] + ratio * r.velocity[k]);
    velocity_jump[k] = r.velocity[k] - l.velocity[k];
  }
  const T kinetic = 0.5 * dot<Space>(velocity, velocity);
  const T sound_squared = positive_part<T>((gamma - 1) * (enthalpy - kinetic), 1e-5 * kinetic);
  const T sound = sqrt(sound_squared);
  const T normal = dot<Space>(velocity, direction);
  const T normal_jump = dot<Space>(velocity_jump, direction);
  const T sound_jump = r.sound_speed(gamma) - l.sound_speed(gamma);

  const T scale = area * sound;
  const T rate = extent * normal + drift;
  const T contact_rate = contact_floor > 0
                             ? T(sqrt(rate * rate + contact_floor * contact_floor * scale * scale))
                             : smooth_abs(rate, scale);
  const T lean = tuning.heat * sound_jump / (r.sound_speed(gamma) + l.sound_speed(gamma));
  T slow_rate = entropy_fixed_abs<T>(rate - extent * sound, extent * (normal_jump - sound_jump), scale, tuning.width, T(lean + tuning.bias));
  T fast_rate = entropy_fixed_abs<T>(rate + extent * sound, extent * (normal_jump + sound_jump), scale, tuning.width, T(lean - tuning.bias));
  if (tuning.acoustic_floor > 0) {
    slow_rate = sqrt(slow_rate * slow_rate + tuning.acoustic_floor * tuning.acoustic_floor * scale * scale);
    fast_rate = sqrt(fast_rate * fast_rate + tuning.acoustic_floor * tuning.acoustic_floor * scale * scale);
  }

  // The strength of each wave, times its rate.
  const T compression = (r.pressure - l.pressure) / sound_squared;
  const T impulse = density * normal_jump / sound;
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
  dissipation[Space + 1] = (slow + fast) * enthalpy + entropy * kinetic + along_normal * normal +
                           shear * dot<Space>(velocity, velocity_jump);
}

}  // namespace rankine::kernels
