#pragma once

#include "element/flux_derivatives.hpp"

namespace rankine::kernels {

/// A Product with the rows of JacobianKernel, from the flux derivatives at the points and with no
/// block. It always adds to `out`.
template <class Law>
struct MatrixFreeKernel {
  static constexpr int D = Law::dimension, M = Law::components;
  using Variables = PointVariables<D, M>;
  using Derivatives = FluxDerivatives<D, M>;
  using Fluxes = PointFluxes<D, M>;
  static constexpr int MM = Derivatives::MM, MD = Derivatives::MD;

  struct Weights {
    KOKKOS_INLINE_FUNCTION Weights(const Shape& shape, Allotment& space)
        : stride(padded(shape.test_modes)), values(space.take(3 * M * stride)) {}

    KOKKOS_INLINE_FUNCTION double& at(int use, int row) const {
      return values[(use * M + row % M) * stride + row / M];
    }

    int stride;
    double* values;  ///< (each use and then less their sum, component, mode)
  };

  Law law;
  Elements elements;
  Vector z;
  Product product;

  KOKKOS_INLINE_FUNCTION void operator()(const WorkGroup& group) const {
    const Shape& shape = elements.shape;
    const int e = group.rank(), constraints = shape.constraint_rows();
    const double weight = elements.residual_weight(e);
    Allotment space{group.scratch()};
    const Variables at(shape, space);
    const Derivatives d(shape, space);
    const Fluxes fluxes(shape, space);
    const Weights weights(shape, space);
    at.interpolate(group, elements, z.data(), z.data() + elements.first_node);
    d.compute(group, law, elements, at);

    group.each(shape.test_modes * M, [&](int row) {
      const bool multiplies = product.multipliers != nullptr && row < constraints;
      weights.at(0, row) = multiplies ? product.multipliers[e * constraints + row] : 0;
      weights.at(1, row) = product.weights != nullptr
                               ? weight * product.weights[e * shape.objective_rows() + row]
                               : 0;
    });
    if (product.nodes != nullptr || product.solution != nullptr) {
      at.interpolate(group, elements, product.solution, product.nodes);
      group.each(shape.points, [&](int q) { at_volume_point<false>(at, d, fluxes, q); });
      group.each(shape.all_face_points(),
                 [&](int k) { at_face_point<false>(e, at, d, fluxes, k); });
      fluxes.test(group, elements, at.local, [&](int use, int row, double value) {
        if (use == 0 && product.rows != nullptr) product.rows[e * constraints + row] = value;
        if (use == 1 && product.hessian) weights.at(1, row) += weight * value;
      });
    }
    if (product.out == nullptr) return;
    spread_over_points(group, weights, fluxes);
    group.each(shape.points, [&](int q) { at_volume_point<true>(at, d, fluxes, q); });
    group.each(shape.all_face_points(), [&](int k) { at_face_point<true>(e, at, d, fluxes, k); });
    group.wait();
    add_to_columns(group, at, weights, product.out + long{e} * shape.columns());
  }

  /// Forward, flux += slope × variable. Transposed, variable += slope × flux.
  template <bool Transposed>
  KOKKOS_INLINE_FUNCTION static void link(double slope, double& variable, double& flux) {
    if constexpr (Transposed) {
      variable += slope * flux;
    } else {
      flux += slope * variable;
    }
  }

  template <bool Transposed>
  RANKINE_FLATTEN static void at_volume_point(const Variables& at, const Derivatives& d,
                                              const Fluxes& fluxes, int q) {
    double v[M + D * D], f[M * D];
    for (int k = 0; k < M + D * D; ++k) v[k] = Transposed ? 0 : at.volume[k * at.stride + q];
    for (int k = 0; k < M * D; ++k) f[k] = Transposed ? fluxes.volume[k * fluxes.stride + q] : 0;
    for (int k = 0; k < M * D; ++k) {
      const int a = k / D, r = k % D;
      for (int b = 0; b < M; ++b)
        link<Transposed>(d.volume_u[(q * D + r) * MM + a * M + b], v[b], f[k]);
      for (int n = 0; n < D * D; ++n) {
        const int c = n / D, s = n % D;
        if (s == r) continue;
        const double slope = d.volume_x[(q * Derivatives::pairs + r + s - 1) * MD + a * D + c];
        link<Transposed>(r < s ? slope : -slope, v[M + n], f[k]);
      }
    }
    for (int k = 0; Transposed && k < M + D * D; ++k) at.volume[k * at.stride + q] = v[k];
    for (int k = 0; !Transposed && k < M * D; ++k) fluxes.volume[k * fluxes.stride + q] = f[k];
  }

  template <bool Transposed>
  RANKINE_FLATTEN void at_face_point(int e, const Variables& at, const Derivatives& d,
                                     const Fluxes& fluxes, int k) const {
    constexpr int count = Variables::position + D;
    const bool interior = elements.condition(e, k / elements.shape.face_points) < 0;
    double v[count], f[2 * M];
    for (int n = 0; n < count; ++n)
      v[n] = Transposed || (interior && n >= Variables::position) ? 0
                                                                  : at.face[n * at.face_stride + k];
    for (int n = 0; n < 2 * M; ++n) {
      const int use = n / M, a = n % M;
      const double* in_u = d.face_u + (k * 2 + use) * 2 * MM + a * M;
      const double* in_x = d.face_x + (k * 2 + use) * D * MD + a * D;
      f[n] = Transposed ? fluxes.surface[n * fluxes.face_stride + k] : 0;
      for (int b = 0; b < M; ++b) {
        link<Transposed>(in_u[b], v[b], f[n]);
        link<Transposed>(in_u[MM + b], v[Variables::outside + b], f[n]);
      }
      for (int t = 0; t < (D - 1) * D; ++t)
        link<Transposed>(in_x[t / D * MD + t % D], v[Variables::tangents + t], f[n]);
      for (int c = 0; !interior && c < D; ++c)
        link<Transposed>(in_x[(D - 1) * MD + c], v[Variables::position + c], f[n]);
      if (!Transposed) fluxes.surface[n * fluxes.face_stride + k] = f[n];
    }
    for (int n = 0; Transposed && n < count; ++n) at.face[n * at.face_stride + k] = v[n];
  }

  /// The transpose of PointFluxes::test. Waits for the group before and after.
  KOKKOS_INLINE_FUNCTION void spread_over_points(const WorkGroup& group, const Weights& weights,
                                                 const Fluxes& fluxes) const {
    const Shape& shape = elements.shape;
    const Tables& tables = elements.tables;
    const int modes = shape.test_modes, table_stride = tables.face_test.extent_int(1);
    group.wait();
    group.each(modes * M,
               [&](int row) { weights.at(2, row) = -weights.at(0, row) - weights.at(1, row); });
    group.wait();
    for (int k = 0; k < M * D; ++k) {
      group.dot_rows(shape.points, modes, &tables.test_gradient(k % D, 0, 0), table_stride,
                     &weights.at(2, k / D),
                     [&](int q, double sum) { fluxes.volume[k * fluxes.stride + q] = sum; });
    }
    for (int n = 0; n < 2 * M; ++n) {
      group.dot_rows(shape.all_face_points(), modes, tables.face_test.data(), table_stride,
                     &weights.at(n / M, n % M),
                     [&](int k, double sum) { fluxes.surface[n * fluxes.face_stride + k] = sum; });
    }
    group.wait();
  }

  /// The transpose of PointVariables::interpolate, the damping and the penalty.
  KOKKOS_INLINE_FUNCTION void add_to_columns(const WorkGroup& group, const Variables& at,
                                             const Weights& weights, double* out) const {
    const Shape& shape = elements.shape;
    const Tables& tables = elements.tables;
    const int points = shape.face_points, width = padded(points);
    double* x = out + shape.geometry_column();
    for (int a = 0; a < M; ++a) {
      group.dot_rows(shape.solution_nodes, shape.points, tables.solution.data(), at.stride,
                     at.volume + a * at.stride, [&](int j, double sum) {
                       const double damping = elements.damping(group.rank());
                       for (int i = 1; damping > 0 && i < shape.solution_nodes; ++i)
                         sum += damping * tables.mass(i, j) * weights.at(0, i * M + a);
                       out[j * M + a] += sum;
                     });
    }
    for (int n = 0; n < D * D; ++n) {
      group.dot_rows(shape.geometry_nodes, shape.points, &tables.geometry_gradient(0, n % D, 0),
                     D * at.stride, at.volume + (M + n) * at.stride,
                     [&](int j, double sum) { x[j * D + n / D] += sum; });
    }
    for (int face = 0; face <= D; ++face) {
      group.wait();
      const double* from = at.face + face * points;
      for (int n = 0; n < 2 * M; ++n) {
        group.dot_rows(shape.face_solution_nodes, points, tables.face_solution.data(), width,
                       from + (n < M ? n : Variables::outside + n - M) * at.face_stride,
                       [&](int j, double sum) {
                         out[(n < M ? tables.face_solution_node(face, j) * M
                                    : shape.neighbour_column(face) + j * M) +
                             n % M] += sum;
                       });
      }
      for (int n = 0; n < D * D; ++n) {
        const int row = n / D < D - 1 ? Variables::tangents + n : Variables::position + n % D;
        group.dot_rows(shape.face_geometry_nodes, points, &tables.face_geometry(0, n / D, 0),
                       D * width, from + row * at.face_stride, [&](int j, double sum) {
                         x[tables.face_geometry_node(face, j) * D + n % D] += sum;
                       });
      }
    }
    for (int i = 0; i < shape.solution_nodes; ++i) {
      visit_penalty(group, elements, i, [&](int a, int inside, int outside, double coefficient) {
        out[inside] += coefficient * weights.at(0, i * M + a);
        out[outside] -= coefficient * weights.at(0, i * M + a);
      });
    }
  }
};

template <class Law>
void multiply_matrix_free(const Law& law, const Elements& elements, const Vector& z,
                          const Product& product) {
  using Kernel = MatrixFreeKernel<Law>;
  launch_groups<Work::points>(
      "rankine::product::matrix_free", elements.size(),
      scratch_size<typename Kernel::Variables, typename Kernel::Derivatives,
                   typename Kernel::Fluxes, typename Kernel::Weights>(elements.shape),
      Kernel{law, elements, z, product});
}

}  // namespace rankine::kernels
