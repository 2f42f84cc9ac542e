#pragma once

#include "physics/law.hpp"
#include "physics/roe.hpp"

namespace rankine::kernels {

/// The Euler equations for u = (ρ, ρv, ρE), with primitive variables (ρ, v, p). When `Unsteady`,
/// the mesh is a space-time mesh whose last coordinate is time.
template <int Space, bool Unsteady = false>
struct Euler {
  static_assert(!Unsteady || Space == 1, "space-time meshes have one space dimension");
  static constexpr int dimension = Space + (Unsteady ? 1 : 0);
  static constexpr int components = Space + 2;

  double gamma = 1.4;

  template <class T>
  KOKKOS_INLINE_FUNCTION void flux(const T* u, const T* n, T* f) const {
    const GasState<Space, T> gas(u, gamma);
    f[0] = dot<Space>(u + 1, n);
    for (int k = 0; k < Space; ++k) f[1 + k] = f[0] * gas.velocity[k] + gas.pressure * n[k];
    f[Space + 1] = f[0] * gas.enthalpy;
    if constexpr (Unsteady) {
      for (int a = 0; a < components; ++a) f[a] += n[Space] * u[a];
    }
  }

  template <class T>
  KOKKOS_INLINE_FUNCTION void dissipation(const T* left, const T* right, const T* n, T* d) const {
    using std::sqrt;
    const T area = sqrt(dot<dimension>(n, n));
    T direction[Space];
    if constexpr (Unsteady) {
      direction[0] = 1.0;
      roe_dissipation<Space>(left, right, direction, n[0], n[1], area, gamma, d);
    } else {
      for (int k = 0; k < Space; ++k) direction[k] = n[k] / area;
      roe_dissipation<Space>(left, right, direction, area, T(0.0), area, gamma, d);
    }
  }

  template <class T>
  KOKKOS_INLINE_FUNCTION void boundary_flux(BoundaryKind kind, const T* u, const T* data,
                                            const T* n, T* f) const {
    if (kind != BoundaryKind::slip_wall) return open_boundary_flux(*this, kind, u, data, n, f);
    // Against the mirror image, no mass or energy crosses the wall.
    T mirror[components];
    const T reflection = 2.0 * dot<Space>(u + 1, n) / dot<Space>(n, n);
    for (int a = 0; a < components; ++a) mirror[a] = u[a];
    for (int k = 0; k < Space; ++k) mirror[1 + k] -= reflection * n[k];
    upwind_flux(*this, u, mirror, n, f);
  }

  KOKKOS_INLINE_FUNCTION bool admissible(const double* u) const {
    return u[0] > 0 && GasState<Space, double>(u, gamma).pressure > 0;
  }

  KOKKOS_INLINE_FUNCTION void to_primitive(const double* u, double* w) const {
    const GasState<Space, double> gas(u, gamma);
    w[0] = gas.density;
    for (int k = 0; k < Space; ++k) w[1 + k] = gas.velocity[k];
    w[Space + 1] = gas.pressure;
  }

  template <class T>
  KOKKOS_INLINE_FUNCTION void from_primitive(const T* w, T* u) const {
    u[0] = w[0];
    for (int k = 0; k < Space; ++k) u[1 + k] = w[0] * w[1 + k];
    u[Space + 1] = w[Space + 1] / (gamma - 1) + 0.5 * dot<Space>(u + 1, w + 1);
  }

  KOKKOS_INLINE_FUNCTION double wave_speed(const double* u) const {
    const GasState<Space, double> gas(u, gamma);
    return std::sqrt(dot<Space>(gas.velocity, gas.velocity)) + gas.sound_speed(gamma);
  }
};

}  // namespace rankine::kernels
