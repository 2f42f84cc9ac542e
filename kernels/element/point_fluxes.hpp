// The fluxes at one quadrature point, as functions of a few local variables. The residual runs
// them on doubles and the Jacobian on dual numbers.
#pragma once

#include "element/geometry.hpp"
#include "physics/formula.hpp"
#include "physics/law.hpp"

namespace rankine::kernels {

/// A point inside an element. Its variables are [u | J].
template <class Law>
struct VolumePoint {
  static constexpr int D = Law::dimension, M = Law::components;
  static constexpr int variables = M + D * D;

  KOKKOS_INLINE_FUNCTION static void interpolate(const Elements& elements, const double* local,
                                                 int q, double* v) {
    const Shape& shape = elements.shape;
    const double* basis = &elements.tables.solution(q, 0);
    for (int a = 0; a < M; ++a) v[a] = 0;
    accumulate<M>(
        shape.solution_nodes, [&](int j) { return basis[j]; }, local, v);
    map_jacobian<D>(local + shape.geometry_column(), &elements.tables.geometry_gradient(q, 0, 0),
                    shape.geometry_nodes, v + M);
  }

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
/// neighbour's u on an interior face and the position on the boundary.
template <class Law>
struct FacePoint {
  static constexpr int D = Law::dimension, M = Law::components;
  static constexpr int tangents = M, other = M + (D - 1) * D;
  static constexpr int variables = other + (M > D ? M : D);

  KOKKOS_INLINE_FUNCTION static void interpolate(const Elements& elements, const double* local,
                                                 int face, int condition, int q, double* v) {
    const Shape& shape = elements.shape;
    const Tables& tables = elements.tables;
    for (int k = 0; k < variables; ++k) v[k] = 0;
    for (int j = 0; j < shape.face_solution_nodes; ++j) {
      const double basis = tables.face_solution(q, j);
      const double* inside = local + tables.face_solution_node(face, j) * M;
      const double* outside = local + shape.neighbour_column(face) + j * M;
      for (int a = 0; a < M; ++a) v[a] += basis * inside[a];
      if (condition >= 0) continue;
      for (int a = 0; a < M; ++a) v[other + a] += basis * outside[a];
    }
    // The position follows the tangents, both in the table and among the variables.
    const int vectors = condition < 0 ? D - 1 : D;
    for (int j = 0; j < shape.face_geometry_nodes; ++j) {
      const double* x = local + shape.geometry_column() + tables.face_geometry_node(face, j) * D;
      for (int s = 0; s < vectors; ++s) {
        for (int c = 0; c < D; ++c) v[tangents + s * D + c] += tables.face_geometry(q, j, s) * x[c];
      }
    }
  }

  /// f = [the constraint's flux | the objective's flux]. On an interior face the first is upwind
  /// and the second central: an upwind flux would hide a misplaced shock from the objective.
  template <class T>
  KOKKOS_INLINE_FUNCTION static void flux(const Law& law, const Conditions& conditions, int face,
                                          int condition, const T* v, T* f) {
    T n[D];
    face_normal<D>(v + tangents, face, n);
    if (condition < 0) {
      central_flux(law, v, v + other, n, f + M);
      law.dissipation(v, v + other, n, f);
      for (int a = 0; a < M; ++a) f[a] = f[M + a] - 0.5 * f[a];
      return;
    }
    T data[M];
    for (int a = 0; a < M; ++a)
      data[a] = evaluate_formula(conditions.data, condition * M + a, v + other);
    law.boundary_flux(conditions.kind(condition), v, data, n, f);
    for (int a = 0; a < M; ++a) f[M + a] = f[a];
  }
};

}  // namespace rankine::kernels
