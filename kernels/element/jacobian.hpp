#pragma once

#include "element/flux_derivatives.hpp"

namespace rankine::kernels {

/// The exact derivatives of ResidualKernel's rows in the solution and in the nodes. Fluxes are
/// differentiated at each quadrature point, and then summed into the rows of one test mode at a
/// time.
template <class Law>
struct JacobianKernel {
  static constexpr int D = Law::dimension, M = Law::components;
  using Variables = PointVariables<D, M>;
  using Derivatives = FluxDerivatives<D, M>;
  static constexpr int MM = Derivatives::MM, MD = Derivatives::MD;

  struct Mode {
    KOKKOS_INLINE_FUNCTION Mode(const Shape& shape, Allotment& space)
        : weighted(space.take(shape.points * MM)), rows(space.take(2 * M * shape.columns())) {}

    double* weighted;  ///< (point): −∇ψ · ∂F/∂u
    double* rows;      ///< (use, component, local column)
  };

  Law law;
  Elements elements;
  Vector z;
  Blocks out;

  KOKKOS_INLINE_FUNCTION void operator()(const WorkGroup& group) const {
    const Shape& shape = elements.shape;
    const int e = group.rank(), size = M * shape.columns();
    Allotment space{group.scratch()};
    const Variables at(shape, space);
    const Derivatives d(shape, space);
    const Mode mode(shape, space);
    at.interpolate(group, elements, z.data(), z.data() + elements.first_node);
    group.each(shape.all_face_points(), [&](int k) { store_jump(at, k, &out.jump(e, k, 0)); });
    d.compute(group, law, elements, at);

    const double weight = elements.residual_weight(e);
    for (int i = 0; i < shape.test_modes; ++i) {
      const int first_use = i < shape.solution_nodes ? 0 : 1, last_use = shape.enriched() ? 1 : 0;
      const auto destination = [&](int use) {
        return use == 0 ? &out.constraint(e, i * M, 0) : &out.objective(e, i * M, 0);
      };
      group.each(1, size, [rows = mode.rows + first_use * size](int, int k) { rows[k] = 0; });
      weigh_slopes(group, i, 0, shape.points, d, mode.weighted);
      add_volume_term(group, i, 0, shape.points, d, mode.weighted, mode.rows + first_use * size);
      group.wait();
      group.each(last_use - first_use, size,
                 [rows = mode.rows, size](int, int k) { rows[size + k] = rows[k]; });
      for (int face = 0; face <= D; ++face) {
        group.wait();
        for (int use = first_use; use <= last_use; ++use) {
          group.prepare_to_write(destination(use) + face * size / (D + 1), size / (D + 1));
          add_face_term(group, i, face, face * shape.face_points, use, d, mode.rows + use * size);
        }
      }
      group.wait();
      if (first_use == 0) add_dissipation(group, i, mode.rows);
      for (int use = first_use; use <= last_use; ++use) {
        double* to = destination(use);
        const double *from = mode.rows + use * size, scale = use == 0 ? 1 : weight;
        group.each(1, size, [=](int, int k) { to[k] = scale * from[k]; });
      }
      group.wait();
    }
  }

  /// The damping and the penalty, in the constraint's rows of one mode.
  KOKKOS_INLINE_FUNCTION void add_dissipation(const WorkGroup& group, int i, double* rows) const {
    const int columns = elements.shape.columns();
    const double damping = elements.damping(group.rank());
    if (i > 0 && damping > 0) {
      group.each(elements.shape.solution_nodes, M, [&](int j, int a) {
        rows[a * columns + j * M + a] += damping * elements.tables.mass(i, j);
      });
      group.wait();
    }
    visit_penalty(group, elements, i, [&](int a, int inside, int outside, double coefficient) {
      rows[a * columns + inside] += coefficient;
      rows[a * columns + outside] -= coefficient;
    });
  }

  /// For the points from the `first` that `d` holds. Waits for the group.
  KOKKOS_INLINE_FUNCTION void weigh_slopes(const WorkGroup& group, int i, int first, int points,
                                           const Derivatives& d, double* weighted) const {
    const double *gradient = &elements.tables.mode_gradient(i, first, 0), *slope = d.volume_u;
    group.each(points, MM, [=](int q, int k) {
      double sum = 0;
      for (int r = 0; r < D; ++r) sum -= gradient[q * D + r] * slope[(q * D + r) * MM + k];
      weighted[q * MM + k] = sum;
    });
    group.wait();
  }

  KOKKOS_INLINE_FUNCTION void add_volume_term(const WorkGroup& group, int i, int first, int points,
                                              const Derivatives& d, const double* weighted,
                                              double* rows) const {
    const Shape& shape = elements.shape;
    const Tables& tables = elements.tables;
    const int stride = padded(shape.points), columns = shape.columns();
    const double* basis = tables.solution.data() + first;
    group.add_sub_blocks<M, M>(
        shape.solution_nodes, points, [=](int j, int q) { return basis[j * stride + q]; }, weighted,
        MM, [=](int j) { return rows + j * M; }, columns);
    if (elements.fixed_nodes) return;
    if constexpr (D > 1) {
      constexpr int pairs = Derivatives::pairs;
      group.add_sub_blocks<M, D>(
          shape.geometry_nodes, points * pairs,
          [turn = &tables.mode_turn(i, 0, first * pairs), all = shape.points * pairs](
              int j, int s) { return turn[j * all + s]; },
          d.volume_x, MD, [x = rows + shape.geometry_column()](int j) { return x + j * D; },
          columns);
    }
  }

  /// `held` is the number under which `d` has the face's first point.
  KOKKOS_INLINE_FUNCTION void add_face_term(const WorkGroup& group, int i, int face, int held,
                                            int use, const Derivatives& d, double* rows) const {
    const Shape& shape = elements.shape;
    const Tables& tables = elements.tables;
    const int points = shape.face_points, columns = shape.columns(), first = held * 2 + use;
    const bool interior = elements.condition(group.rank(), face) < 0;
    const int *own = &tables.face_solution_node(face, 0),
              *node = &tables.face_geometry_node(face, 0);
    double *other = rows + shape.neighbour_column(face), *x = rows + shape.geometry_column();
    // The products of the mode with each face basis function, as one list.
    const auto products = [&](int list) {
      return [from = &tables.mode_on_face(i, face, list, 0), points](int j, int q) {
        return from[j * points + q];
      };
    };
    for (int side = 0; side < (interior ? 2 : 1); ++side) {
      group.add_sub_blocks<M, M>(
          shape.face_solution_nodes, points, products(0), d.face_u + (first * 2 + side) * MM,
          4 * MM, [=](int j) { return side == 0 ? rows + own[j] * M : other + j * M; }, columns);
    }
    if (elements.fixed_nodes) return;
    for (int s = 0; s < (interior ? D - 1 : D); ++s) {
      group.add_sub_blocks<M, D>(
          shape.face_geometry_nodes, points,
          products(shape.face_solution_nodes + s * shape.face_geometry_nodes),
          d.face_x + (first * D + s) * MD, 2 * D * MD, [=](int j) { return x + node[j] * D; },
          columns);
    }
  }

  KOKKOS_INLINE_FUNCTION void store_jump(const Variables& at, int k, double* w) const {
    double tangents[D * D], n[D], mean[M], jump[M];
    for (int v = 0; v < (D - 1) * D; ++v)
      tangents[v] = at.face_row(Variables::tangents + v, true)[k];
    face_normal<D>(tangents, 0, n);
    for (int a = 0; a < M; ++a) {
      jump[a] = at.face_row(Variables::outside + a, true)[k] - at.face_row(a, true)[k];
      mean[a] = at.face_row(a, true)[k] + jump[a] / 2;
    }
    const double rate = law.wave_speed(mean) * std::sqrt(dot<D>(n, n));
    const double scale = std::sqrt(rate / (dot<M>(jump, jump) + 0.01 * (dot<M>(mean, mean) + 0.1)));
    for (int a = 0; a < M; ++a) w[a] = scale * jump[a];
  }
};

/// The same for tetrahedra on a GPU, whose shared memory cannot hold the derivatives at all points.
/// It takes a run of points or a face at a time, and adds each to the blocks where they lie.
template <class Law>
struct JacobianInPasses {
  using Whole = JacobianKernel<Law>;
  using Derivatives = typename Whole::Derivatives;
  static constexpr int M = Law::components, run = 16;

  /// The volume's passes and the faces' use the same memory.
  struct Passes {
    KOKKOS_INLINE_FUNCTION Passes(const Shape& shape, Allotment& space)
        : again(space),
          volume(run, 0, space),
          weighted(space.take(run * Whole::MM)),
          face(0, shape.face_points, again) {
      space.used = std::max(space.used, again.used);
    }

    Allotment again;
    Derivatives volume;
    double* weighted;
    Derivatives face;
  };

  Whole whole;

  /// work(rows) for the constraint's rows of a mode and for the objective's, if it has them.
  template <class Work>
  KOKKOS_INLINE_FUNCTION void each_use(int e, int i, const Work& work) const {
    if (i < whole.elements.shape.solution_nodes) work(0, &whole.out.constraint(e, i * M, 0));
    if (whole.elements.shape.enriched()) work(1, &whole.out.objective(e, i * M, 0));
  }

  KOKKOS_INLINE_FUNCTION void operator()(const WorkGroup& group) const {
    const Elements& elements = whole.elements;
    const Shape& shape = elements.shape;
    const int e = group.rank(), size = M * shape.columns(), modes = shape.test_modes;
    Allotment space{group.scratch()};
    const typename Whole::Variables at(shape, space);
    const Passes d(shape, space);
    at.interpolate(group, elements, whole.z.data(), whole.z.data() + elements.first_node);
    group.each(shape.all_face_points(),
               [&](int k) { whole.store_jump(at, k, &whole.out.jump(e, k, 0)); });
    for (int i = 0; i < modes; ++i)
      each_use(e, i, [&](int, double* rows) { group.each(size, [=](int k) { rows[k] = 0; }); });
    for (int first = 0; first < shape.points; first += run) {
      const int count = std::min(+run, shape.points - first);
      group.each(count, [&](int q) { d.volume.differentiate_volume(whole.law, at, q, first); });
      group.wait();
      for (int i = 0; i < modes; ++i) {
        whole.weigh_slopes(group, i, first, count, d.volume, d.weighted);
        each_use(e, i, [&](int, double* rows) {
          whole.add_volume_term(group, i, first, count, d.volume, d.weighted, rows);
        });
        group.wait();
      }
    }
    for (int face = 0; face < shape.faces(); ++face) {
      d.face.compute_faces(group, whole.law, elements, at, face * shape.face_points,
                           shape.face_points);
      for (int i = 0; i < modes; ++i) {
        each_use(e, i, [&](int use, double* rows) {
          whole.add_face_term(group, i, face, 0, use, d.face, rows);
        });
      }
      group.wait();
    }
    for (int i = 0; i < modes; ++i) {
      each_use(e, i, [&](int use, double* rows) {
        if (use == 0) return whole.add_dissipation(group, i, rows);
        group.each(size, [&](int k) { rows[k] *= elements.residual_weight(e); });
      });
    }
  }

  static int scratch(const Shape& shape) {
    return scratch_size<typename Whole::Variables, Passes>(shape);
  }
};

template <class Law>
void jacobian(const Law& law, const Elements& elements, const Vector& z, const Blocks& out) {
  using Kernel = JacobianKernel<Law>;
  const std::string label = "rankine::element::jacobian";
  const Kernel kernel{law, elements, z, out};
  if constexpr (Law::dimension == 3) {
    using InPasses = JacobianInPasses<Law>;
    if (!on_host || gpu_style()) {
      return launch_groups<Work::points>(label, elements.size(), InPasses::scratch(elements.shape),
                                         InPasses{kernel});
    }
  }
  if constexpr (on_host || Law::dimension < 3) {
    launch_groups<Work::points>(
        label, elements.size(),
        scratch_size<typename Kernel::Variables, typename Kernel::Derivatives,
                     typename Kernel::Mode>(elements.shape),
        kernel);
  }
}

}  // namespace rankine::kernels
