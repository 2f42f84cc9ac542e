// What a conservation law div F(u) = 0 gives the element kernels. A law is a small copyable struct:
//
//   static constexpr int dimension, components;
//   flux(u, n, f)                      f = F(u)·n, for n of any length
//   dissipation(left, right, n, d)     the numerical flux is (F(left)·n + F(right)·n − d) / 2
//   boundary_flux(kind, u, data, n, f) data holds the condition's values, in primitive variables
//   admissible(u)                      true on a convex set of states
//   to_primitive(u, w), from_primitive(w, u)
//   wave_speed(u)                      the largest characteristic speed
//
// A law may also have physical(u), a stricter test that solutions must pass, and a member
// `added_dissipation`. The solver lowers that from 2 in the start-up, through 1 at degree 0, to 0
// in the last stage; it is 3 where waves stay captured. With `static constexpr bool takes_packs =
// true`, flux and dissipation also run on vectors of points, and must then branch only through
// choose(). A gas declares its `layout`, of gas_layout.hpp.
//
// The first three are templates on the scalar type, so that their derivatives are exact.
#pragma once

#include "physics/boundary_kind.hpp"
#include "physics/scalar.hpp"

namespace rankine::kernels {

/// The mean of the two sides' fluxes.
template <class Law, class T>
KOKKOS_INLINE_FUNCTION void central_flux(const Law& law, const T* left, const T* right, const T* n,
                                         T* f) {
  T other[Law::components];
  law.flux(left, n, f);
  law.flux(right, n, other);
  for (int a = 0; a < Law::components; ++a) f[a] = 0.5 * (f[a] + other[a]);
}

/// The law's upwind flux from `left` to `right`.
template <class Law, class T>
KOKKOS_INLINE_FUNCTION void upwind_flux(const Law& law, const T* left, const T* right, const T* n,
                                        T* f) {
  T dissipation[Law::components];
  central_flux(law, left, right, n, f);
  law.dissipation(left, right, n, dissipation);
  for (int a = 0; a < Law::components; ++a) f[a] -= 0.5 * dissipation[a];
}

/// The conditions that make sense for any law: outflow, inflow and far field.
template <class Law, class T>
KOKKOS_INLINE_FUNCTION void open_boundary_flux(const Law& law, BoundaryKind kind, const T* u,
                                               const T* data, const T* n, T* f) {
  if (kind == BoundaryKind::outflow) return law.flux(u, n, f);
  T outside[Law::components];
  law.from_primitive(data, outside);
  if (kind == BoundaryKind::inflow) return law.flux(outside, n, f);
  upwind_flux(law, u, outside, n, f);
}

/// The members that every law of one unknown shares.
struct ScalarLaw {
  static constexpr int components = 1;

  KOKKOS_INLINE_FUNCTION static bool admissible(const double* u) { return u[0] == u[0]; }  // NOLINT
  KOKKOS_INLINE_FUNCTION static void to_primitive(const double* u, double* w) { w[0] = u[0]; }

  template <class T>
  KOKKOS_INLINE_FUNCTION static void from_primitive(const T* w, T* u) {
    u[0] = w[0];
  }
};

}  // namespace rankine::kernels
