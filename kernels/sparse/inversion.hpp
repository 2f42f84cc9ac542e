// The inverse of a small dense matrix, by one work group.
#pragma once

#include <cmath>

#include "work_group.hpp"

namespace rankine::kernels {

/// Gauss-Jordan elimination with partial pivoting. `work` has 3 n doubles, and n is a multiple
/// of 4. Waits for the group before and after. Returns false if the matrix is singular.
KOKKOS_INLINE_FUNCTION bool invert(const WorkGroup& group, int n, double* a, double* work) {
  bool regular = true;
  double *pivot_row = work, *factors = pivot_row + n, *swaps = factors + n;
  for (int c = 0; c < n; ++c) {
    group.wait();
    int best = c;
    double largest = 0;
    for (int row = c; row < n; ++row) {
      const double size = std::fabs(a[row * n + c]);
      best = size > largest ? row : best;
      largest = size > largest ? size : largest;
    }
    regular = regular && largest > 0 && largest < HUGE_VAL;
    const double scale = 1 / a[best * n + c];
    group.each(1, n, [=](int, int k) { pivot_row[k] = scale * (k == c ? 1 : a[best * n + k]); });
    group.wait();
    group.each(n, [=](int k) { a[best * n + k] = a[c * n + k]; });
    group.wait();
    group.each(n, [=](int row) {
      factors[row] = row == c ? 0 : a[row * n + c];
      a[row * n + c] = 0;
      if (row == c) swaps[c] = best;
    });
    group.wait();
    group.each(n, [=](int k) { a[c * n + k] = pivot_row[k]; });
    group.wait();
    for (int first = 0; first < n; first += 4) {
      group.multiply<4>(
          1, n, [=](int row, int) { return factors[first + row]; }, pivot_row, n, a + first * n, n,
          true, -1);
    }
  }
  group.wait();
  group.each(n, [=](int row) {
    for (int c = n - 1; c >= 0; --c) {
      double &left = a[row * n + c], &right = a[row * n + static_cast<int>(swaps[c])];
      const double held = left;
      left = right;
      right = held;
    }
  });
  group.wait();
  return regular;
}

}  // namespace rankine::kernels
