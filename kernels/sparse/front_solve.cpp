// solve() of fronts.hpp. Going up, y₁ = U₁₁⁻ᵀ b₁ and b₂ −= U₁₂ᵀ y₁. Going down, y₁ −= U₁₂ x₂ and
// x₁ = U₁₁⁻¹ y₁.
#include "sparse/dense_product.hpp"

namespace rankine::kernels {
namespace {

/// The steps of a solve for one right side.
struct FrontSteps {
  const Fronts& fronts;
  bool upward;
  const double* in;
  double *out, *up, *down;

  KOKKOS_INLINE_FUNCTION void run(const WorkGroup& group, const Front& front, Step step,
                                  Span part) const {
    const Span pivots = part.within(0, front.height());
    if (upward && step == Step::rectangle) {
      pass_up(group, front, part.within(0, Front::whole(front.border)));
    } else if (!upward && step == Step::rectangle) {
      if (!pivots.empty() || part.begin == 0) take_from_parent(group, front, pivots);
    } else if (!pivots.empty()) {
      upward ? eliminate(group, front, pivots) : finish(group, front, pivots);
    }
  }

  KOKKOS_INLINE_FUNCTION Rows<const double> panel(const Front& front) const {
    return {fronts.panels.data() + front.panel, front.stride()};
  }

  /// The end of the block of pivots that a row is in. The inverse has no entries beyond it.
  KOKKOS_INLINE_FUNCTION static int block_end(int row) {
    return (row / pivot_block + 1) * pivot_block;
  }

  KOKKOS_INLINE_FUNCTION double right_side(int column) const {
    double sum = fronts.source(column) >= 0 ? in[fronts.source(column)] : 0;
    for (int c = 0; c < 2; ++c)
      sum += fronts.in_child(column, c) >= 0 ? up[fronts.in_child(column, c)] : 0;
    return sum;
  }

  KOKKOS_INLINE_FUNCTION void eliminate(const WorkGroup& group, const Front& front,
                                        Span rows) const {
    double *b = group.scratch(), *y = &up[front.first];
    group.each(Span{0, block_end(rows.end - 1)}.within(0, front.height()).end,
               [&](int j) { b[j] = right_side(front.first + j); });
    group.wait();
    for (int top = rows.begin; top < rows.end; top = block_end(top)) {
      group.dot_rows<true>(rows.within(top, block_end(top)).size(),
                           Span{0, block_end(top)}.within(0, front.height()).end, panel(front)[top],
                           front.stride(), b, [=](int i, double sum) { y[top + i] = sum; });
    }
  }

  KOKKOS_INLINE_FUNCTION void pass_up(const WorkGroup& group, const Front& front,
                                      Span columns) const {
    if (columns.empty()) return;
    const int left = front.height() + columns.begin;
    const double* y = &up[front.first];
    double* b = &up[front.first + left];
    group.each(columns.size(), [&](int j) { b[j] = right_side(front.first + left + j); });
    group.add_rows<true>(
        front.pivots, columns.size(), panel(front)[0] + left, front.stride(),
        [=](int row) { return -y[row]; }, b);
  }

  /// The group of the first rows also keeps the border's values, for the children.
  KOKKOS_INLINE_FUNCTION void take_from_parent(const WorkGroup& group, const Front& front,
                                               Span rows) const {
    if (front.border == 0) return;
    const int first = front.first + front.height(), size = Front::whole(front.border);
    const double* above = &down[fronts.front(front.parent).first];
    double *x = group.scratch(), *y = &up[front.first + rows.begin];
    group.each(size, [&](int j) {
      x[j] = j < front.border ? above[fronts.in_parent(first + j)] : 0;
      if (rows.begin == 0) keep(first + j, x[j]);
    });
    group.wait();
    group.dot_rows<true>(rows.size(), size, panel(front)[rows.begin] + front.height(),
                         front.stride(), x, [=](int i, double sum) { y[i] -= sum; });
  }

  KOKKOS_INLINE_FUNCTION void finish(const WorkGroup& group, const Front& front,
                                     Span columns) const {
    double* x = group.scratch();
    const double* y = &up[front.first];
    group.each(columns.size(), [=](int j) { x[j] = 0; });
    group.wait();  // Fewer columns may be shared out otherwise.
    for (int top = columns.begin / pivot_block * pivot_block; top < front.pivots;
         top += pivot_block) {
      group.add_rows<true>(
          Span{top, block_end(top)}.within(0, front.pivots).size(),
          columns.within(0, block_end(top)).size(), panel(front)[top] + columns.begin,
          front.stride(), [=](int row) { return y[top + row]; }, x);
      group.wait();
    }
    group.each(columns.size(), [&](int j) { keep(front.first + columns.begin + j, x[j]); });
  }

  KOKKOS_INLINE_FUNCTION void keep(int column, double value) const {
    down[column] = value;
    if (fronts.source(column) >= 0) out[fronts.source(column)] = value;
  }
};

struct FrontSolveKernel {
  static constexpr int most_sides = 16;
  /// So many rows or columns of a front stay in a CPU's second cache from one side to the next.
  static constexpr int cached_strip = 64;

  Fronts fronts;
  Sweep sweep = {};
  bool upward = true;
  int sides = 0;
  const double* in[most_sides] = {};
  double* out[most_sides] = {};

  KOKKOS_INLINE_FUNCTION void operator()(const WorkGroup& group) const {
    const int number = fronts.listed(sweep.entry(group.rank()));
    if (sweep.step == Step::triangle || sweep.step == Step::rectangle)
      return run(group, fronts.front(number), sweep.step);
    const int lowest = sweep.step == Step::both ? number : fronts.front(number).lowest;
    for (int k = lowest; k <= number; ++k) {
      const Front& front = fronts.front(upward ? k : number + lowest - k);
      if (front.term >= 0) continue;
      run(group, front, upward ? Step::triangle : Step::rectangle);
      run(group, front, upward ? Step::rectangle : Step::triangle);
    }
  }

  KOKKOS_INLINE_FUNCTION void run(const WorkGroup& group, const Front& front, Step step) const {
    const Span part = sweep.rows(group.rank()).within(0, front.width());
    const int length = group.tiled() && sides > 1 ? cached_strip : part.size();
    for (int begin = part.begin; begin < part.end; begin += length) {
      for (int k = 0; k < sides; ++k) {
        const size_t first = k * fronts.source.size();
        FrontSteps{fronts, upward, in[k], out[k], &fronts.up(first), &fronts.down(first)}.run(
            group, front, step, part.within(begin, begin + length));
        group.wait();
      }
    }
  }
};

void run_sweeps(const FrontSchedule& schedule, FrontSolveKernel kernel) {
  const long columns = kernel.fronts.source.extent_int(0);
  for (const bool upward : {true, false}) {
    for (const Sweep& sweep : upward ? schedule.up : schedule.down) {
      kernel.upward = upward;
      kernel.sweep = sweep;
      if (sweep.step != Step::join) {
        launch_groups<Work::uneven>("rankine::fronts::solve", sweep.groups(), sweep.widest, kernel);
        continue;
      }
      for (long first = 0; first < kernel.sides * columns; first += columns) {
        for (const auto& [begin, end] : schedule.shared_values)
          schedule.sum(Kokkos::subview(kernel.fronts.up, std::pair(first + begin, first + end)));
      }
    }
  }
}

}  // namespace

void solve(const Fronts& fronts, const FrontSchedule& schedule, const std::vector<Vector>& in,
           const std::vector<Vector>& out) {
  FrontSolveKernel kernel{fronts};
  const size_t together = std::min<size_t>(in.size(), FrontSolveKernel::most_sides);
  if (together > 1) {
    kernel.fronts.up = Vector("rankine::fronts::up", together * fronts.source.size());
    kernel.fronts.down = Vector("rankine::fronts::down", together * fronts.source.size());
  }
  for (size_t k = 0; k < in.size(); ++k) {
    kernel.in[kernel.sides] = in[k].data();
    kernel.out[kernel.sides++] = out[k].data();
    if (kernel.sides < FrontSolveKernel::most_sides && k + 1 < in.size()) continue;
    run_sweeps(schedule, kernel);
    kernel.sides = 0;
  }
}

}  // namespace rankine::kernels
