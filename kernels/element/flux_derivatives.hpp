#pragma once

#include "element/point_fluxes.hpp"
#include "element/points.hpp"
#include "packed_dual.hpp"

namespace rankine::kernels {

#if RANKINE_PACKS
template <class Law, int N>
using FastDual = std::conditional_t<takes_packs<Law>, PackedDual<N>, Dual<N>>;
#else
template <class Law, int N>
using FastDual = Dual<N>;
#endif

/// The derivatives of the fluxes at an element's quadrature points, in scratch memory. Each is a
/// padded matrix of (component, component) or of (component, coordinate).
///
/// The flux through ξ_r = constant changes with the tangent ∂x/∂ξ_s just as that through ξ_s does
/// with ∂x/∂ξ_r, but for the sign. So one matrix serves each pair r < s.
template <int D, int M>
struct FluxDerivatives {
  static constexpr int MM = padded(M * M), MD = padded(M * D), pairs = D * (D - 1) / 2;

  KOKKOS_INLINE_FUNCTION FluxDerivatives(int points, int face_points, Allotment& space)
      : volume_u(space.take(points * D * MM)),
        volume_x(space.take(points * pairs * MD)),
        face_u(space.take(face_points * 4 * MM)),
        face_x(space.take(face_points * 2 * D * MD)) {}
  KOKKOS_INLINE_FUNCTION FluxDerivatives(const Shape& shape, Allotment& space)
      : FluxDerivatives(shape.points, shape.all_face_points(), space) {}

  double* volume_u;  ///< (point, axis)
  double* volume_x;  ///< (point, pair), where the pair r < s has the number r + s − 1.
  double* face_u;    ///< (face × face point, use, inside or outside)
  double* face_x;    ///< (face × face point, use, tangents and then position)

  /// Waits for the group.
  template <class Law>
  KOKKOS_INLINE_FUNCTION void compute(const WorkGroup& group, const Law& law,
                                      const Elements& elements,
                                      const PointVariables<D, M>& at) const {
    const Shape& shape = elements.shape;
    group.each(shape.points, [&](int q) { differentiate_volume(law, at, q); });
    if constexpr (RANKINE_PACKS) {
      group.each(group.tiled() ? shape.all_face_points() : 0, [&](int k) {
        const int face = k / shape.face_points, condition = elements.condition(group.rank(), face);
        if (condition < 0) return differentiate_interior(law, at, face, k);
        differentiate_boundary(law, elements.conditions, at, face, condition, k);
      });
      if (group.tiled()) return;
    }
    compute_faces(group, law, elements, at, 0, shape.all_face_points());
  }

  /// For `count` face points from the `first`, which is stored as number 0. A GPU thread has too
  /// few registers for all the derivatives at a point, and takes one. Waits for the group.
  template <class Law>
  KOKKOS_INLINE_FUNCTION void compute_faces(const WorkGroup& group, const Law& law,
                                            const Elements& elements,
                                            const PointVariables<D, M>& at, int first,
                                            int count) const {
    group.each(count, 2 * M + D * D, [&](int k, int n) {
      const int face = (first + k) / elements.shape.face_points;
      differentiate_in_one(law, elements.conditions, at, face,
                           elements.condition(group.rank(), face), first, k, n);
    });
    group.wait();
  }

  /// Only u needs dual numbers, as the flux is linear in the normal. The point is `first` + q, and
  /// is stored as number q.
  template <class Law>
  RANKINE_FLATTEN void differentiate_volume(const Law& law, const PointVariables<D, M>& at, int q,
                                            int first = 0) const {
    using T = FastDual<Law, M>;
    T u[M], along[D][M];
    double jacobian[D * D], adjugate[D];
    for (int a = 0; a < M; ++a) u[a] = T(M, a, at.volume[a * at.stride + first + q]);
    for (int k = 0; k < D * D; ++k) jacobian[k] = at.volume[(M + k) * at.stride + first + q];
    for (int c = 0; c < D; ++c) {
      T axis[D];
      for (int k = 0; k < D; ++k) axis[k] = k == c ? 1.0 : 0.0;
      law.flux(u, axis, along[c]);
    }
    for (int r = 0; r < D; ++r) {
      adjugate_row<D>(jacobian, r, adjugate);
      for (int a = 0; a < M; ++a) {
        for (int b = 0; b < M; ++b) {
          double sum = 0;
          for (int c = 0; c < D; ++c) sum += adjugate[c] * along[c][a].fastAccessDx(b);
          volume_u[(q * D + r) * MM + a * M + b] = sum;
        }
      }
      for (int k = M * M; k < MM; ++k) volume_u[(q * D + r) * MM + k] = 0;
    }
    if constexpr (D > 1) {
      for (int pair = 0; pair < pairs; ++pair) {
        double* to = volume_x + (q * pairs + pair) * MD;
        for (int k = 0; k < M * D; ++k) {
          const int a = k / D, c = k % D;
          if constexpr (D == 2) {
            to[k] = c == 0 ? -along[1][a].val() : along[0][a].val();
          } else {
            // The cross product of the third tangent and the flux.
            const int i = (c + 1) % 3, j = (c + 2) % 3;
            const double* third = jacobian + 2 - pair;
            to[k] = (pair == 1 ? -1 : 1) *
                    (third[i * D] * along[j][a].val() - third[j * D] * along[i][a].val());
          }
        }
        for (int k = M * D; k < MD; ++k) to[k] = 0;
      }
    }
  }

  template <class Law>
  RANKINE_FLATTEN void differentiate_interior(const Law& law, const PointVariables<D, M>& at,
                                              int face, int k) const {
    constexpr int N = FacePoint<Law>::other + M;
    FastDual<Law, N> v[N], f[2 * M];
    RANKINE_UNROLL
    for (int n = 0; n < N; ++n) v[n] = FastDual<Law, N>(N, n, at.face_row(n, true)[k]);
    FacePoint<Law>::interior_flux(law, face, v, f);
    store_face<true>(k, f);
  }

  template <class Law>
  RANKINE_APART void differentiate_boundary(const Law& law, const Conditions& conditions,
                                            const PointVariables<D, M>& at, int face, int condition,
                                            int k) const {
    constexpr int N = FacePoint<Law>::other + D;
    Dual<N> v[N], f[2 * M];
    for (int n = 0; n < N; ++n) v[n] = Dual<N>(N, n, at.face_row(n, false)[k]);
    FacePoint<Law>::boundary_flux(law, conditions, face, condition, v, f);
    store_face<false>(k, f);
  }

  /// n counts the inside u, the outside u, the tangents and the position.
  template <class Law>
  KOKKOS_INLINE_FUNCTION void differentiate_in_one(const Law& law, const Conditions& conditions,
                                                   const PointVariables<D, M>& at, int face,
                                                   int condition, int first, int k, int n) const {
    using Point = FacePoint<Law>;
    const bool interior = condition < 0;
    const int in_x = n - 2 * M;
    const bool absent = interior ? in_x >= (D - 1) * D : n >= M && in_x < 0;
    const int variable = absent ? -1 : n < M ? n : in_x < 0 ? Point::other + n - M : M + in_x;
    Dual<1> v[Point::variables], f[2 * M];
    for (int j = 0; j < Point::variables; ++j) {
      v[j] = at.face_row(interior && j >= Point::other + M ? 0 : j, interior)[first + k];
      v[j].fastAccessDx(0) = j == variable ? 1 : 0;
    }
    if (interior) {
      Point::interior_flux(law, face, v, f);
    } else {
      Point::boundary_flux(law, conditions, face, condition, v, f);
    }
    for (int j = 0; j < 2 * M; ++j) {
      const int use = k * 2 + j / M, a = j % M;
      (in_x < 0 ? face_u[(use * 2 + n / M) * MM + a * M + n % M]
                : face_x[(use * D + in_x / D) * MD + a * D + in_x % D]) = f[j].fastAccessDx(0);
    }
  }

  template <bool Interior, class T>
  KOKKOS_INLINE_FUNCTION void store_face(int k, const T* f) const {
    constexpr int other = M + (D - 1) * D;
    RANKINE_UNROLL
    for (int use = 0; use < 2; ++use) {
      double *in_u = face_u + (k * 2 + use) * 2 * MM, *in_x = face_x + (k * 2 + use) * D * MD;
      if (!Interior || MM > M * M || MD > M * D) {
        for (int n = 0; n < 2 * MM; ++n) in_u[n] = 0;
        for (int n = 0; n < D * MD; ++n) in_x[n] = 0;
      }
      RANKINE_UNROLL
      for (int a = 0; a < M; ++a) {
        const T& flux = f[use * M + a];
        RANKINE_UNROLL
        for (int b = 0; b < M; ++b) in_u[a * M + b] = flux.fastAccessDx(b);
        RANKINE_UNROLL
        for (int b = 0; b < (Interior ? M : 0); ++b)
          in_u[MM + a * M + b] = flux.fastAccessDx(other + b);
        RANKINE_UNROLL
        for (int s = 0; s < (Interior ? D - 1 : D); ++s) {
          RANKINE_UNROLL
          for (int c = 0; c < D; ++c) in_x[s * MD + a * D + c] = flux.fastAccessDx(M + s * D + c);
        }
      }
    }
  }
};

}  // namespace rankine::kernels
