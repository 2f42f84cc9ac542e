#pragma once

#include "element/point_fluxes.hpp"

namespace rankine::kernels {

/// The DG residual ∮ ψ F̂·n − ∫ ∇ψ·F of each element: with test modes of degree p in the
/// constraint, and of degree p + 1 in the objective.
template <class Law>
struct ResidualKernel {
  static constexpr int D = Law::dimension, M = Law::components;

  Law law;
  Elements elements;
  Vector z;
  Residuals out;
  int level = 0;

  KOKKOS_INLINE_FUNCTION static int scratch_size(const Shape& shape) {
    return shape.columns() + (shape.points * D + shape.faces() * shape.face_points * 2) * M;
  }

  KOKKOS_INLINE_FUNCTION void operator()(const Team& team) const {
    const Shape& shape = elements.shape;
    const int e = team.league_rank();
    double* local = team_scratch(team, level, scratch_size(shape));
    double* volume = local + shape.columns();         // (point, axis, component)
    double* surface = volume + shape.points * D * M;  // (face, point, upwind or central, component)
    gather(team, elements, z, local);

    Kokkos::parallel_for(Kokkos::TeamThreadRange(team, shape.points), [&](int q) {
      double v[VolumePoint<Law>::variables];
      VolumePoint<Law>::interpolate(elements, local, q, v);
      VolumePoint<Law>::flux(law, v, volume + q * D * M);
    });
    const int face_points = shape.faces() * shape.face_points;
    Kokkos::parallel_for(Kokkos::TeamThreadRange(team, face_points), [&](int k) {
      const int face = k / shape.face_points, condition = elements.condition(e, face);
      double v[FacePoint<Law>::variables];
      FacePoint<Law>::interpolate(elements, local, face, condition, k % shape.face_points, v);
      FacePoint<Law>::flux(law, elements.conditions, face, condition, v, surface + k * 2 * M);
    });
    team.team_barrier();

    Kokkos::parallel_for(Kokkos::TeamThreadRange(team, shape.test_modes),
                         [&](int i) { test(e, i, local, volume, surface); });
  }

  KOKKOS_INLINE_FUNCTION void test(int e, int i, const double* local, const double* volume,
                                   const double* surface) const {
    const Shape& shape = elements.shape;
    double inside[M] = {}, around[2 * M] = {};
    const double* gradient = &elements.tables.test_gradient(i, 0, 0);
    accumulate<M>(
        shape.points * D, [&](int s) { return gradient[s]; }, volume, inside);
    for (int face = 0; face < shape.faces(); ++face) {
      const double* mode = &elements.tables.face_test(face, i, 0);
      accumulate<2 * M>(
          shape.face_points, [&](int q) { return mode[q]; },
          surface + face * shape.face_points * 2 * M, around);
    }
    if (i > 0 && i < shape.solution_nodes && elements.damping(e) > 0) {
      accumulate<M>(
          shape.solution_nodes,
          [&](int j) { return elements.damping(e) * elements.tables.mass(i, j); }, local, around);
    }
    for (int a = 0; a < M; ++a) {
      if (i < shape.solution_nodes) {
        out.constraint(e * shape.constraint_rows() + i * M + a) = around[a] - inside[a];
      }
      if (!shape.enriched()) continue;
      out.objective(e * shape.objective_rows() + i * M + a) =
          elements.residual_weight(e) * (around[M + a] - inside[a]);
    }
  }
};

template <class Law>
void residual(const Law& law, const Elements& elements, const Vector& z, const Residuals& out) {
  const ElementLaunch launch(elements.size(), ResidualKernel<Law>::scratch_size(elements.shape));
  Kokkos::parallel_for("rankine::element::residual", launch.policy,
                       ResidualKernel<Law>{law, elements, z, out, launch.level});
}

}  // namespace rankine::kernels
