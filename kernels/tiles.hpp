// Dense products on one CPU thread, in tiles that fill its vector registers. See work_group.hpp.
#pragma once

#include <algorithm>

#include "pack.hpp"

#if RANKINE_PACKS

namespace rankine::kernels::tiles {

/// finish(row, pack, Σ_s a(row, s) b[s × stride + the pack's columns]) for Rows × Packs packs.
template <class Pack, int Rows, int Packs, class A, class Finish>
[[gnu::always_inline]] inline void tile(int count, const A& a, const double* b, int stride,
                                        const Finish& finish) {
  Pack sum[Rows][Packs];
  RANKINE_UNROLL
  for (int k = 0; k < Rows * Packs; ++k) sum[k / Packs][k % Packs] = 0.0;
  for (int s = 0; s < count; ++s, b += stride) {
    // Only the shorter side of the tile is held beside the sums.
    constexpr bool wide = Rows < Packs;
    constexpr int shorter = std::min(Rows, Packs), longer = std::max(Rows, Packs);
    const auto side = [&](bool down, int k) {
      return down ? Pack(a(k, s)) : Pack::load(b + k * Pack::width);
    };
    Pack held[shorter];
    RANKINE_UNROLL
    for (int k = 0; k < shorter; ++k) held[k] = side(wide, k);
    RANKINE_UNROLL
    for (int j = 0; j < longer; ++j) {
      const Pack passing = side(!wide, j);
      RANKINE_UNROLL
      for (int k = 0; k < shorter; ++k) sum[wide ? k : j][wide ? j : k] += passing * held[k];
    }
  }
  RANKINE_UNROLL
  for (int k = 0; k < Rows * Packs; ++k) finish(k / Packs, k % Packs, sum[k / Packs][k % Packs]);
}

/// Rows rows of a product, with `columns` rounded up to whole packs.
template <int Rows, class A, class Finish>
[[gnu::always_inline]] inline void strip(int count, int columns, const A& a, const double* b,
                                         int stride, const Finish& finish) {
  constexpr int most = Rows > 6                          ? 1
                       : Rows > 4 && WidePack::width < 8 ? 2
                                                         : 3,
                width = WidePack::width;
  int first = 0;
  const auto at_column = [&](int row, int c, auto sum) { finish(row, first + c * width, sum); };
  for (int left = (columns + Pack::width - 1) / width; left > 0;) {
    const int packs = left == 4 ? std::min(most, 2) : std::min(most, left);
    if (packs == 1) tile<WidePack, Rows, 1>(count, a, b + first, stride, at_column);
    if constexpr (most > 1) {
      if (packs == 2) tile<WidePack, Rows, 2>(count, a, b + first, stride, at_column);
    }
    if constexpr (most > 2) {
      if (packs == 3) tile<WidePack, Rows, 3>(count, a, b + first, stride, at_column);
    }
    left -= packs;
    first += packs * width;
  }
  if constexpr (width > Pack::width) {
    if (first < columns) tile<Pack, Rows, 1>(count, a, b + first, stride, at_column);
  }
}

/// Any number of rows of a product with Packs packs of columns, in tiles of nearly equal height.
template <class Pack, int Packs, int Rows = std::clamp(12 / Packs, 1, 5), class A, class Finish>
[[gnu::always_inline]] inline void column(int first, int end, int count, const A& a,
                                          const double* b, int stride, const Finish& finish) {
  for (; end - first >= Rows && (Rows < 3 || end - first != Rows + 1); first += Rows) {
    tile<Pack, Rows, Packs>(
        count, [&](int row, int s) { return a(first + row, s); }, b, stride,
        [&](int row, int c, Pack sum) { finish(first + row, c * Pack::width, sum); });
  }
  if constexpr (Rows > 1) {
    if (first < end) column<Pack, Packs, Rows - 1>(first, end, count, a, b, stride, finish);
  }
}

/// Short rows are those of a block, which is read from end to end. dots() and add_rows() then each
/// fetch half of the rows four calls ahead, so that memory is kept busy through both.
constexpr int short_row = 512;

/// Calls work(column) for the whole packs of some rows, and returns where they end. One that is
/// `Alone` in reading a matrix fetches the same columns two calls ahead.
template <int Rows, bool Alone, class Value, class Work>
[[gnu::always_inline]] inline int each_pack(int columns, const Value* a, long stride, int half,
                                            const Work& work) {
  constexpr int run = 8;
  int c = 0;
  for (; Alone && c + run <= columns; c += run) {
    RANKINE_UNROLL
    for (int row = 0; row < Rows; ++row)
      __builtin_prefetch(a + (2 * Rows + row) * stride + c, 0, 2);
    RANKINE_UNROLL
    for (int k = 0; k < run; k += Pack::width) work(c + k);
  }
  for (; c + Pack::width <= columns; c += Pack::width) {
    if (!Alone && stride < short_row)
      __builtin_prefetch(a + Rows * (4 * stride + (half * stride + c) / 2), 0, 2);
    work(c);
  }
  return c;
}

/// finish(row, the row of a · x).
template <int Rows, bool Alone, class Value, class Finish>
[[gnu::always_inline]] inline void dots(int columns, const Value* a, int stride, const double* x,
                                        const Finish& finish) {
  Pack sum[Rows];
  RANKINE_UNROLL
  for (int row = 0; row < Rows; ++row) sum[row] = 0.0;
  const int c = each_pack<Rows, Alone>(columns, a, stride, 0, [&](int at) {
    const Pack along = Pack::load(x + at);
    RANKINE_UNROLL
    for (int row = 0; row < Rows; ++row)
      sum[row] += Pack::load(a + long{row} * stride + at) * along;
  });
  RANKINE_UNROLL
  for (int row = 0; row < Rows; ++row) {
    double total = sum[row].sum();
    for (int k = c; k < columns; ++k) total += a[long{row} * stride + k] * x[k];
    finish(row, total);
  }
}

/// y += Σ weight(row) × the row of a.
template <int Rows, bool Alone, class Value, class Weight>
[[gnu::always_inline]] inline void add_rows(int columns, const Value* a, int stride,
                                            const Weight& weight, double* y) {
  double factor[Rows];
  RANKINE_UNROLL
  for (int row = 0; row < Rows; ++row) factor[row] = weight(row);
  int c = each_pack<Rows, Alone>(columns, a, stride, 1, [&](int at) {
    Pack sum = Pack::load(y + at);
    RANKINE_UNROLL
    for (int row = 0; row < Rows; ++row)
      sum += factor[row] * Pack::load(a + long{row} * stride + at);
    sum.store(y + at);
  });
  for (; c < columns; ++c) {
    for (int row = 0; row < Rows; ++row) y[c] += factor[row] * a[long{row} * stride + c];
  }
}

}  // namespace rankine::kernels::tiles

#endif
