// The numerical factorization of fronts.hpp. No two groups write to one place, and the sums are the
// same however the work is shared out.
#pragma once

#include <cmath>

#include "sparse/dense_product.hpp"

namespace rankine::kernels {

/// The steps of the factorization on one front, each on a tile of it.
class FrontWork {
 public:
  KOKKOS_INLINE_FUNCTION FrontWork(const WorkGroup& group, const Fronts& fronts, int number)
      : group_(group),
        fronts_(fronts),
        front_(fronts.front(number)),
        panel_{fronts.panels.data() + front_.panel, front_.stride()},
        update_{fronts.updates.data() + front_.update, front_.update_stride()},
        factor_{update_.values + front_.update_size(), pivot_block} {}

  KOKKOS_INLINE_FUNCTION const Front& front() const { return front_; }
  KOKKOS_INLINE_FUNCTION Rows<double> update_rows() const { return update_; }

  /// Sets the rows to the sum of the children's updates. The span begins at a multiple of 8.
  KOKKOS_INLINE_FUNCTION void assemble(Span rows) const {
    const int height = front_.height(), width = front_.width();
    const Span own = rows.within(0, width);
    // A few rows at a time stay in the first cache.
    for (int top = own.begin; top < own.end; top += 8) {
      const int left = top < height ? 0 : top;
      const Rows<double> strip = top < height
                                     ? Rows<double>{panel_[top], panel_.stride}
                                     : Rows<double>{update_[top - height] - height, update_.stride};
      group_.each_point<true>(width - left, [=](auto zero, int j) {
        RANKINE_UNROLL
        for (int i = 0; i < 8; ++i) store(zero, strip[i] + left + j);
      });
      group_.wait();
      group_.each(8, [&](int k) {
        if (top + k >= front_.pivots && top + k < height) strip[k][top + k] = 1;
      });
      for (int side = 0; side < 2 && front_.child[side] >= 0; ++side) {
        const Front& child = fronts_.front(front_.child[side]);
        const int* column = &fronts_.in_child(front_.first + top, side);
        for (int k = 0; k < 8; k += 4) {
          // Four rows that follow one another in the child are added as one.
          const int first = column[2 * k];
          if (first >= 0 && fronts_.run(first) >= 4) {
            add_rows<4>(child, first, {strip[k], strip.stride});
            continue;
          }
          for (int i = k; i < k + 4; ++i) {
            if (column[2 * i] >= 0) add_rows<1>(child, column[2 * i], {strip[i], 0});
          }
        }
        group_.wait();
      }
    }
  }

  /// Factors a diagonal block aside, and leaves the identity for scale() to turn into its inverse.
  /// Returns false, to one member of the group at least, if it is not positive definite.
  KOKKOS_INLINE_FUNCTION bool pivot(int block) const {
    const Span own = span_of(block);
    group_.each(own.size(), own.size(), [&](int i, int j) {
      double& entry = panel_[own.begin + i][own.begin + j];
      factor_[i][j] = entry;
      entry = i == j ? 1 : 0;
    });
    bool positive = true;
    for (int top = 0; top < own.size(); top += 8) {
      subtract_rows_above(top, factor_, {top, own.size()});
      group_.each(1, [&](int) { positive = factor_corner(top) && positive; });
      group_.wait();
      substitute(top, factor_, {top + 8, own.size()});
    }
    return positive;
  }

  /// Multiplies the block's rows by the inverse of the transposed factor. An explicit inverse would
  /// lose the small pivots that follow.
  KOKKOS_INLINE_FUNCTION void scale(int block, Span columns) const {
    const Span own = span_of(block);
    const Rows<double> rows{panel_[own.begin], panel_.stride};
    for (int top = 0; top < own.size(); top += 8) {
      subtract_rows_above(top, rows, columns.within(0, front_.width()));
      substitute(top, rows, columns.within(0, front_.width()));
    }
  }

  /// Takes the block's rows from the panel's later rows: left of it for the inverse, and right of
  /// it for the factor.
  KOKKOS_INLINE_FUNCTION void update(int block, Span rows, Span columns) const {
    const Span own = span_of(block), later = rows.within(own.end, front_.height());
    const Rows<const double> done{panel_[own.begin], panel_.stride};
    DenseProduct{own.size(), done, done, panel_, later, columns.within(0, own.end)}.run(group_);
    DenseProduct{own.size(), done, done, panel_, later, columns.within(own.end, front_.width()),
                 true}
        .run(group_);
  }

  /// The spans count from the start of the border.
  KOKKOS_INLINE_FUNCTION void complement(Span rows, Span columns) const {
    const int size = Front::whole(front_.border);
    const Rows<const double> right{panel_.values + front_.height(), panel_.stride};
    DenseProduct{front_.pivots,           right, right, update_, rows.within(0, size),
                 columns.within(0, size), true}
        .run(group_);
  }

 private:
  KOKKOS_INLINE_FUNCTION Span span_of(int block) const {
    return Span{block * pivot_block, (block + 1) * pivot_block}.within(0, front_.height());
  }

  /// Adds the child's rows from that of its `column` on, each from the diagonal.
  template <int Count>
  KOKKOS_FORCEINLINE_FUNCTION void add_rows(const Front& child, int column, Rows<double> to) const {
    const int first = child.first + child.height(), top = column - first, end = child.border;
    const Rows<const double> from{
        fronts_.updates.data() + child.update + long{top} * child.update_stride(),
        child.update_stride()};
    const int* place = &fronts_.in_parent(first);
    const auto add = [=](int i, int j) { to[i][place[top + j]] += j < i ? 0 : from[i][top + j]; };
    group_.each(Count, group_.tiled() ? Count : end - top, add);
#if RANKINE_PACKS
    const int* run = &fronts_.run(first);
    for (int j = top + Count; group_.tiled() && j < end;) {
      const int shift = place[j] - j, last = j + run[j];
      const auto add_packs = [&](auto pack) {
        for (; j + pack.width <= last; j += pack.width) {
          RANKINE_UNROLL
          for (int i = 0; i < Count; ++i)
            (pack.load(to[i] + shift + j) + pack.load(from[i] + j)).store(to[i] + shift + j);
        }
      };
      add_packs(WidePack(0.0));
      add_packs(Pack(0.0));
      for (; j < last; ++j) {
        RANKINE_UNROLL
        for (int i = 0; i < Count; ++i) to[i][shift + j] += from[i][j];
      }
    }
#endif
  }

  /// Cholesky's method on 8 rows and columns. The diagonal gets the reciprocals of the pivots.
  KOKKOS_INLINE_FUNCTION bool factor_corner(int top) const {
    bool positive = true;
    for (int i = top; i < top + 8; ++i) {
      double* row = factor_[i];
      positive = positive && row[i] > 0 && row[i] < HUGE_VAL;
      row[i] = 1 / std::sqrt(row[i]);
      for (int j = i + 1; j < top + 8; ++j) row[j] *= row[i];
      for (int k = i + 1; k < top + 8; ++k) {
        for (int j = k; j < top + 8; ++j) factor_[k][j] -= row[k] * row[j];
      }
    }
    return positive;
  }

  /// With substitute(), this is forward substitution for the 8 rows from `top`. Waits before and
  /// after.
  KOKKOS_INLINE_FUNCTION void subtract_rows_above(int top, Rows<double> rows, Span columns) const {
    group_.wait();
    DenseProduct{
        top,    {factor_.values, factor_.stride}, {rows.values, rows.stride}, rows, {top, top + 8},
        columns}
        .run(group_);
    group_.wait();
  }

  KOKKOS_INLINE_FUNCTION void substitute(int top, Rows<double> rows, Span columns) const {
    if (columns.empty()) return;
    const Rows<const double> corner{factor_[top] + top, factor_.stride};
    group_.each_point<true>(columns.size(), [=](auto zero, int j) {
      decltype(zero) x[8];
      RANKINE_UNROLL
      for (int i = 0; i < 8; ++i) {
        load(rows[top + i] + columns.begin + j, x[i]);
        RANKINE_UNROLL
        for (int s = 0; s < i; ++s) x[i] -= corner[s][i] * x[s];
        x[i] = corner[i][i] * x[i];
        store(x[i], rows[top + i] + columns.begin + j);
      }
    });
  }

  const WorkGroup& group_;
  const Fronts& fronts_;
  Front front_;
  Rows<double> panel_, update_, factor_;
};

template <class Terms>
struct FrontFactorKernel {
  Fronts fronts;
  Sweep sweep;
  Terms terms;
  Array<int> singular;

  KOKKOS_INLINE_FUNCTION void operator()(const WorkGroup& group) const {
    const int number = fronts.listed(sweep.entry(group.rank()));
    if (sweep.step == Step::subtree) {
      for (int k = fronts.front(number).lowest; k <= number; ++k) run_whole(group, k);
      return;
    }
    const FrontWork work(group, fronts, number);
    const Span rows = sweep.rows(group.rank()), columns = sweep.columns(group.rank());
    if (sweep.step == Step::assemble) work.assemble(rows);
    if (sweep.step == Step::complement) work.complement(rows, columns);
    if (sweep.block >= work.front().blocks()) return;
    if (sweep.step == Step::pivot && !work.pivot(sweep.block)) singular() = 1;
    if (sweep.step == Step::scale) work.scale(sweep.block, columns);
    if (sweep.step == Step::update) work.update(sweep.block, rows, columns);
  }

  KOKKOS_INLINE_FUNCTION void run_whole(const WorkGroup& group, int number) const {
    const FrontWork work(group, fronts, number);
    const Span all{0, work.front().width()};
    group.wait();
    if (work.front().term >= 0) return terms(group, work.front().term, all.end, work.update_rows());
    work.assemble(all);
    for (int block = 0; block < work.front().blocks(); ++block) {
      if (!work.pivot(block)) singular() = 1;
      work.scale(block, all);
      group.wait();
      work.update(block, all, all);
      group.wait();
    }
    work.complement(all, all);
  }
};

/// terms(group, term, size, rows) sets the upper triangle of a term, in the columns of its leaf,
/// with `scratch` doubles to work in. Returns false if the sum is not positive definite.
template <class Terms>
bool factor(const Fronts& fronts, const FrontSchedule& schedule, const Terms& terms, int scratch,
            const Array<int>& singular) {
  Kokkos::deep_copy(singular, 0);
  for (const Sweep& sweep : schedule.factor) {
    if (sweep.step == Step::join) {
      for (const auto& range : schedule.shared_updates)
        schedule.sum(Kokkos::subview(fronts.updates, range));
      continue;
    }
    if (sweep.library) {
      for (int k = sweep.listed.begin; k < sweep.listed.end; ++k)
        complement_in_library(fronts, schedule.listed[k]);
      continue;
    }
    launch_groups<Work::uneven>("rankine::fronts::factor", sweep.groups(),
                                sweep.step == Step::subtree ? scratch : 0,
                                FrontFactorKernel<Terms>{fronts, sweep, terms, singular});
  }
  int found = 0;
  Kokkos::deep_copy(found, singular);
  return found == 0;
}

}  // namespace rankine::kernels
