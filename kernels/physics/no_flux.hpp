#pragma once

#include "physics/law.hpp"

namespace rankine::kernels {

/// The law 0 = S(u, x). With the source f(x) − u, its solution is the L² projection of f.
template <int Dimension>
struct NoFlux : ScalarLaw {
  static constexpr int dimension = Dimension;

  template <class T>
  KOKKOS_INLINE_FUNCTION void flux(const T* /*u*/, const T* /*n*/, T* f) const {
    f[0] = 0.0;
  }

  template <class T>
  KOKKOS_INLINE_FUNCTION void dissipation(const T* left, const T* /*right*/, const T* n,
                                          T* d) const {
    flux(left, n, d);
  }

  template <class T>
  KOKKOS_INLINE_FUNCTION void boundary_flux(BoundaryKind /*kind*/, const T* u, const T* /*data*/,
                                            const T* n, T* f) const {
    flux(u, n, f);
  }

  KOKKOS_INLINE_FUNCTION static double wave_speed(const double* /*u*/) { return 0; }
};

}  // namespace rankine::kernels
