// The fluxes at one quadrature point, as functions of a few local variables. The residual runs
// them on doubles or packs, and the Jacobian on dual numbers.
#pragma once

#include "element/geometry.hpp"
#include "physics/formula.hpp"
#include "physics/law.hpp"

namespace rankine::kernels {

template <class Law, class = void>
inline constexpr bool takes_packs = false;
template <class Law>
inline constexpr bool takes_packs<Law, std::enable_if_t<Law::takes_packs>> = true;

/// A point inside an element. Its variables are [u | J].
template <class Law>
struct VolumePoint {
  static constexpr int D = Law::dimension, M = Law::components;
  static constexpr int variables = M + D * D;

  /// f(axis, component): the flux through the reference coordinate surfaces.
  template <class T>
  KOKKOS_INLINE_FUNCTION static void flux(const Law& law, const T* v, T* f) {
    for (int r = 0; r < D; ++r) {
      T n[D];
      adjugate_row<D>(v + M, r, n);
      law.flux(v, n, f + r * M);
    }
  }
};

/// A point on a face. Its variables are [inside u | tangents | other], where `other` is the
/// neighbour's u on an interior face and the position on the boundary. Its fluxes are
/// [the constraint's | the objective's].
template <class Law>
struct FacePoint {
  static constexpr int D = Law::dimension, M = Law::components;
  static constexpr int tangents = M, other = M + (D - 1) * D;
  static constexpr int variables = other + (M > D ? M : D);

  /// Upwind and then central: an upwind flux would hide a misplaced shock from the objective.
  template <class T>
  KOKKOS_INLINE_FUNCTION static void interior_flux(const Law& law, int face, const T* v, T* f) {
    T n[D];
    face_normal<D>(v + tangents, face, n);
    central_flux(law, v, v + other, n, f + M);
    law.dissipation(v, v + other, n, f);
    for (int a = 0; a < M; ++a) f[a] = f[M + a] - 0.5 * f[a];
  }

  template <class T>
  KOKKOS_INLINE_FUNCTION static void boundary_flux(const Law& law, const Conditions& conditions,
                                                   int face, int condition, const T* v, T* f) {
    T n[D], data[M];
    face_normal<D>(v + tangents, face, n);
    for (int a = 0; a < M; ++a)
      data[a] = evaluate_formula(conditions.data, condition * M + a, v + other);
    law.boundary_flux(conditions.kind(condition), v, data, n, f);
    for (int a = 0; a < M; ++a) f[M + a] = f[a];
  }
};

}  // namespace rankine::kernels
