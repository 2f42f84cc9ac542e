#include "sparse/assembly.hpp"

#include "work_group.hpp"

namespace rankine::kernels {
namespace {

struct SolutionRowsKernel {
  Elements elements;
  Blocks blocks;
  double shift;
  Vector inertia;
  int end_column;
  bool ghost;
  BlockMatrix matrix;

  KOKKOS_INLINE_FUNCTION void operator()(const WorkGroup& group) const {
    const Shape& shape = elements.shape;
    const int e = group.rank(), rows = shape.constraint_rows(), m = shape.components;
    const int first = elements.column(e, 0), stride = matrix.size, width = shape.columns();
    const double* block = &blocks.constraint(e, 0, 0);
    double* own = matrix.entry(first, first);
    group.each(ghost ? 0 : rows, rows,
               [=](int i, int j) { own[i * stride + j] += block[i * width + j]; });
    for (int face = 0; face < shape.faces(); ++face) {
      if (elements.condition(e, face) >= 0) continue;
      group.wait();
      for (int q = 0; shift > 0 && q < shape.face_points; ++q) add_shift(group, face, q, own);
      const int* column = &elements.column(e, shape.neighbour_column(face));
      const int other = column[0] / rows * rows;
      if (other >= end_column || (ghost && matrix.slot(other) >= matrix.first_shared * stride))
        continue;
      double* to = matrix.entry(first, other);
      const double* from = block + shape.neighbour_column(face);
      group.each(rows, shape.neighbour_nodes() * m,
                 [=](int i, int j) { to[i * stride + column[j] - other] += from[i * width + j]; });
    }
    if (inertia.size() == 0) return;
    group.wait();
    group.each(shape.solution_nodes, shape.solution_nodes, [&](int i, int j) {
      for (int a = 0; a < m; ++a)
        own[(i * m + a) * stride + j * m + a] += inertia(e) * elements.tables.mass(i, j);
    });
  }

  KOKKOS_INLINE_FUNCTION void add_shift(const WorkGroup& group, int face, int q,
                                        double* own) const {
    const Shape& shape = elements.shape;
    const Tables& tables = elements.tables;
    const int m = shape.components, k = face * shape.face_points + q;
    const double* w = &blocks.jump(group.rank(), k, 0);
    double square = 0;
    for (int a = 0; a < m; ++a) square += w[a] * w[a];
    if (square < 1e-3) return;
    group.each(shape.solution_nodes, shape.face_solution_nodes, [&](int i, int j) {
      const double scale = shift * tables.face_test(k, i) * tables.face_solution(j, q);
      double* to = own + i * m * matrix.size + tables.face_solution_node(face, j) * m;
      for (int a = 0; a < m; ++a) {
        for (int b = 0; b < m; ++b) to[a * matrix.size + b] += scale * w[a] * w[b];
      }
    });
  }
};

struct MeshHessianKernel {
  Elements elements;
  int first;
  Blocks blocks;
  Vector slopes;
  SparseMatrix node_jacobian;
  MeshHessians hessians;

  KOKKOS_INLINE_FUNCTION void operator()(const WorkGroup& group) const {
    const Shape& shape = elements.shape;
    const int e = group.rank(), d = shape.dimension, width = shape.geometry_nodes * d;
    const int count = hessians.begin(first + e + 1) - hessians.begin(first + e);
    if (count == 0) return;
    const int* unknown = hessians.unknown.data() + hessians.begin(first + e);
    double *hessian = group.scratch(), *map = hessian + width * width, *half = map + width * count;
    double* shifted = half + width * count;
    double* out = hessians.values.data() + hessians.first_value(first + e);
    group.each(width, width, [&](int i, int j) {
      hessian[i * width + j] = i % d == j % d ? blocks.stiffness(e, i / d, j / d) : 0;
    });
    group.each(1, 2 * width * count, [=](int, int k) { map[k] = 0; });
    group.each(1, count * count, [=](int, int k) { out[k] = 0; });
    group.wait();
    group.each(width, [&](int i) {
      const int row = elements.column(e, shape.geometry_column() + i) - elements.first_node;
      for (int k = node_jacobian.row_begin(row), n = 0; k < node_jacobian.row_begin(row + 1); ++k) {
        while (unknown[n] != node_jacobian.column(k)) ++n;
        map[i * count + n] = node_jacobian.value(k);
      }
    });
    // to += aᵀ b, for a and b of the same height.
    const auto add_product = [&](int height, const double* a, int a_width, int a_stride,
                                 const double* b, int b_width, int b_stride, double* to) {
      for (int i = 0; i < a_width; ++i) {
        group.add_rows(
            height, b_width, b, b_stride, [=](int row) { return a[row * a_stride + i]; },
            to + i * b_width);
      }
      group.wait();
    };
    const double* rows = &blocks.objective(e, 0, shape.geometry_column());
    int stride = shape.columns();
    if (slopes.size() > 0) {
      group.each(shape.objective_rows(),
                 [&](int row) { shift_row(e, row, shifted + row * width); });
      group.wait();
      rows = shifted;
      stride = width;
    }
    add_product(shape.objective_rows(), rows, width, stride, rows, width, stride, hessian);
    add_product(width, hessian, width, width, map, count, count, half);
    add_product(width, map, count, count, half, count, count, out);
  }

  /// A row of G. A neighbour's nodes on a face move as the element's own do there.
  KOKKOS_INLINE_FUNCTION void shift_row(int e, int row, double* to) const {
    const Shape& shape = elements.shape;
    const Tables& tables = elements.tables;
    const int d = shape.dimension, m = shape.components;
    const double* from = &blocks.objective(e, row, 0);
    for (int k = 0; k < shape.geometry_nodes * d; ++k) to[k] = from[shape.geometry_column() + k];
    const auto add = [&](int column, int node) {
      const double* slope = &slopes(elements.column(e, column) * d);
      for (int c = 0; c < d; ++c) {
        double sum = 0;
        for (int a = 0; a < m; ++a) sum += from[column + a] * slope[a * d + c];
        for (int j = 0; j < shape.geometry_nodes; ++j)
          to[j * d + c] += sum * tables.nodal_geometry(node, j);
      }
    };
    for (int node = 0; node < shape.solution_nodes; ++node) add(node * m, node);
    for (int face = 0; face < shape.faces(); ++face) {
      for (int n = 0; n < shape.face_solution_nodes; ++n)
        add(shape.neighbour_column(face) + n * m, tables.face_solution_node(face, n));
    }
  }
};

}  // namespace

void add_solution_rows(const Elements& elements, const Blocks& blocks, double shift,
                       const Vector& inertia, int end_column, const BlockMatrix& matrix) {
  launch_groups<Work::rows>(
      "rankine::assembly::solution_rows", elements.size(), 0,
      SolutionRowsKernel{elements, blocks, shift, inertia, end_column, false, matrix});
}

void add_ghost_rows(const Elements& elements, const Blocks& blocks, int end_column,
                    const BlockMatrix& matrix) {
  launch_groups<Work::rows>("rankine::assembly::ghost_rows", elements.size(), 0,
                            SolutionRowsKernel{elements, blocks, 0, {}, end_column, true, matrix});
}

void add_entries(const SparseMatrix& entries, const BlockMatrix& matrix) {
  Kokkos::parallel_for(
      "rankine::assembly::entries", Range(0, matrix.slot.extent_int(0)), KOKKOS_LAMBDA(int i) {
        for (int k = entries.row_begin(i); k < entries.row_begin(i + 1); ++k)
          *matrix.entry(i, entries.column(k)) += entries.value(k);
      });
}

void set_mesh_hessians(const Elements& elements, int first, const Blocks& blocks,
                       const Vector& slopes, const SparseMatrix& node_jacobian,
                       const MeshHessians& hessians) {
  const int width = elements.shape.geometry_nodes * elements.shape.dimension;
  launch_groups<Work::rows>(
      "rankine::assembly::mesh_hessians", elements.size(),
      width * (width + 2 * hessians.longest +
               (slopes.size() > 0 ? elements.shape.objective_rows() : 0)),
      MeshHessianKernel{elements, first, blocks, slopes, node_jacobian, hessians});
}

void add_mesh_hessians(const MeshHessians& hessians, const BlockMatrix& matrix) {
  Kokkos::parallel_for(
      "rankine::assembly::mesh_rows", Range(0, hessians.rows), KOKKOS_LAMBDA(int i) {
        for (int k = hessians.places.row_begin(i); k < hessians.places.row_begin(i + 1); ++k) {
          const int place = hessians.places.column(k), e = hessians.element(place);
          const int begin = hessians.begin(e), count = hessians.begin(e + 1) - begin;
          const long row = hessians.first_value(e) + long{place - begin} * count;
          for (int n = 0; n < count; ++n)
            *matrix.entry(i, hessians.unknown(begin + n)) += hessians.values(row + n);
        }
      });
}

void sum_mesh_diagonal(const MeshHessians& hessians, const Vector& out) {
  Kokkos::parallel_for(
      "rankine::assembly::mesh_diagonal", Range(0, hessians.rows), KOKKOS_LAMBDA(int i) {
        out(i) = 0;
        for (int k = hessians.places.row_begin(i); k < hessians.places.row_begin(i + 1); ++k) {
          const int place = hessians.places.column(k), e = hessians.element(place);
          const long begin = hessians.begin(e), count = hessians.begin(e + 1) - begin;
          out(i) += hessians.values(hessians.first_value(e) + (place - begin) * (count + 1));
        }
      });
}

}  // namespace rankine::kernels
