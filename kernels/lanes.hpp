// Loops along the vector lanes of a team.
#pragma once

#include "arrays.hpp"

namespace rankine::kernels {

constexpr int lanes = 32;

/// On a CPU a team is one thread, and plain loops let the compiler use vector instructions.
KOKKOS_INLINE_FUNCTION double team_dot(const Team& team, const double* a, const double* b, int n) {
  double sum = 0;
  if constexpr (on_host) {
#pragma omp simd reduction(+ : sum)
    for (int c = 0; c < n; ++c) sum += a[c] * b[c];
  } else {
    Kokkos::parallel_reduce(
        Kokkos::ThreadVectorRange(team, n), [&](int c, double& part) { part += a[c] * b[c]; }, sum);
  }
  return sum;
}

/// y += a x. A lane always gets the same entries, so successive calls need no barrier.
KOKKOS_INLINE_FUNCTION void team_add(const Team& team, double a, const double* x, double* y,
                                     int n) {
  if constexpr (on_host) {
#pragma omp simd
    for (int c = 0; c < n; ++c) y[c] += a * x[c];
  } else {
    Kokkos::parallel_for(Kokkos::ThreadVectorRange(team, n), [&](int c) { y[c] += a * x[c]; });
  }
}

/// One thread an element, whose vector lanes run along the block's rows.
inline TeamPolicy lane_policy(int elements) { return {elements, 1, on_host ? 1 : lanes}; }

}  // namespace rankine::kernels
