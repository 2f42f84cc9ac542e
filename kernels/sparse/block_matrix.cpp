#include "sparse/block_matrix.hpp"

#include "sparse/inversion.hpp"

namespace rankine::kernels {
namespace {

/// A row's work with rows of other phases needs no order, so a phase with few tasks can spread it
/// over more groups. The sums come out the same either way.
enum class Part { outer, inner, both };

/// What one launch works on.
struct Share {
  Schedule::Phase phase;
  Part part;
  const int* task_begin;  ///< Null if one group takes the whole phase.

  int groups() const {
    if (part == Part::outer) return phase.end_row - phase.first_row;
    return task_begin == nullptr ? 1 : phase.end_task - phase.first_task;
  }

  KOKKOS_INLINE_FUNCTION Kokkos::pair<int, int> rows(int rank) const {
    if (part == Part::outer) return {phase.first_row + rank, phase.first_row + rank + 1};
    if (task_begin == nullptr) return {phase.first_row, phase.end_row};
    return {task_begin[phase.first_task + rank], task_begin[phase.first_task + rank + 1]};
  }

  KOKKOS_INLINE_FUNCTION bool has(int column) const {
    const bool within = column >= phase.first_row && column < phase.end_row;
    return part == Part::both || within == (part == Part::inner);
  }
};

/// launch(share) for each phase in turn. `least` is the number of entries that pays for a launch.
template <class Launch>
void run_own_phases(const BlockMatrix& matrix, const Schedule& schedule, bool backward,
                    size_t least, const Launch& launch) {
  const int count = static_cast<int>(schedule.phases.size()),
            threads = ExecutionSpace().concurrency();
  if (on_host && !gpu_style() && (threads == 1 || matrix.values.size() < least * count)) {
    return launch(Share{{0, 1, 0, matrix.first_shared}, Part::both, nullptr});
  }
  for (int k = 0; k < count; ++k) {
    const Schedule::Phase& phase = schedule.phases[backward ? count - 1 - k : k];
    const int tasks = phase.end_task - phase.first_task;
    const bool split = k > 0 && tasks < 2 * threads && phase.end_row - phase.first_row > 2 * tasks;
    if (split) launch(Share{phase, Part::outer, nullptr});
    launch(Share{phase, split ? Part::inner : Part::both, schedule.task_begin.data()});
  }
}

/// Going forward, each rank takes its own rows from the shared ones, and join() sums what is left.
/// All ranks then do the same work on that.
template <class Join, class Launch>
void run_phases(const BlockMatrix& matrix, const Schedule& schedule, bool backward, size_t least,
                const Join& join, const Launch& launch) {
  const Schedule::Phase shared{0, 1, matrix.first_shared, matrix.diagonal.extent_int(0)};
  const bool any = shared.first_row < shared.end_row;
  if (any && backward) launch(Share{shared, Part::both, nullptr});
  run_own_phases(matrix, schedule, backward, least, launch);
  if (!any || backward) return;
  launch(Share{shared, Part::outer, nullptr});
  join();
  launch(Share{shared, Part::inner, nullptr});
}

struct FactorKernel {
  BlockMatrix matrix;
  Share share;
  Array<int> singular;

  KOKKOS_INLINE_FUNCTION void operator()(const WorkGroup& group) const {
    const auto [first, end] = share.rows(group.rank());
    for (int i = first; i < end; ++i) {
      for (int k = matrix.row_begin(i); k < matrix.diagonal(i); ++k) {
        if (share.has(matrix.column(k))) eliminate(group, k, matrix.row_begin(i + 1));
      }
      if (share.part != Part::outer) finish(group, i);
    }
  }

  KOKKOS_INLINE_FUNCTION void multiply(const WorkGroup& group, const double* a, const double* b,
                                       double* c, bool subtract) const {
    const int n = matrix.size;
    for (int first = 0; first < n; first += 4) {
      group.multiply<4>(
          n, n, [from = a + first * n, n](int row, int s) { return from[row * n + s]; }, b, n,
          c + first * n, n, subtract, subtract ? -1 : 1);
    }
  }

  /// Takes a multiple of an earlier row from the row of block k, which ends before block `end`.
  KOKKOS_INLINE_FUNCTION void eliminate(const WorkGroup& group, int k, int end) const {
    const int earlier = matrix.column(k);
    int target = k;
    for (int u = matrix.diagonal(earlier) + 1; u < matrix.row_begin(earlier + 1); ++u) {
      while (target < end - 1 && matrix.column(target) < matrix.column(u)) ++target;
      if (matrix.column(target) != matrix.column(u)) continue;
      multiply(group, matrix.block(k), matrix.block(u), matrix.block(target), true);
    }
    group.wait();
  }

  KOKKOS_INLINE_FUNCTION void finish(const WorkGroup& group, int i) const {
    const int n = matrix.size;
    double *inverse = matrix.block(matrix.diagonal(i)), *copy = group.scratch();
    group.each(n, [&](int k) {
      if (matrix.unknown(i * n + k) < 0) inverse[k * (n + 1)] = 1;
    });
    if (!invert(group, n, inverse, copy)) singular() = 1;
    for (int u = matrix.diagonal(i) + 1; u < matrix.row_begin(i + 1); ++u) {
      double* upper = matrix.block(u);
      group.each(1, n * n, [=](int, int k) { copy[k] = upper[k]; });
      group.wait();
      multiply(group, inverse, copy, upper, false);
      group.wait();
    }
  }
};

/// Each row gathers from the rows that it depends on, so no two groups write to one place.
struct SolveKernel {
  BlockMatrix factors;
  Share share;
  bool backward, transposed;
  unsigned owned;
  const double* in;
  double *x, *out;

  KOKKOS_INLINE_FUNCTION void operator()(const WorkGroup& group) const {
    const auto [first, end] = share.rows(group.rank());
    const int n = factors.size, step = backward ? -1 : 1;
    for (int i = backward ? end - 1 : first; i >= first && i < end; i += step) {
      double* own = x + long{i} * n;
      const int* unknown = &factors.unknown(i * n);
      if (!backward && share.part != Part::inner) {
        group.each(n, [&](int k) { own[k] = unsigned(unknown[k]) < owned ? in[unknown[k]] : 0; });
        group.wait();
      }
      for (int k = backward ? factors.row_begin(i + 1) - 1 : factors.row_begin(i);
           k != factors.diagonal(i); k += step) {
        if (!share.has(factors.column(k))) continue;
        add_product(group, -1, transposed ? factors.mirror(k) : k, x + long{factors.column(k)} * n,
                    own);
      }
      group.wait();
      if (share.part == Part::outer) continue;
      if (backward == transposed) scale(group, i, own);
      if (!backward) continue;
      group.each(n, [&](int k) {
        if (unsigned(unknown[k]) < owned) out[unknown[k]] = own[k];
      });
    }
  }

  KOKKOS_FORCEINLINE_FUNCTION void add_product(const WorkGroup& group, double sign, int block,
                                               const double* from, double* to) const {
    const int n = factors.size;
    if (transposed) {
      group.multiply<1>(
          n, n, [=](int, int row) { return from[row]; }, factors.block(block), n, to, n, true,
          sign);
    } else {
      group.dot_rows(n, n, factors.block(block), n, from,
                     [=](int row, double sum) { to[row] += sign * sum; });
    }
  }

  KOKKOS_INLINE_FUNCTION void scale(const WorkGroup& group, int i, double* own) const {
    double* copy = group.scratch();
    group.each(1, factors.size, [=](int, int k) {
      copy[k] = own[k];
      own[k] = 0;
    });
    group.wait();
    add_product(group, 1, factors.diagonal(i), copy, own);
    group.wait();
  }
};

}  // namespace

bool factor(const BlockMatrix& matrix, const Schedule& schedule) {
  const Array<int> singular("rankine::lu::singular");
  const auto join = [&] {
    for (const auto& range : schedule.shared_values)
      schedule.sum(Kokkos::subview(matrix.values, range));
  };
  run_phases(matrix, schedule, false, 5000, join, [&](const Share& share) {
    launch_groups<Work::uneven>("rankine::lu::factor", share.groups(),
                                matrix.size * (matrix.size + 3),
                                FactorKernel{matrix, share, singular});
  });
  return download(singular)[0] == 0;
}

void solve(const BlockMatrix& factors, const Schedule& schedule, bool transposed, const Vector& in,
           const Vector& work, const Vector& out) {
  const int first = factors.first_shared * factors.size;
  const auto join = [&] { schedule.sum(segment(work, first, work.extent_int(0) - first)); };
  for (const bool backward : {false, true}) {
    run_phases(factors, schedule, backward, 30000, join, [&](const Share& share) {
      launch_groups<Work::uneven>(
          "rankine::lu::solve", share.groups(), factors.size,
          SolveKernel{factors, share, backward, transposed, unsigned(in.size()), in.data(),
                      work.data(), out.data()});
    });
  }
}

}  // namespace rankine::kernels
