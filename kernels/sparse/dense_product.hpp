// The one matrix product that a multifrontal factorization is made of.
#pragma once

#include "sparse/fronts.hpp"
#include "work_group.hpp"

namespace rankine::kernels {

template <class Value>
struct Rows {
  Value* values;
  long stride;

  KOKKOS_FORCEINLINE_FUNCTION Value* operator[](int row) const { return values + row * stride; }
};

/// c(i, j) −= Σ a(s, i) b(s, j) over s under `depth`, or, if `fresh`, c(i, j) = that sum. The spans
/// begin and end at multiples of 8. If `upper`, entries with j < i may be left out.
struct DenseProduct {
  int depth;
  Rows<const double> a, b;
  Rows<double> c;
  Span rows, columns;
  bool upper = false, fresh = false;

  KOKKOS_INLINE_FUNCTION void run(const WorkGroup& group) const {
    if (rows.empty() || columns.empty() || depth == 0) return;
#if RANKINE_PACKS
    if (group.tiled()) return run_in_tiles();
#endif
    group.each(rows.size(), columns.size(), [*this](int down, int across) {
      const int i = rows.begin + down, j = columns.begin + across;
      if (upper && j < i) return;
      double sum = 0;
      for (int s = 0; s < depth; ++s) sum += a[s][i] * b[s][j];
      c[i][j] = fresh ? sum : c[i][j] - sum;
    });
  }

#if RANKINE_PACKS
 private:
  static constexpr int lanes = WidePack::width, tile_rows = lanes == 8 ? 8 : 4;
  /// A strip of b stays in the first cache, and so many rows of a in the second.
  static constexpr int most_depth = 112, most_rows = 384;

  __attribute__((noinline)) void run_in_tiles() const {
    const int slices = (depth + most_depth - 1) / most_depth, slice = (depth + slices - 1) / slices;
    for (int top = rows.begin; top < rows.end; top += most_rows) {
      for (int s = 0; s < depth; s += slice) {
        for (int j = columns.begin; j < columns.end; j += 3 * lanes) {
          const int right = std::min(j + 3 * lanes, columns.end);
          const int bottom = std::min({top + most_rows, rows.end, upper ? right : rows.end});
          for (int i = top; i < bottom; i += tile_rows) {
            const int left = upper ? std::max(i, j) : j, count = std::min(slice, depth - s);
            if (right - left == 3 * lanes) run_tile<3>(i, left, s, count);
            if (right - left == 2 * lanes) run_tile<2>(i, left, s, count);
            if (right - left == lanes) run_tile<1>(i, left, s, count);
          }
        }
      }
    }
  }

  template <int Packs>
  [[gnu::always_inline]] void run_tile(int i, int j, int first, int count) const {
    const Rows<const double> left{a[first] + i, a.stride};
    const Rows<double> to{c[i] + j, c.stride};
    WidePack sum[tile_rows][Packs];
    RANKINE_UNROLL
    for (int row = 0; row < tile_rows; ++row) {
      RANKINE_UNROLL
      for (int k = 0; k < Packs; ++k) {
        sum[row][k] = 0.0;
        __builtin_prefetch(to[row] + k * lanes, 1);
      }
    }
    const double* right = b[first] + j;
    for (int s = 0; s < count; ++s, right += b.stride) {
      WidePack held[Packs];
      RANKINE_UNROLL
      for (int k = 0; k < Packs; ++k) held[k] = WidePack::load(right + k * lanes);
      RANKINE_UNROLL
      for (int row = 0; row < tile_rows; ++row) {
        const WidePack passing = left[s][row];
        RANKINE_UNROLL
        for (int k = 0; k < Packs; ++k) sum[row][k] += passing * held[k];
      }
    }
    const bool keep = !fresh || first > 0;
    const double sign = fresh ? 1 : -1;
    RANKINE_UNROLL
    for (int row = 0; row < tile_rows; ++row) {
      RANKINE_UNROLL
      for (int k = 0; k < Packs; ++k) {
        double* place = to[row] + k * lanes;
        ((keep ? WidePack::load(place) : 0.0) + sign * sum[row][k]).store(place);
      }
    }
  }
#endif
};

}  // namespace rankine::kernels
