#include "sparse/coarse.hpp"

#include "work_group.hpp"

namespace rankine::kernels {
namespace {

struct SubtractKernel {
  CoarseBlocks blocks;
  Vector in, coarse, out;

  KOKKOS_INLINE_FUNCTION void operator()(const WorkGroup& group) const {
    const int e = group.rank(), rows = blocks.values.extent_int(2);
    double* to = out.data() + long{e} * rows;
    const double* from = in.data() + long{e} * rows;
    group.each(rows, [=](int i) { to[i] = from[i]; });
    group.add_rows(
        blocks.values.extent_int(1), rows, &blocks.values(e, 0, 0), rows,
        [&](int c) { return -coarse(blocks.column(e, c)); }, to);
  }
};

struct TransposedKernel {
  CoarseBlocks blocks;
  Vector fine, out;

  KOKKOS_INLINE_FUNCTION void operator()(const WorkGroup& group) const {
    const int e = group.rank(), width = blocks.values.extent_int(1),
              rows = blocks.values.extent_int(2);
    group.dot_rows(width, rows, &blocks.values(e, 0, 0), rows, fine.data() + long{e} * rows,
                   [&](int c, double sum) { out(e * width + c) = -sum; });
  }
};

}  // namespace

void set_coarse_blocks(const Elements& elements, int first, const Blocks& blocks,
                       const BlockMatrix& fine, const CoarseBlocks& out) {
  const Shape shape = elements.shape;
  const Array<int**> condition = elements.condition;
  const Array<double***> constraint = blocks.constraint;
  const int rows = shape.constraint_rows(), m = shape.components;
  Kokkos::parallel_for(
      "rankine::coarse::blocks", Range(0, elements.size() * rows), KOKKOS_LAMBDA(int k) {
        const int e = k / rows, i = k % rows, unknown = (first + e) * rows;
        for (int side = 0; side <= shape.faces(); ++side) {
          const double* row = side == 0 ? fine.entry(unknown + i, unknown)
                                        : &constraint(e, i, shape.neighbour_column(side - 1));
          int nodes = shape.solution_nodes;
          if (side > 0) nodes = condition(e, side - 1) < 0 ? shape.neighbour_nodes() : 0;
          for (int a = 0; a < m; ++a) {
            double sum = 0;
            for (int node = 0; node < nodes; ++node) sum += row[node * m + a];
            out.values(first + e, side * m + a, i) = sum;
          }
        }
      });
}

void scale_diagonal_blocks(const Elements& elements, int first, double factor,
                           const BlockMatrix& fine) {
  const int rows = elements.shape.constraint_rows();
  Kokkos::parallel_for(
      "rankine::coarse::shift", Range(first * rows, (first + elements.size()) * rows),
      KOKKOS_LAMBDA(int i) {
        double* row = fine.entry(i, i / rows * rows);
        for (int j = 0; j < rows; ++j) row[j] *= factor;
      });
}

std::vector<double> measure_couplings(const CoarseBlocks& blocks) {
  const int m = blocks.components, faces = blocks.values.extent_int(1) / m - 1;
  const Vector sizes("rankine::coarse::couplings", blocks.values.extent(0) * faces);
  Kokkos::parallel_for(
      "rankine::coarse::measure", Range(0, sizes.extent_int(0)), KOKKOS_LAMBDA(int k) {
        double own = 0, far = 0;
        for (int n = 0; n < m * m; ++n) {
          const double a = blocks.values(k / faces, n / m, n % m),
                       b = blocks.values(k / faces, (k % faces + 1) * m + n / m, n % m);
          own += a * a;
          far += b * b;
        }
        sizes(k) = std::sqrt(far / own);
      });
  return download(sizes);
}

void add_coarse_rows(const CoarseBlocks& blocks, const BlockMatrix& matrix) {
  const int m = blocks.components;
  Kokkos::parallel_for(
      "rankine::coarse::rows", Range(0, blocks.values.extent_int(0) * m), KOKKOS_LAMBDA(int k) {
        for (int c = 0; c < blocks.values.extent_int(1); ++c)
          *matrix.entry(k, blocks.column(k / m, c)) += blocks.values(k / m, c, k % m);
      });
}

void to_coarse(const CoarseBlocks& blocks, bool transposed, const Vector& fine,
               const Vector& coarse) {
  const int m = blocks.components, rows = blocks.values.extent_int(2), end = transposed ? rows : m;
  Kokkos::parallel_for(
      "rankine::coarse::restrict", Range(0, blocks.values.extent_int(0) * m), KOKKOS_LAMBDA(int k) {
        double sum = 0;
        for (int i = k % m; i < end; i += m) sum += fine(k / m * rows + i);
        coarse(k) = sum;
      });
}

void add_from_coarse(const CoarseBlocks& blocks, bool transposed, const Vector& coarse,
                     const Vector& fine) {
  const int m = blocks.components, rows = blocks.values.extent_int(2), end = transposed ? m : rows;
  Kokkos::parallel_for(
      "rankine::coarse::prolong", Range(0, blocks.values.extent_int(0) * m), KOKKOS_LAMBDA(int k) {
        for (int i = k % m; i < end; i += m) fine(k / m * rows + i) += coarse(k);
      });
}

void subtract_coarse(const CoarseBlocks& blocks, const Vector& in, const Vector& coarse,
                     const Vector& out) {
  launch_groups<Work::rows>("rankine::coarse::subtract", blocks.values.extent_int(0), 0,
                            SubtractKernel{blocks, in, coarse, out});
}

void negate_transposed(const CoarseBlocks& blocks, const Vector& fine, const Vector& out) {
  launch_groups<Work::rows>("rankine::coarse::transposed", blocks.values.extent_int(0), 0,
                            TransposedKernel{blocks, fine, out});
}

}  // namespace rankine::kernels
