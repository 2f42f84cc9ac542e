// An element's variables and fluxes at its quadrature points, in scratch memory with the points
// innermost; and the two products with the tables that lead to them and from them.
#pragma once

#include "element/geometry.hpp"
#include "element/penalty.hpp"
#include "work_group.hpp"

namespace rankine::kernels {

/// Copies element e's local columns of a vector in two parts, either of which may be null for
/// zero. Waits for the group.
KOKKOS_INLINE_FUNCTION void gather(const WorkGroup& group, const Elements& elements, int e,
                                   const double* solution, const double* nodes, double* local) {
  const int* column = &elements.column(e, 0);
  const int first = elements.shape.geometry_column(), offset = elements.first_node;
  group.each(first, [=](int c) { local[c] = solution == nullptr ? 0 : solution[column[c]]; });
  group.each(elements.shape.columns() - first, [=](int c) {
    local[first + c] = nodes == nullptr ? 0 : nodes[column[first + c] - offset];
  });
  group.wait();
}

/// Hands out consecutive padded arrays. With no memory, it only counts.
struct Allotment {
  double* memory = nullptr;
  int used = 0;

  KOKKOS_INLINE_FUNCTION double* take(int doubles) {
    const int first = used;
    used += padded(doubles);
    return memory == nullptr ? nullptr : memory + first;
  }
};

template <int D, int M>
struct PointVariables {
  /// The rows of `face`, after the inside u. Positions are set on the boundary alone.
  static constexpr int tangents = M, outside = M + (D - 1) * D, position = outside + M;

  KOKKOS_INLINE_FUNCTION PointVariables(const Shape& shape, Allotment& space)
      : stride(padded(shape.points)),
        face_stride(padded(shape.all_face_points() + 3)),
        local(space.take(shape.columns())),
        volume(space.take((M + D * D) * stride)),
        face(space.take((position + D) * face_stride)) {}

  int stride, face_stride;
  double* local;   ///< (local column)
  double* volume;  ///< (u and then J, point)
  double* face;    ///< (variable, face × face point)

  /// From the element's columns of z, which is given in its two parts. Waits for the group.
  KOKKOS_INLINE_FUNCTION void interpolate(const WorkGroup& group, const Elements& elements,
                                          const double* solution, const double* nodes) const {
    const Shape& shape = elements.shape;
    const Tables& tables = elements.tables;
    gather(group, elements, group.rank(), solution, nodes, local);
    const double *u = local, *x = local + shape.geometry_column();
    group.multiply<M>(
        shape.solution_nodes, stride, [u](int a, int j) { return u[j * M + a]; },
        tables.solution.data(), stride, volume, stride);
    group.multiply<D>(
        shape.geometry_nodes, D * stride, [x](int c, int j) { return x[j * D + c]; },
        tables.geometry_gradient.data(), D * stride, volume + M * stride, D * stride);
    for (int f = 0; f <= D; ++f) interpolate_face(group, elements, f);
    group.wait();
    if (!group.tiled()) return;
    // The last pack must hold states that the law can work on.
    for (int k = shape.all_face_points(); k < padded(shape.all_face_points()); ++k) {
      for (int v = 0; v < position; ++v) face[v * face_stride + k] = face[v * face_stride];
    }
  }

  KOKKOS_INLINE_FUNCTION void interpolate_face(const WorkGroup& group, const Elements& elements,
                                               int f) const {
    const Shape& shape = elements.shape;
    const Tables& tables = elements.tables;
    const int points = shape.face_points, width = padded(points);
    const int *own = &tables.face_solution_node(f, 0), *node = &tables.face_geometry_node(f, 0);
    const double *u = local, *other = local + shape.neighbour_column(f),
                 *x = local + shape.geometry_column();
    double* to = face + f * points;
    group.multiply<M>(
        shape.face_solution_nodes, points, [=](int a, int j) { return u[own[j] * M + a]; },
        tables.face_solution.data(), width, to, face_stride);
    group.multiply<M>(
        shape.face_solution_nodes, points, [=](int a, int j) { return other[j * M + a]; },
        tables.face_solution.data(), width, to + outside * face_stride, face_stride);
    for (int s = 0; s < (elements.condition(group.rank(), f) < 0 ? D - 1 : D); ++s) {
      group.multiply<D>(
          shape.face_geometry_nodes, points, [=](int c, int j) { return x[node[j] * D + c]; },
          &tables.face_geometry(0, s, 0), D * width,
          to + (s < D - 1 ? tangents + s * D : position) * face_stride, face_stride);
    }
  }

  /// The row of variable v of a FacePoint.
  KOKKOS_INLINE_FUNCTION double* face_row(int v, bool interior) const {
    return face + (v < outside || interior ? v : position + (v - outside) % D) * face_stride;
  }
};

/// "Use" is 0 for the constraint and 1 for the objective.
template <int D, int M>
struct PointFluxes {
  KOKKOS_INLINE_FUNCTION PointFluxes(const Shape& shape, Allotment& space)
      : stride(padded(shape.points)),
        face_stride(padded(shape.all_face_points())),
        mode_stride(padded(shape.test_modes)),
        volume(space.take(M * D * stride)),
        surface(space.take(2 * M * face_stride)),
        sums(space.take(3 * M * mode_stride)) {}

  int stride, face_stride, mode_stride;
  double* volume;   ///< (component, axis, point)
  double* surface;  ///< (use, component, face × face point)
  double* sums;     ///< (each use's surface term and then the volume term, component, mode)

  /// Integrates against the test modes, and calls finish(use, row, residual) for each row. `u` is
  /// for the damping and the penalty. Waits for the group before and after.
  template <class Finish>
  KOKKOS_INLINE_FUNCTION void test(const WorkGroup& group, const Elements& elements,
                                   const double* u, const Finish& finish) const {
    const Shape& shape = elements.shape;
    const Tables& tables = elements.tables;
    const int table_stride = tables.face_test.extent_int(1);
    group.wait();
    for (int r = 0; r < D; ++r) {
      group.multiply<M>(
          shape.points, mode_stride,
          [from = volume + r * stride, step = D * stride](int a, int q) {
            return from[a * step + q];
          },
          &tables.test_gradient(r, 0, 0), table_stride, sums + 2 * M * mode_stride, mode_stride,
          r > 0);
    }
    for (int use = 0; use < 2; ++use) {
      group.multiply<M>(
          shape.all_face_points(), mode_stride,
          [from = surface + use * M * face_stride, step = face_stride](int a, int k) {
            return from[a * step + k];
          },
          tables.face_test.data(), table_stride, sums + use * M * mode_stride, mode_stride);
    }
    group.wait();
    const auto residual = [from = sums, step = mode_stride](int use, int i, int a) {
      return from[(use * M + a) * step + i] - from[(2 * M + a) * step + i];
    };
    const double damping = elements.damping(group.rank()),
                 weight = elements.residual_weight(group.rank());
    const int nodes = shape.solution_nodes;
    if (damping > 0) {
      group.each(nodes - 1, M, [&](int i, int a) {
        for (int j = 0; j < nodes; ++j)
          sums[a * mode_stride + i + 1] += damping * tables.mass(i + 1, j) * u[j * M + a];
      });
      group.wait();
    }
    for (int i = 0; i < nodes; ++i) {
      visit_penalty(group, elements, i, [&](int a, int inside, int outside, double coefficient) {
        sums[a * mode_stride + i] += coefficient * (u[inside] - u[outside]);
      });
    }
    group.each(nodes, M, [=](int i, int a) { finish(0, i * M + a, residual(0, i, a)); });
    group.each(shape.enriched() ? shape.test_modes : 0, M,
               [=](int i, int a) { finish(1, i * M + a, weight * residual(1, i, a)); });
    group.wait();
  }
};

/// The scratch memory that a list of such structs takes.
template <class... Parts>
int scratch_size(const Shape& shape) {
  Allotment space;
  (static_cast<void>(Parts(shape, space)), ...);
  return space.used;
}

}  // namespace rankine::kernels
