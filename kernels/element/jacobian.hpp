#pragma once

#include "element/point_fluxes.hpp"

namespace rankine::kernels {

/// The exact derivatives of ResidualKernel's rows in the solution and in the nodes. Fluxes are
/// differentiated at each quadrature point; a thread then sums one (test mode, node) sub-block.
template <class Law>
struct JacobianKernel {
  static constexpr int D = Law::dimension, M = Law::components;
  static constexpr int MM = M * M, MD = M * D;

  Law law;
  Elements elements;
  Vector z;
  Blocks out;
  int level = 0;

  /// The flux derivatives at the quadrature points. "Use" is constraint or objective.
  struct Derivatives {
    double* volume_u;   ///< (point, axis; component, component)
    double* volume_x;   ///< (point, axis, axis of J; component, coordinate)
    double* inside_u;   ///< (face, point; use, component, component)
    double* outside_u;  ///< (face, point; use, component, component)
    double* face_x;     ///< (face, point, tangents then position; use, component, coordinate)
  };

  KOKKOS_INLINE_FUNCTION static int scratch_size(const Shape& shape) {
    return shape.columns() + shape.points * D * (MM + D * MD) +
           shape.faces() * shape.face_points * 2 * (2 * MM + D * MD);
  }

  KOKKOS_INLINE_FUNCTION void operator()(const Team& team) const {
    const Shape& shape = elements.shape;
    const int e = team.league_rank(), face_points = shape.faces() * shape.face_points;
    double* local = team_scratch(team, level, scratch_size(shape));
    Derivatives d{};
    d.volume_u = local + shape.columns();
    d.volume_x = d.volume_u + shape.points * D * MM;
    d.inside_u = d.volume_x + shape.points * D * D * MD;
    d.outside_u = d.inside_u + face_points * 2 * MM;
    d.face_x = d.outside_u + face_points * 2 * MM;
    gather(team, elements, z, local);

    Kokkos::parallel_for(Kokkos::TeamThreadRange(team, shape.points),
                         [&](int q) { differentiate_volume(local, q, d); });
    Kokkos::parallel_for(Kokkos::TeamThreadRange(team, face_points),
                         [&](int k) { differentiate_face(local, e, k, d); });
    team.team_barrier();

    const int own = shape.solution_nodes, across = shape.faces() * shape.face_solution_nodes;
    const int nodes = own + across + shape.geometry_nodes;
    Kokkos::parallel_for(Kokkos::TeamThreadRange(team, shape.test_modes * nodes), [&](int k) {
      const int i = k / nodes, j = k % nodes;
      if (j < own) {
        own_solution_block(e, i, j, d);
      } else if (j < own + across) {
        neighbour_block(e, i, j - own, d);
      } else {
        geometry_block(e, i, j - own - across, d);
      }
    });
  }

  template <int N>
  KOKKOS_INLINE_FUNCTION static void seed(const double* values, Dual<N>* duals) {
    for (int k = 0; k < N; ++k) duals[k] = Dual<N>(N, k, values[k]);
  }

  KOKKOS_INLINE_FUNCTION void differentiate_volume(const double* local, int q,
                                                   const Derivatives& d) const {
    constexpr int N = VolumePoint<Law>::variables;
    double values[N];
    Dual<N> v[N], f[D * M];
    VolumePoint<Law>::interpolate(elements, local, q, values);
    seed<N>(values, v);
    VolumePoint<Law>::flux(law, v, f);
    for (int r = 0; r < D; ++r) {
      for (int a = 0; a < M; ++a) {
        const Dual<N>& flux = f[r * M + a];
        for (int b = 0; b < M; ++b) d.volume_u[(q * D + r) * MM + a * M + b] = flux.fastAccessDx(b);
        for (int s = 0; s < D; ++s) {
          double* to = d.volume_x + ((q * D + r) * D + s) * MD + a * D;
          for (int c = 0; c < D; ++c) to[c] = flux.fastAccessDx(M + c * D + s);
        }
      }
    }
  }

  KOKKOS_INLINE_FUNCTION void differentiate_face(const double* local, int e, int k,
                                                 const Derivatives& d) const {
    using Point = FacePoint<Law>;
    constexpr int N = Point::variables;
    const int points = elements.shape.face_points;
    const int face = k / points, condition = elements.condition(e, face);
    double values[N];
    Dual<N> v[N], f[2 * M];
    Point::interpolate(elements, local, face, condition, k % points, values);
    seed<N>(values, v);
    Point::flux(law, elements.conditions, face, condition, v, f);
    const bool interior = condition < 0;
    for (int a = 0; a < 2 * M; ++a) {
      for (int b = 0; b < M; ++b) {
        d.inside_u[k * 2 * MM + a * M + b] = f[a].fastAccessDx(b);
        d.outside_u[k * 2 * MM + a * M + b] = interior ? f[a].fastAccessDx(Point::other + b) : 0.0;
      }
      for (int s = 0; s < D; ++s) {
        double* to = d.face_x + (k * D + s) * 2 * MD + a * D;
        for (int c = 0; c < D; ++c) {
          to[c] = interior && s == D - 1 ? 0.0 : f[a].fastAccessDx(Point::tangents + s * D + c);
        }
      }
    }
    store_jump(values, face, interior, &out.jump(e, k, 0));
  }

  KOKKOS_INLINE_FUNCTION void store_jump(const double* v, int face, bool interior,
                                         double* w) const {
    double n[D], mean[M];
    face_normal<D>(v + FacePoint<Law>::tangents, face, n);
    for (int a = 0; a < M; ++a) {
      w[a] = interior ? v[FacePoint<Law>::other + a] - v[a] : 0;
      mean[a] = v[a] + w[a] / 2;
    }
    const double rate = law.wave_speed(mean) * std::sqrt(dot<D>(n, n));
    const double scale = std::sqrt(rate / (dot<M>(w, w) + 0.01 * (dot<M>(mean, mean) + 0.1)));
    for (int a = 0; a < M; ++a) w[a] *= scale;
  }

  KOKKOS_INLINE_FUNCTION void add_face_solution_term(int i, int face, int face_node,
                                                     const double* derivative, double* sum) const {
    const Tables& tables = elements.tables;
    const int points = elements.shape.face_points;
    const double* mode = &tables.face_test(face, i, 0);
    accumulate<2 * MM>(
        points, [&](int q) { return mode[q] * tables.face_solution(q, face_node); },
        derivative + face * points * 2 * MM, sum);
  }

  KOKKOS_INLINE_FUNCTION void own_solution_block(int e, int i, int j, const Derivatives& d) const {
    const Shape& shape = elements.shape;
    const Tables& tables = elements.tables;
    double inside[MM] = {}, around[2 * MM] = {};
    const double* gradient = &tables.test_gradient(i, 0, 0);
    for (int q = 0; q < shape.points; ++q) {
      const double basis = tables.solution(q, j);
      accumulate<MM>(
          D, [&](int r) { return gradient[q * D + r] * basis; }, d.volume_u + q * D * MM, inside);
    }
    for (int face = 0; face < shape.faces(); ++face) {
      const int face_node = tables.solution_face_node(face, j);
      if (face_node >= 0) add_face_solution_term(i, face, face_node, d.inside_u, around);
    }
    for (int a = 0; i > 0 && a < M; ++a)
      around[a * M + a] += elements.damping(e) * tables.mass(i, j);
    store<M>(e, i, j * M, inside, around);
  }

  KOKKOS_INLINE_FUNCTION void neighbour_block(int e, int i, int j, const Derivatives& d) const {
    const int nodes = elements.shape.face_solution_nodes;
    double inside[MM] = {}, around[2 * MM] = {};
    add_face_solution_term(i, j / nodes, j % nodes, d.outside_u, around);
    store<M>(e, i, elements.shape.neighbour_column(0) + j * M, inside, around);
  }

  KOKKOS_INLINE_FUNCTION void geometry_block(int e, int i, int j, const Derivatives& d) const {
    const Shape& shape = elements.shape;
    const Tables& tables = elements.tables;
    double inside[MD] = {}, around[2 * MD] = {};
    const double* gradient = &tables.test_gradient(i, 0, 0);
    for (int q = 0; q < shape.points; ++q) {
      const double* basis = &tables.geometry_gradient(q, j, 0);
      accumulate<MD>(
          D * D, [&](int k) { return gradient[q * D + k / D] * basis[k % D]; },
          d.volume_x + q * D * D * MD, inside);
    }
    for (int face = 0; face < shape.faces(); ++face) {
      const int face_node = tables.geometry_face_node(face, j);
      if (face_node < 0) continue;
      const double* mode = &tables.face_test(face, i, 0);
      accumulate<2 * MD>(
          shape.face_points * D,
          [&](int k) { return mode[k / D] * tables.face_geometry(k / D, face_node, k % D); },
          d.face_x + face * shape.face_points * D * 2 * MD, around);
    }
    store<D>(e, i, shape.geometry_column() + j * D, inside, around);
  }

  template <int Width>
  KOKKOS_INLINE_FUNCTION void store(int e, int i, int column, const double* inside,
                                    const double* around) const {
    const double weight = elements.residual_weight(e);
    for (int a = 0; elements.shape.enriched() && a < M; ++a) {
      double* to = &out.objective(e, i * M + a, column);
      for (int b = 0; b < Width; ++b) {
        to[b] = weight * (around[(M + a) * Width + b] - inside[a * Width + b]);
      }
    }
    if (i >= elements.shape.solution_nodes) return;
    for (int a = 0; a < M; ++a) {
      double* to = &out.constraint(e, i * M + a, column);
      for (int b = 0; b < Width; ++b) to[b] = around[a * Width + b] - inside[a * Width + b];
    }
  }
};

template <class Law>
void jacobian(const Law& law, const Elements& elements, const Vector& z, const Blocks& out) {
  const ElementLaunch launch(elements.size(), JacobianKernel<Law>::scratch_size(elements.shape));
  Kokkos::parallel_for("rankine::element::jacobian", launch.policy,
                       JacobianKernel<Law>{law, elements, z, out, launch.level});
}

}  // namespace rankine::kernels
