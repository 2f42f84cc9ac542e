#include "sparse/cell_factors.hpp"

#include "sparse/inversion.hpp"

namespace rankine::kernels {
namespace {

struct CouplingKernel {
  Shape shape;
  int first;
  Array<double***> constraint;
  CellFactors factors;

  KOKKOS_INLINE_FUNCTION void operator()(const WorkGroup& group) const {
    const int e = first + group.rank(), n = shape.constraint_rows(), stride = shape.columns();
    for (int face = 0; face < shape.faces(); ++face) {
      if (factors.neighbour(e, face) < 0) continue;
      const double* from = &constraint(group.rank(), 0, shape.neighbour_column(face));
      float* to = &factors.coupling(e, face, 0, 0);
      group.each(factors.column.extent_int(2), n,
                 [=](int k, int i) { to[k * n + i] = static_cast<float>(from[i * stride + k]); });
    }
  }
};

/// It works on Dᵀ, so that all products run along the rows of A.
struct CellFactorKernel {
  BlockMatrix diagonal;
  double emphasis;
  CellFactors factors;
  int first;
  Array<int> singular;

  KOKKOS_INLINE_FUNCTION int size() const { return factors.inverse.extent_int(1); }
  KOKKOS_INLINE_FUNCTION int width() const { return factors.column.extent_int(2); }
  int scratch() const {
    return diagonal.size * (diagonal.size + width() + 8) + size() * padded(width());
  }

  KOKKOS_INLINE_FUNCTION void operator()(const WorkGroup& group) const {
    const int e = factors.order(first + group.rank()), n = size(), stride = diagonal.size;
    double *block = group.scratch(), *work = block + stride * stride;
    const double* given = diagonal.block(e);
    group.each(stride, stride,
               [=](int j, int i) { block[j * stride + i] = given[i * stride + j]; });
    group.wait();
    store(group, block, &factors.own(e, 0, 0));
    group.each(stride, stride, [=, times = emphasis](int j, int i) {
      block[j * stride + i] = i == j && i >= n ? 1 : times * block[j * stride + i];
    });
    for (int face = 0; face < factors.neighbour.extent_int(1); ++face) {
      const int other = factors.neighbour(e, face);
      if (other >= 0 && factors.level(other) < factors.level(e))
        eliminate(group, e, face, block, work);
    }
    if (!invert(group, stride, block, work)) singular() = 1;
    store(group, block, &factors.inverse(e, 0, 0));
  }

  KOKKOS_INLINE_FUNCTION void store(const WorkGroup& group, const double* from, float* to) const {
    const int n = size(), stride = diagonal.size;
    group.each(n, n,
               [=](int j, int i) { to[j * n + i] = static_cast<float>(from[j * stride + i]); });
    group.wait();
  }

  /// Takes the path to an earlier neighbour and back from the block, four columns at a time.
  KOKKOS_INLINE_FUNCTION void eliminate(const WorkGroup& group, int e, int face, double* block,
                                        double* work) const {
    const int other = factors.neighbour(e, face), back = factors.mirror(e, face);
    const int n = size(), w = width(), stride = diagonal.size, narrow = padded(w);
    const int *theirs = &factors.column(e, face, 0), *own = &factors.column(other, back, 0);
    const float *to_them = &factors.coupling(e, face, 0, 0),
                *inverse = &factors.inverse(other, 0, 0);
    double *coupling = work,
           *read = coupling + w * stride;  // The rows of D⁻¹ that this cell reads.
    double *half = read + n * narrow, *whole = half + 4 * stride;
    group.wait();
    group.each(w, stride,
               [=](int k, int i) { coupling[k * stride + i] = i < n ? to_them[k * n + i] : 0; });
    group.each(n, narrow, [=](int j, int k) {
      read[j * narrow + k] = k < w ? inverse[j * n + theirs[k]] : 0;
    });
    group.wait();
    for (int top = 0; top < w; top += 4) {
      const float* from = &factors.coupling(other, back, top, 0);
      const int rows = w - top < 4 ? w - top : 4;
      group.multiply<4>(
          n, narrow, [=](int row, int j) { return double{from[(row < rows ? row : 0) * n + j]}; },
          read, narrow, half, stride);
      group.wait();
      group.multiply<4>(
          w, stride, [=](int row, int k) { return half[row * stride + k]; }, coupling, stride,
          whole, stride);
      group.wait();
      group.each(rows, n, [=](int row, int i) {
        block[own[top + row] * stride + i] -= whole[row * stride + i];
      });
      group.wait();
    }
  }
};

/// Each cell gathers from its neighbours, so no two groups write to one place.
struct CellProducts {
  CellFactors factors;
  bool transposed;

  KOKKOS_INLINE_FUNCTION int size() const { return factors.inverse.extent_int(1); }

  /// to += sign × the coupling of a face, times the neighbour's part of x.
  KOKKOS_INLINE_FUNCTION void add_coupling(const WorkGroup& group, int e, int face, double sign,
                                           const double* x, double* to) const {
    const int other = factors.neighbour(e, face), back = factors.mirror(e, face);
    const int n = size(), width = factors.column.extent_int(2);
    const double* theirs = x + long{other} * n;
    if (transposed) {
      const int* column = &factors.column(other, back, 0);
      group.dot_rows<true>(width, n, &factors.coupling(other, back, 0, 0), n, theirs,
                           [=](int k, double sum) { to[column[k]] += sign * sum; });
    } else {
      const int* column = &factors.column(e, face, 0);
      group.add_rows<true>(
          width, n, &factors.coupling(e, face, 0, 0), n,
          [=](int k) { return sign * theirs[column[k]]; }, to);
    }
    group.wait();
  }

  KOKKOS_INLINE_FUNCTION void add_block(const WorkGroup& group, const float* block,
                                        const double* from, double* to) const {
    const int n = size();
    if (transposed) {
      group.dot_rows<true>(n, n, block, n, from, [=](int k, double sum) { to[k] += sum; });
    } else {
      group.add_rows<true>(
          n, n, block, n, [=](int k) { return from[k]; }, to);
    }
    group.wait();
  }
};

struct CellMultiplyKernel : CellProducts {
  const double* in;
  double* out;

  KOKKOS_INLINE_FUNCTION void operator()(const WorkGroup& group) const {
    const int e = group.rank();
    double* to = out + long{e} * size();
    group.each(size(), [=](int k) { to[k] = 0; });
    group.wait();
    add_block(group, &factors.own(e, 0, 0), in + long{e} * size(), to);
    for (int face = 0; face < factors.neighbour.extent_int(1); ++face) {
      if (factors.neighbour(e, face) >= 0) add_coupling(group, e, face, 1, in, to);
    }
  }
};

/// Forward, x = D⁻¹ (x − L x). Backward, x −= D⁻¹ U x.
struct CellSolveKernel : CellProducts {
  int first;
  bool backward;
  double* x;

  KOKKOS_INLINE_FUNCTION void operator()(const WorkGroup& group) const {
    const int e = factors.order(first + group.rank());
    double *own = x + long{e} * size(), *sum = group.scratch();
    group.each(size(), [=, keep = backward](int k) {
      sum[k] = keep ? 0 : own[k];
      own[k] = keep ? own[k] : 0;
    });
    group.wait();
    bool any = !backward;
    for (int face = 0; face < factors.neighbour.extent_int(1); ++face) {
      const int other = factors.neighbour(e, face);
      if (other < 0 || (factors.level(other) > factors.level(e)) != backward) continue;
      add_coupling(group, e, face, -1, x, sum);
      any = true;
    }
    if (any) add_block(group, &factors.inverse(e, 0, 0), sum, own);
  }
};

}  // namespace

void set_couplings(const Elements& elements, int first, const Blocks& blocks,
                   const CellFactors& factors) {
  launch_groups<Work::rows>("rankine::cell_factors::couplings", elements.size(), 0,
                            CouplingKernel{elements.shape, first, blocks.constraint, factors});
}

bool factor(const BlockMatrix& diagonal, double emphasis, const std::vector<int>& level_begin,
            const CellFactors& factors) {
  const Array<int> singular("rankine::cell_factors::singular");
  for (size_t k = 1; k < level_begin.size(); ++k) {
    const CellFactorKernel kernel{diagonal, emphasis, factors, level_begin[k - 1], singular};
    launch_groups<Work::uneven>("rankine::cell_factors::factor", level_begin[k] - kernel.first,
                                kernel.scratch(), kernel);
  }
  return download(singular)[0] == 0;
}

void solve(const CellFactors& factors, const std::vector<int>& level_begin, bool transposed,
           const Vector& x) {
  const int levels = static_cast<int>(level_begin.size()) - 1, n = factors.inverse.extent_int(1);
  for (const bool backward : {false, true}) {
    for (int count = 0; count < levels; ++count) {
      const int k = backward ? levels - 1 - count : count;
      launch_groups<Work::rows>(
          "rankine::cell_factors::solve", level_begin[k + 1] - level_begin[k], n,
          CellSolveKernel{{factors, transposed}, level_begin[k], backward, x.data()});
    }
  }
}

void multiply(const CellFactors& factors, bool transposed, const Vector& in, const Vector& out) {
  launch_groups<Work::rows>("rankine::cell_factors::multiply", factors.own.extent_int(0), 0,
                            CellMultiplyKernel{{factors, transposed}, in.data(), out.data()});
}

}  // namespace rankine::kernels
