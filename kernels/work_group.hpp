// One source for two ways of working on an element or a block.
//
// On a CPU a work group is one thread, which runs over packs of points or columns in register
// tiles. On a GPU it is a team, whose consecutive lanes take consecutive entries of a row, so that
// their loads and stores coalesce. A CPU can work in the second way too, and the tests make it.
#pragma once

#include <algorithm>

#include "arrays.hpp"
#include "tiles.hpp"

namespace rankine::kernels {

/// Whether groups work as on a GPU. It has no effect there.
bool& gpu_style();

/// Each operation must be called by the whole group. None waits for the group unless it says so.
class WorkGroup {
 public:
  KOKKOS_INLINE_FUNCTION WorkGroup(const Team& team, bool tiled, double* scratch)
      : team_(team), tiled_(tiled), scratch_(scratch) {}

  KOKKOS_INLINE_FUNCTION int rank() const { return team_.league_rank(); }
  KOKKOS_INLINE_FUNCTION bool tiled() const { return RANKINE_PACKS && tiled_; }
  KOKKOS_INLINE_FUNCTION double* scratch() const { return scratch_; }

  KOKKOS_INLINE_FUNCTION void wait() const {
    if (!tiled()) team_.team_barrier();
  }

  /// Asks a CPU to fetch memory that is about to be overwritten.
  KOKKOS_FORCEINLINE_FUNCTION void prepare_to_write([[maybe_unused]] double* to,
                                                    [[maybe_unused]] int count) const {
#if RANKINE_PACKS
    for (int k = 0; k < count; k += 8) __builtin_prefetch(to + k, 0, 2);
#endif
  }

  /// work(k) for k under `count`, in any order.
  template <class Work>
  KOKKOS_FORCEINLINE_FUNCTION void each(int count, const Work& work) const {
    if (!tiled()) return Kokkos::parallel_for(Kokkos::TeamVectorRange(team_, count), work);
    for (int k = 0; k < count; ++k) work(k);
  }

  /// work(row, column), for work that a CPU can do on several columns at once.
  template <class Work>
  KOKKOS_FORCEINLINE_FUNCTION void each(int rows, int columns, const Work& work) const {
    if (!tiled()) return each(rows * columns, [&](int k) { work(k / columns, k % columns); });
    for (int row = 0; row < rows; ++row) {
#if RANKINE_PACKS && !defined(__clang__)
#pragma GCC ivdep
#endif
      for (int column = 0; column < columns; ++column) work(row, column);
    }
  }

  /// work(T{}, q) for the points from q on that the type T holds: a pack, if `Packed` and on a CPU,
  /// and else a double. The last pack may run into the padding.
  template <bool Packed, class Work>
  KOKKOS_FORCEINLINE_FUNCTION void each_point(int count, const Work& work) const {
#if RANKINE_PACKS
    if constexpr (Packed) {
      int q = 0;
      if constexpr (WidePack::width > Pack::width) {  // NOLINT(misc-redundant-expression)
        for (; tiled_ && q + Pack::width < count; q += WidePack::width) work(WidePack(0.0), q);
      }
      for (; tiled_ && q < count; q += Pack::width) work(Pack(0.0), q);
      if (tiled_) return;
    }
#endif
    each(count, [&](int q) { work(0.0, q); });
  }

  /// c(row, column) = keep × c + scale × Σ_s a(row, s) b(s, column), for Rows × `columns` entries.
  /// `keep` is 0 or 1. A CPU also reads and writes the padding of each row of b and c.
  template <int Rows, class A>
  KOKKOS_FORCEINLINE_FUNCTION void multiply(int count, int columns, const A& a, const double* b,
                                            int b_stride, double* c, int c_stride,
                                            bool keep = false, double scale = 1) const {
#if RANKINE_PACKS
    if (tiled_) {
      return tiles::strip<Rows>(count, columns, a, b, b_stride, [=](int row, int column, auto sum) {
        double* to = c + row * c_stride + column;
        ((keep ? sum.load(to) : 0.0) + scale * sum).store(to);
      });
    }
#endif
    each(Rows, columns, [&](int row, int column) {
      double sum = 0, &to = c[row * c_stride + column];
      for (int s = 0; s < count; ++s) sum += a(row, s) * b[s * b_stride + column];
      to = (keep ? to : 0) + scale * sum;
    });
  }

  /// Adds Σ_s a(node, s) b(s, i × Across + k) to place(node)[i × c_stride + k], for each node, each
  /// i under Down and each k under Across. The rows of b must be padded.
  template <int Down, int Across, class A, class Place>
  KOKKOS_FORCEINLINE_FUNCTION void add_sub_blocks(int nodes, int count, const A& a, const double* b,
                                                  int b_stride, const Place& place,
                                                  int c_stride) const {
#if RANKINE_PACKS
    using P = std::conditional_t<padded(Down * Across) % WidePack::width == 0, WidePack, Pack>;
    constexpr int packs = (Down * Across + P::width - 1) / P::width;
    constexpr int run = Across % 4 == 0 && P::width >= 4 ? 4 : Across % 2 == 0 ? 2 : 1;
    if constexpr (packs <= 16) {
      if (tiled_) {
        return tiles::column<P, packs>(
            0, nodes, count, a, b, b_stride, [&](int node, int first, P sum) {
              double* to = place(node);
              RANKINE_UNROLL
              for (int k = first; k < first + P::width; k += run) {
                if (k < Down * Across)
                  sum.template add_lanes<run>(k - first, to + k / Across * c_stride + k % Across);
              }
            });
      }
    }
#endif
    each(nodes, Down * Across, [&](int node, int k) {
      double sum = 0;
      for (int s = 0; s < count; ++s) sum += a(node, s) * b[s * b_stride + k];
      place(node)[k / Across * c_stride + k % Across] += sum;
    });
  }

  /// finish(row, the row of a · x). A row always goes to the same member of the group. This and
  /// add_rows() are `Alone` if the other does not read the same rows in turn.
  template <bool Alone = false, class Value, class Finish>
  KOKKOS_FORCEINLINE_FUNCTION void dot_rows(int rows, int columns, const Value* a, int stride,
                                            const double* x, const Finish& finish) const {
#if RANKINE_PACKS
    if (tiled_) {
      int first = 0;
      const auto at_row = [&](int row, double sum) { finish(first + row, sum); };
      for (; first + 4 <= rows; first += 4)
        tiles::dots<4, Alone>(columns, a + long{first} * stride, stride, x, at_row);
      for (; first < rows; ++first)
        tiles::dots<1, Alone>(columns, a + long{first} * stride, stride, x, at_row);
      return;
    }
#endif
    Kokkos::parallel_for(Kokkos::TeamThreadRange(team_, rows), [&](int row) {
      const Value* along = a + long{row} * stride;
      double sum = 0;
      Kokkos::parallel_reduce(
          Kokkos::ThreadVectorRange(team_, columns),
          [&](int c, double& part) { part += along[c] * x[c]; }, sum);
      Kokkos::single(Kokkos::PerThread(team_), [&] { finish(row, sum); });
    });
  }

  /// y += Σ weight(row) × the row of a. An entry of y goes to the member that each() gives it to.
  template <bool Alone = false, class Value, class Weight>
  KOKKOS_FORCEINLINE_FUNCTION void add_rows(int rows, int columns, const Value* a, int stride,
                                            const Weight& weight, double* y) const {
#if RANKINE_PACKS
    if (tiled_) {
      int first = 0;
      const auto at_row = [&](int row) { return weight(first + row); };
      for (; first + 4 <= rows; first += 4)
        tiles::add_rows<4, Alone>(columns, a + long{first} * stride, stride, at_row, y);
      for (; first < rows; ++first)
        tiles::add_rows<1, Alone>(columns, a + long{first} * stride, stride, at_row, y);
      return;
    }
#endif
    each(columns, [&](int c) {
      double sum = y[c];
      for (int row = 0; row < rows; ++row) sum += weight(row) * a[long{row} * stride + c];
      y[c] = sum;
    });
  }

 private:
  const Team& team_;
  bool tiled_;
  double* scratch_;
};

/// What a kernel's work is like, which decides the shape of its teams and their schedule.
enum class Work {
  points,  ///< Much arithmetic for each thread.
  rows,    ///< Products that run along rows.
  uneven,  ///< As rows, but some groups have far more to do than others.
};

template <class Kernel>
struct GroupKernel {
  Kernel kernel;
  bool tiled;
  int level, doubles;

  KOKKOS_INLINE_FUNCTION void operator()(const Team& team) const {
    // Packs are fastest on whole cache lines.
    double* scratch = team_scratch(team, level, doubles + 8);
    scratch += (64 - reinterpret_cast<uintptr_t>(scratch) % 64) % 64 / sizeof(double);
    kernel(WorkGroup(team, tiled, scratch));
  }
};

/// Runs kernel(group) for each rank under `groups`, with that many doubles of scratch memory.
template <Work Kind, class Kernel>
void launch_groups(const std::string& label, int groups, int doubles, const Kernel& kernel) {
  using Schedule = std::conditional_t<Kind == Work::uneven, Kokkos::Dynamic, Kokkos::Static>;
  const bool tiled = RANKINE_PACKS && !gpu_style();
  const int lanes = on_host || Kind == Work::points ? 1 : 32;
  const int threads = tiled                  ? 1
                      : on_host              ? std::min(2, ExecutionSpace().concurrency())
                      : Kind == Work::points ? 64
                      : Kind == Work::rows   ? 4
                                             : 8;
  Kokkos::TeamPolicy<ExecutionSpace, Kokkos::Schedule<Schedule>, Bounds> policy(groups, threads,
                                                                                lanes);
  const int level = set_scratch(policy, doubles + 8);
  Kokkos::parallel_for(label, policy, GroupKernel<Kernel>{kernel, tiled, level, doubles});
}

}  // namespace rankine::kernels
