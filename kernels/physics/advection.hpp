#pragma once

#include "physics/law.hpp"

namespace rankine::kernels {

/// Steady linear advection, div(velocity u) = 0, with a constant velocity.
template <int Dimension>
struct Advection : ScalarLaw {
  static constexpr int dimension = Dimension;

  double velocity[Dimension] = {};

  template <class T>
  KOKKOS_INLINE_FUNCTION T rate(const T* n) const {
    T sum = velocity[0] * n[0];
    for (int k = 1; k < Dimension; ++k) sum += velocity[k] * n[k];
    return sum;
  }

  template <class T>
  KOKKOS_INLINE_FUNCTION void flux(const T* u, const T* n, T* f) const {
    f[0] = rate(n) * u[0];
  }

  template <class T>
  KOKKOS_INLINE_FUNCTION void dissipation(const T* left, const T* right, const T* n, T* d) const {
    using std::sqrt;
    const T scale = wave_speed(nullptr) * sqrt(dot<Dimension>(n, n));
    d[0] = smooth_abs(rate(n), scale) * (right[0] - left[0]);
  }

  template <class T>
  KOKKOS_INLINE_FUNCTION void boundary_flux(BoundaryKind kind, const T* u, const T* data,
                                            const T* n, T* f) const {
    open_boundary_flux(*this, kind, u, data, n, f);
  }

  KOKKOS_INLINE_FUNCTION double wave_speed(const double* /*u*/) const {
    return std::sqrt(dot<Dimension>(velocity, velocity));
  }
};

}  // namespace rankine::kernels
