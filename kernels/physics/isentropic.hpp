// The area-Mach relation of isentropic flow, inverted, for formulas of exact nozzle solutions.
#pragma once

#include "physics/scalar.hpp"

namespace rankine::kernels {

/// The Mach number at which A/A* is `ratio`, on one side of Mach 1. A ratio under 1 gives 1.
KOKKOS_INLINE_FUNCTION double isentropic_mach(double ratio, double gamma, bool supersonic) {
  const double power = (gamma + 1) / (2 * (gamma - 1)), wanted = std::log(ratio);
  // Bisects |ln M|. The form with expm1 and log1p keeps its digits near the throat.
  double near = 0, far = supersonic ? 20 : -40;
  for (int k = 0; k < 64; ++k) {
    const double log_mach = (near + far) / 2;
    const double log_ratio =
        power * ::log1p((gamma - 1) / (gamma + 1) * ::expm1(2 * log_mach)) - log_mach;
    (log_ratio < wanted ? near : far) = log_mach;
  }
  return std::exp(near);
}

/// The same, with its derivative in the ratio.
template <class T>
KOKKOS_INLINE_FUNCTION T isentropic_mach_of(const T& ratio, double gamma, bool supersonic) {
  const double at = value_of(ratio), mach = isentropic_mach(at, gamma, supersonic);
  const double square = mach * mach;
  const double slope = square == 1 ? 0 : mach / at * (1 + (gamma - 1) / 2 * square) / (square - 1);
  return T(mach + slope * (ratio - at));
}

}  // namespace rankine::kernels
