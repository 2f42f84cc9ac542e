#include "element/products.hpp"

#include "lanes.hpp"

namespace rankine::kernels {

void multiply(const SparseMatrix& matrix, const Vector& in, const Vector& out, bool add) {
  Kokkos::parallel_for(
      "rankine::product::sparse", Range(0, out.extent_int(0)), KOKKOS_LAMBDA(int i) {
        double sum = add ? out(i) : 0;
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

}  // namespace rankine::kernels
