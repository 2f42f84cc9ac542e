// Scalar helpers that work alike on double, on packs and on automatic-differentiation types.
// Sacado builds expression templates, so results are always stored in a named T, never in auto.
#pragma once

// Dual numbers are never stored in Views, and Sacado's support for that would bring in MPI.
#ifndef SACADO_DISABLE_FAD_VIEW_SPEC
#define SACADO_DISABLE_FAD_VIEW_SPEC
#endif

#include <Kokkos_Core.hpp>
#include <Sacado_Fad_SFad.hpp>
#include <cmath>
#include <type_traits>

#include "inlining.hpp"

namespace rankine::kernels {

/// A value with N partial derivatives.
template <int N>
using Dual = Sacado::Fad::SFad<double, N>;

KOKKOS_INLINE_FUNCTION double value_of(double x) { return x; }

template <class T>
KOKKOS_INLINE_FUNCTION double value_of(const T& x) {
  return x.val();
}

template <int N, class T>
KOKKOS_INLINE_FUNCTION T dot(const T* a, const T* b) {
  T sum = a[0] * b[0];
  for (int i = 1; i < N; ++i) sum += a[i] * b[i];
  return sum;
}

/// yes() if the condition holds, and else no(). With packs, a condition may differ from lane to
/// lane, so a law that takes them must branch through this.
template <class Yes, class No>
KOKKOS_INLINE_FUNCTION auto choose(bool condition, const Yes& yes, const No& no) {
  return condition ? yes() : no();
}

/// tanh x to within rounding, in arithmetic alone so that packs can run it: a Padé approximant at
/// x / 8 and three doublings. It holds up to ±20, where tanh is ±1.
template <class T>
KOKKOS_INLINE_FUNCTION T plain_tanh(const T& x) {
  // The eighth convergent of the continued fraction t / (1 + t² / (3 + t² / (5 + ...))).
  const T t = 0.125 * x, s = t * t;
  T top = t * (2027025.0 + s * (270270.0 + s * (6930.0 + s * 36.0)));
  T bottom = 2027025.0 + s * (945945.0 + s * (51975.0 + s * (630.0 + s)));
  for (int k = 0; k < 3; ++k) {
    const T doubled = 2.0 * top * bottom;
    bottom = top * top + bottom * bottom;
    top = doubled;
  }
  return top / bottom;
}

/// speed × tanh(argument).
template <class T>
KOKKOS_INLINE_FUNCTION T times_tanh(const T& speed, const T& argument) {
  const auto x = value_of(argument);
  using Value = std::remove_const_t<decltype(x)>;
  const Value sign = choose(
      x * x > 400.0,
      [&] {
        return choose(
            x > 0.0, [] { return Value(1.0); }, [] { return Value(-1.0); });
      },
      [&] { return plain_tanh(x); });
  if constexpr (std::is_same_v<Value, T>) {
    return speed * sign;
  } else {
    return T(speed * (sign + (1 - sign * sign) * (argument - x)));
  }
}

/// |speed| made smooth over a twentieth of `scale`. It is zero at zero, so a face that lies on a
/// standing shock gets no dissipation; a floor such as sqrt(speed² + ε²) would leave an O(ε) error.
template <class T>
KOKKOS_INLINE_FUNCTION T smooth_abs(const T& speed, const T& scale) {
  return times_tanh(speed, T(20.0 * speed / scale));
}

/// The smoothed |speed| of a genuinely nonlinear wave. `spread` is the wave's speed on the right
/// less that on the left.
///
/// An expansion gets a differentiable Harten-Hyman entropy fix, which acts near the sonic point.
/// In a shock the smoothing widens with the jump, so that a face which misses the shock by some
/// degrees still feels which way to turn. A positive `lean` sends more of that miss to the right.
template <class T>
KOKKOS_INLINE_FUNCTION T entropy_fixed_abs(const T& speed, const T& spread, const T& scale,
                                           const T& lean = T(0.0)) {
  const auto expands = value_of(spread) > 0.0;
  const T argument = choose(
      expands, [&] { return T(20.0 * speed / scale); },
      [&] {
        const T strength = spread * spread / (0.1 * scale - spread);
        return T(speed / (0.05 * scale + 0.1 * strength) +
                 lean * strength / (strength + 0.1 * scale));
      });
  T smoothed = times_tanh(speed, argument);
  return choose(
      expands,
      [&] {
        return T(smoothed +
                 0.5 * spread * spread / (spread + 0.5 * speed * argument + 1e-3 * scale));
      },
      [&] { return smoothed; });
}

}  // namespace rankine::kernels
