#include "element/products.hpp"

#include <cmath>

namespace rankine::kernels {
namespace {

constexpr int lanes = 32;

/// On a CPU a team is one thread, and plain loops let the compiler use vector instructions.
KOKKOS_INLINE_FUNCTION double team_dot(const Team& team, const double* a, const double* b, int n) {
  double sum = 0;
  if constexpr (on_host) {
#pragma omp simd reduction(+ : sum)
    for (int c = 0; c < n; ++c) sum += a[c] * b[c];
  } else {
    Kokkos::parallel_reduce(
        Kokkos::ThreadVectorRange(team, n), [&](int c, double& part) { part += a[c] * b[c]; }, sum);
  }
  return sum;
}

/// y += a x. A lane always gets the same entries, so successive calls need no barrier.
KOKKOS_INLINE_FUNCTION void team_add(const Team& team, double a, const double* x, double* y,
                                     int n) {
  if constexpr (on_host) {
#pragma omp simd
    for (int c = 0; c < n; ++c) y[c] += a * x[c];
  } else {
    Kokkos::parallel_for(Kokkos::ThreadVectorRange(team, n), [&](int c) { y[c] += a * x[c]; });
  }
}

/// One thread an element, whose vector lanes run along the block's rows.
TeamPolicy lane_policy(int elements) { return {elements, 1, on_host ? 1 : lanes}; }

/// Sums term(i) over fixed chunks, and then the chunks in order.
template <class Term>
double ordered_sum(const char* label, int size, const Term& term) {
  constexpr int chunks = on_host ? 8 : 1024;
  const Vector parts(Kokkos::view_alloc(Kokkos::WithoutInitializing, "rankine::sum"), chunks);
  const int length = (size + chunks - 1) / chunks;
  Kokkos::parallel_for(
      label, Range(0, chunks), KOKKOS_LAMBDA(int k) {
        double sum = 0;
        for (int i = k * length; i < (k + 1) * length && i < size; ++i) sum += term(i);
        parts(k) = sum;
      });
  double sum = 0;
  for (const double part : download(parts)) sum += part;
  return sum;
}

}  // namespace

void multiply(const SparseMatrix& matrix, const Vector& in, const Vector& out) {
  Kokkos::parallel_for(
      "rankine::product::sparse", Range(0, out.extent_int(0)), KOKKOS_LAMBDA(int i) {
        double sum = 0;
        for (int k = matrix.row_begin(i); k < matrix.row_begin(i + 1); ++k) {
          sum += matrix.value(k) * in(matrix.column(k));
        }
        out(i) = sum;
      });
}

void multiply_blocks(const Array<double***>& blocks, Columns columns, const Vector& local,
                     const Vector& rows) {
  const int height = blocks.extent_int(1), width = blocks.extent_int(2);
  Kokkos::parallel_for(
      "rankine::product::blocks", lane_policy(blocks.extent_int(0)),
      KOKKOS_LAMBDA(const Team& team) {
        const int e = team.league_rank();
        for (int i = 0; i < height; ++i) {
          rows(e * height + i) =
              team_dot(team, &blocks(e, i, columns.begin), &local(e * width + columns.begin),
                       columns.end - columns.begin);
        }
      });
}

void add_transposed_blocks(const Array<double***>& blocks, Columns columns, const Vector& rows,
                           const Vector& local) {
  const int height = blocks.extent_int(1), width = blocks.extent_int(2);
  Kokkos::parallel_for(
      "rankine::product::transposed_blocks", lane_policy(blocks.extent_int(0)),
      KOKKOS_LAMBDA(const Team& team) {
        const int e = team.league_rank();
        for (int i = 0; i < height; ++i) {
          team_add(team, rows(e * height + i), &blocks(e, i, columns.begin),
                   &local(e * width + columns.begin), columns.end - columns.begin);
        }
      });
}

void multiply_hessian(const Shape& shape, const Blocks& blocks, const Vector& in,
                      const Vector& out) {
  const auto objective = blocks.objective;
  const auto stiffness = blocks.stiffness;
  const int height = shape.objective_rows(), width = shape.columns();
  const int first = shape.geometry_column(), nodes = shape.geometry_nodes, d = shape.dimension;
  Kokkos::parallel_for(
      "rankine::product::hessian", lane_policy(objective.extent_int(0)),
      KOKKOS_LAMBDA(const Team& team) {
        const int e = team.league_rank();
        const double* x = &in(e * width);
        double* y = &out(e * width);
        Kokkos::parallel_for(Kokkos::ThreadVectorRange(team, width), [&](int c) {
          double sum = 0;
          if (c >= first) {
            const int j = (c - first) / d, axis = (c - first) % d;
            for (int k = 0; k < nodes; ++k) sum += stiffness(e, j, k) * x[first + k * d + axis];
          }
          y[c] = sum;
        });
        for (int i = 0; i < height; ++i) {
          const double* row = &objective(e, i, 0);
          team_add(team, team_dot(team, row, x, width), row, y, width);
        }
      });
}

void multiply_constraint_both_ways(const Blocks& blocks, const Vector& in,
                                   const Vector& multipliers, const Vector& rows,
                                   const Vector& out) {
  const auto constraint = blocks.constraint;
  const int height = constraint.extent_int(1), width = constraint.extent_int(2);
  Kokkos::parallel_for(
      "rankine::product::constraint", lane_policy(constraint.extent_int(0)),
      KOKKOS_LAMBDA(const Team& team) {
        const int e = team.league_rank();
        for (int i = 0; i < height; ++i) {
          const double* row = &constraint(e, i, 0);
          rows(e * height + i) = team_dot(team, row, &in(e * width), width);
          team_add(team, multipliers(e * height + i), row, &out(e * width), width);
        }
      });
}

void add_mass(const Elements& elements, const Vector& scale, const Blocks& blocks) {
  const auto mass = elements.tables.mass;
  const auto constraint = blocks.constraint;
  const int m = elements.shape.components, nodes = elements.shape.solution_nodes;
  Kokkos::parallel_for(
      "rankine::element::mass", Range(0, elements.size() * nodes * m), KOKKOS_LAMBDA(int k) {
        const int e = k / (nodes * m), row = k % (nodes * m);
        for (int j = 0; j < nodes; ++j) {
          constraint(e, row, j * m + row % m) += scale(e) * mass(row / m, j);
        }
      });
}

void combine(double a, const Vector& x, double b, const Vector& y, const Vector& out) {
  Kokkos::parallel_for(
      "rankine::vector::combine", Range(0, out.extent_int(0)),
      KOKKOS_LAMBDA(int i) { out(i) = a * x(i) + b * y(i); });
}

std::vector<double> dot_rows(const Array<double**>& rows, const Vector& x) {
  const Vector dots(Kokkos::view_alloc(Kokkos::WithoutInitializing, "rankine::dots"),
                    rows.extent(0));
  Kokkos::parallel_for(
      "rankine::vector::dot_rows", lane_policy(rows.extent_int(0)),
      KOKKOS_LAMBDA(const Team& team) {
        const int i = team.league_rank();
        dots(i) = team_dot(team, &rows(i, 0), x.data(), x.extent_int(0));
      });
  return download(dots);
}

void combine_rows(const std::vector<double>& weights, const Array<double**>& rows, double keep,
                  const Vector& out) {
  constexpr int chunk = 512;
  const Vector w = upload("rankine::weights", weights);
  const int size = out.extent_int(0);
  Kokkos::parallel_for(
      "rankine::vector::combine_rows", lane_policy((size + chunk - 1) / chunk),
      KOKKOS_LAMBDA(const Team& team) {
        const int first = team.league_rank() * chunk,
                  n = size - first < chunk ? size - first : chunk;
        double* y = &out(first);
        Kokkos::parallel_for(Kokkos::ThreadVectorRange(team, n),
                             [&](int c) { y[c] = keep == 0 ? 0 : keep * y[c]; });
        for (int i = 0; i < w.extent_int(0); ++i) team_add(team, w(i), &rows(i, first), y, n);
      });
}

double dot_product(const Vector& x, const Vector& y) {
  return ordered_sum(
      "rankine::vector::dot", x.extent_int(0), KOKKOS_LAMBDA(int i) { return x(i) * y(i); });
}

double norm_1(const Vector& x) {
  return ordered_sum(
      "rankine::vector::norm_1", x.extent_int(0), KOKKOS_LAMBDA(int i) { return std::fabs(x(i)); });
}

double norm_2(const Vector& x) { return std::sqrt(dot_product(x, x)); }

}  // namespace rankine::kernels
