// Scalar helpers that work alike on double and on automatic-differentiation types.
// Sacado builds expression templates, so results are always stored in a named T, never in auto.
#pragma once

// Dual numbers are never stored in Views, and Sacado's support for that would bring in MPI.
#ifndef SACADO_DISABLE_FAD_VIEW_SPEC
#define SACADO_DISABLE_FAD_VIEW_SPEC
#endif

#include <Kokkos_Core.hpp>
#include <Sacado_Fad_SFad.hpp>
#include <cmath>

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

/// |speed| made smooth over a twentieth of `scale`. It is zero at zero, so a face that lies on a
/// standing shock gets no dissipation; a floor such as sqrt(speed² + ε²) would leave an O(ε) error.
template <class T>
KOKKOS_INLINE_FUNCTION T smooth_abs(const T& speed, const T& scale) {
  using std::tanh;
  const T argument = 20.0 * speed / scale;
  if (value_of(argument) > 20) return speed;
  if (value_of(argument) < -20) return T(-speed);
  return T(speed * tanh(argument));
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
  using std::tanh;
  if (value_of(spread) > 0) {
    return T(smooth_abs(speed, scale) +
             0.5 * spread * spread / (spread + 10.0 * speed * speed / scale + 1e-3 * scale));
  }
  const T strength = spread * spread / (0.1 * scale - spread);
  const T argument =
      speed / (0.05 * scale + 0.1 * strength) + lean * strength / (strength + 0.1 * scale);
  if (value_of(argument) > 20) return speed;
  if (value_of(argument) < -20) return T(-speed);
  return T(speed * tanh(argument));
}

}  // namespace rankine::kernels
