// The states that the boundaries of a gas impose. All are primitive, (ρ, v, p), and n is the unit
// normal out of the domain. Across each wave here, the gas keeps the exponent `gamma`.
#pragma once

#include "physics/gas_state.hpp"

namespace rankine::kernels {

/// Rises smoothly from 0 at `from` to 1 at `to`.
template <class T>
KOKKOS_INLINE_FUNCTION T smooth_step(const T& x, double from, double to) {
  const T t = (x - from) / (to - from);
  if (value_of(t) <= 0) return T(0.0);
  if (value_of(t) >= 1) return T(1.0);
  return T(t * t * (3.0 - 2.0 * t));
}

/// The pressure on a wall that the gas moves away from, behind the fan between them. Here n may
/// have any length.
template <int Space, class T, class G>
KOKKOS_INLINE_FUNCTION T receding_wall_pressure(const GasState<Space, T>& gas, const T* n,
                                                const G& gamma) {
  using std::pow, std::sqrt;
  const T sound = gas.sound_speed(gamma), full = gas.density * sound * sound / gamma;
  const T cooling =
      1.0 + 0.5 * (gamma - 1) * dot<Space>(gas.velocity, n) / (sound * sqrt(dot<Space>(n, n)));
  if (value_of(cooling) <= 0) return T(gas.pressure - full);
  return T(gas.pressure + full * (pow(cooling, 2 * gamma / (gamma - 1)) - 1.0));
}

/// The state on an outlet, behind the wave that brings the inside to a pressure. It is the inside's
/// own if the flow sweeps that wave out, and sonic if it sweeps out a part of it.
template <int Space, class T, class G>
KOKKOS_INLINE_FUNCTION void outlet_state(const GasState<Space, T>& gas, const T& pressure,
                                         const T* n, const G& gamma, T* w) {
  using std::pow, std::sqrt;
  const T own = positive_part<T>(gas.pressure, 1e-6 * pressure);
  const T sound = sqrt(gamma * own * gas.volume), normal = dot<Space>(gas.velocity, n);
  T slowing = 0.0;
  w[0] = gas.density;
  w[Space + 1] = gas.pressure;
  if (value_of(pressure) > value_of(own)) {
    const G g = (gamma - 1) / (gamma + 1);
    const T sum = pressure + g * own, mass = sqrt(0.5 * (gamma + 1) * gas.density * sum);
    if (value_of(mass) > value_of(gas.density) * value_of(normal)) {
      slowing = (pressure - own) / mass;
      w[0] = gas.density * sum / (g * pressure + own);
      w[Space + 1] = pressure;
    }
  } else if (value_of(normal) < value_of(sound)) {
    const T sonic = ((gamma - 1) * normal / sound + 2.0) / (gamma + 1);
    T cooling = pow(pressure / own, (gamma - 1) / (2 * gamma));
    if (value_of(cooling) < value_of(sonic)) cooling = sonic;
    slowing = 2 / (gamma - 1) * sound * (cooling - 1.0);
    const T thinning = pow(cooling, 2 / (gamma - 1));
    w[0] = gas.density * thinning;
    w[Space + 1] = own * thinning * cooling * cooling;
  }
  for (int k = 0; k < Space; ++k) w[1 + k] = gas.velocity[k] - slowing * n[k];
}

/// A perfect gas of an inlet's total state, at the speed that the inside has along its direction.
template <int Space, class T, class G>
KOKKOS_INLINE_FUNCTION void inlet_state(const T* u, const T* total, const T* n, const G& gamma,
                                        T* w) {
  using std::pow;
  const T* direction = value_of(dot<Space>(total + 1, total + 1)) > 0 ? total + 1 : n;
  const T along = dot<Space>(u + 1, direction) / (u[0] * dot<Space>(direction, direction));
  for (int k = 0; k < Space; ++k) w[1 + k] = along * direction[k];
  T cooling =
      1.0 - (gamma - 1) / (2 * gamma) * dot<Space>(w + 1, w + 1) * total[0] / total[Space + 1];
  if (value_of(cooling) < 0.1) cooling = 0.1;  // Only a diverging iterate is that fast.
  const T thinning = pow(cooling, 1 / (gamma - 1));
  w[0] = total[0] * thinning;
  w[Space + 1] = total[Space + 1] * thinning * cooling;
}

/// Turns a supersonic stream `w` outward, by the oblique wave that brings it to the inside's
/// pressure. A steady plane wave then leaves through the side of the domain with no reflection:
/// exactly if it is a shock, and to third order if it is a fan.
template <int Space, class T, class G>
KOKKOS_INLINE_FUNCTION void pass_oblique_wave(const T& pressure, const T* n, const G& gamma, T* w) {
  using std::sqrt;
  const T sound_squared = gamma * w[Space + 1] / w[0],
          mach_squared = dot<Space>(w + 1, w + 1) / sound_squared;
  const T normal = dot<Space>(w + 1, n);
  // No wave leaves where the stream crosses the boundary faster than sound.
  const T part = 1.0 - smooth_step<T>(normal * normal / sound_squared, 0.7, 1);
  if (value_of(mach_squared) <= 1.001 || value_of(part) == 0) return;
  // The square of the wave's normal Mach number. Past the upper bound the gas would turn back.
  const G g = (gamma + 1) / (2 * gamma);
  T strength = 1.0 + part * g * (pressure / w[Space + 1] - 1.0);
  const T strongest = 0.4 + 0.6 * mach_squared;
  if (value_of(strength) > value_of(strongest)) strength = strongest;
  if (value_of(strength) < 0.4) strength = 0.4;
  const T thinning = (gamma - 1 + 2.0 / strength) / (gamma + 1);
  const T sine_squared = strength / mach_squared;
  const T along = 1.0 - (1.0 - thinning) * sine_squared;
  w[0] /= thinning;
  // The turn is toward the part of n that lies across the stream. In a plane that is only a sign.
  if constexpr (Space == 2) {
    const double side = value_of(w[1]) * value_of(n[1]) > value_of(w[2]) * value_of(n[0]) ? 1 : -1;
    const T across = side * (1.0 - thinning) * sqrt(sine_squared * (1.0 - sine_squared));
    const T u = w[1];
    w[1] = along * u - across * w[2];
    w[2] = along * w[2] + across * u;
  } else {
    const T speed_squared = mach_squared * sound_squared;
    const T across = (1.0 - thinning) *
                     sqrt(sine_squared * (1.0 - sine_squared) / (speed_squared - normal * normal));
    for (int k = 0; k < Space; ++k)
      w[1 + k] = (along - across * normal) * w[1 + k] + across * speed_squared * n[k];
  }
  w[Space + 1] *= 1.0 + (strength - 1.0) / g;
}

/// 1 if every wave between the inside and the outside leaves the domain, falling to 0 as the
/// slowest comes to enter at a tenth of the speed of sound.
template <int Space, class T, class Gas>
KOKKOS_INLINE_FUNCTION T all_waves_leave(const GasState<Space, T>& inside,
                                         const GasState<Space, T>& outside, const T* n,
                                         const Gas& gas) {
  using std::sqrt;
  const T normal = dot<Space>(inside.velocity, n), sound = inside.sound_speed(inside.exponent(gas));
  const T ratio = sqrt(outside.density * inside.volume);
  const T at_mean = (normal + ratio * dot<Space>(outside.velocity, n)) /
                    (sound + ratio * outside.sound_speed(outside.exponent(gas)));
  return T(smooth_step<T>(normal / sound, 0.9, 1) * smooth_step(at_mean, 0.9, 1));
}

}  // namespace rankine::kernels
