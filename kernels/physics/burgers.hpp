#pragma once

#include "physics/law.hpp"

namespace rankine::kernels {

/// The steady flux u²/2 in one dimension, with the flux of the exact Riemann solution.
struct Burgers : ScalarLaw {
  static constexpr int dimension = 1;

  template <class T>
  KOKKOS_INLINE_FUNCTION void flux(const T* u, const T* n, T* f) const {
    f[0] = 0.5 * u[0] * u[0] * n[0];
  }

  template <class T>
  KOKKOS_INLINE_FUNCTION void dissipation(const T* left, const T* right, const T* n, T* d) const {
    const bool forward = value_of(n[0]) > 0;
    const T &west = forward ? left[0] : right[0], &east = forward ? right[0] : left[0];
    T on_face = value_of(west) + value_of(east) >= 0 ? west : east;
    if (value_of(west) <= 0 && value_of(east) >= 0) on_face = 0.0;
    d[0] = (0.5 * (west * west + east * east) - on_face * on_face) * n[0];
  }

  template <class T>
  KOKKOS_INLINE_FUNCTION void boundary_flux(BoundaryKind kind, const T* u, const T* data,
                                            const T* n, T* f) const {
    open_boundary_flux(*this, kind, u, data, n, f);
  }

  KOKKOS_INLINE_FUNCTION static double wave_speed(const double* u) {
    return std::sqrt(0.01 + u[0] * u[0]);
  }
};

/// Burgers' equation u_t + (u²/2)_x = 0 on a space-time mesh (x, t).
struct SpaceTimeBurgers : ScalarLaw {
  static constexpr int dimension = 2;

  template <class T>
  KOKKOS_INLINE_FUNCTION void flux(const T* u, const T* n, T* f) const {
    f[0] = (0.5 * u[0] * n[0] + n[1]) * u[0];
  }

  template <class T>
  KOKKOS_INLINE_FUNCTION void dissipation(const T* left, const T* right, const T* n, T* d) const {
    using std::sqrt;
    const T jump = right[0] - left[0];
    const T rate = 0.5 * (left[0] + right[0]) * n[0] + n[1];
    d[0] = entropy_fixed_abs<T>(rate, jump * n[0], sqrt(dot<2>(n, n))) * jump;
  }

  template <class T>
  KOKKOS_INLINE_FUNCTION void boundary_flux(BoundaryKind kind, const T* u, const T* data,
                                            const T* n, T* f) const {
    open_boundary_flux(*this, kind, u, data, n, f);
  }

  KOKKOS_INLINE_FUNCTION static double wave_speed(const double* u) {
    return std::sqrt(1 + u[0] * u[0]);
  }
};

}  // namespace rankine::kernels
