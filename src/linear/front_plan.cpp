#include "linear/front_plan.hpp"

#include <algorithm>
#include <limits>
#include <map>

#include "work_group.hpp"

namespace rankine::linear {
namespace {

using kernels::Front, kernels::Span, kernels::Step, kernels::Sweep;

/// A launch costs as much as so many tiles of a solve.
constexpr int launch_cost = 12;

/// Hands out runs of an array, first fit.
class Pool {
 public:
  explicit Pool(long& end) : end_(end) {}

  long take(long size) {
    for (auto gap = gaps_.begin(); gap != gaps_.end(); ++gap) {
      const auto [begin, end] = *gap;
      if (end - begin < size && end != end_) continue;
      gaps_.erase(gap);
      if (begin + size < end) gaps_[begin + size] = end;
      end_ = std::max(end_, begin + size);
      return begin;
    }
    return std::exchange(end_, end_ + size);
  }

  void give(long begin, long end) {
    if (begin == end) return;
    auto next = gaps_.lower_bound(begin);
    if (next != gaps_.end() && next->first == end) {
      end = next->second;
      next = gaps_.erase(next);
    }
    if (next != gaps_.begin() && std::prev(next)->second == begin) begin = std::prev(next)->first;
    gaps_[begin] = end;
  }

  void give_all_to(Pool& other) const {
    for (const auto& [begin, end] : gaps_) other.give(begin, end);
  }

  void release_children(const std::vector<Front>& fronts, int number) {
    for (const int child : fronts[number].child) {
      if (child >= 0) give(fronts[child].update, fronts[child].update + fronts[child].work_size());
    }
  }

 private:
  long& end_;
  std::map<long, long> gaps_;
};

double triangle_entries(Span rows, Span columns) {
  double count = 0;
  for (int i = rows.begin; i < rows.end; i += 8)
    count += 8 * std::max(0, columns.within(i, columns.end).size());
  return count;
}

double area(Span rows, Span columns) {
  return rows.empty() || columns.empty() ? 0 : double(rows.size()) * columns.size();
}

/// Of one group. It mirrors kernels::FrontWork.
double factor_work(const Front& front, Step step, int block, Span rows, Span columns) {
  const int width = front.width(), border = Front::whole(front.border);
  if (step == Step::assemble) return 2 * triangle_entries(rows.within(0, width), {0, width});
  if (step == Step::complement)
    return front.pivots * triangle_entries(rows.within(0, border), columns.within(0, border));
  if (block >= front.blocks()) return 0;
  const Span own = Span{block * kernels::pivot_block, (block + 1) * kernels::pivot_block}.within(
      0, front.height());
  const Span later = rows.within(own.end, front.height());
  if (step == Step::pivot) return area(own, own) * own.size() / 3;
  if (step == Step::scale) return area(own, columns.within(0, width)) * own.size() / 2;
  return own.size() * (area(later, columns.within(0, own.end)) +
                       triangle_entries(later, columns.within(own.end, width)));
}

double whole_factor_work(const Front& front, int term_rows) {
  const Span all{0, front.width()};
  if (front.term >= 0) return term_rows * triangle_entries(all, all);
  double work = factor_work(front, Step::assemble, 0, all, all) +
                factor_work(front, Step::complement, 0, all, all);
  for (int block = 0; block < front.blocks(); ++block) {
    for (const Step step : {Step::pivot, Step::scale, Step::update})
      work += factor_work(front, step, block, all, all);
  }
  return work;
}

double solve_work(const Front& front, Step step, bool upward, Span part) {
  const Span pivots{0, front.height()}, border{0, Front::whole(front.border)};
  if (step == Step::rectangle) {
    return upward ? area(pivots, part.within(0, border.end))
                  : area(part.within(0, pivots.end), border);
  }
  const Span own = part.within(0, pivots.end);
  return upward ? triangle_entries(pivots, own) : triangle_entries(own, pivots);
}

double whole_solve_work(const Front& front) {
  const Span all{0, front.width()};
  return solve_work(front, Step::triangle, true, all) +
         solve_work(front, Step::rectangle, true, all);
}

/// The roots of the subtrees that go to one group each, the longest first; then the other fronts,
/// by their height above those. `first_shared` gets the first level that lies above the ranks.
std::vector<std::vector<int>> list_levels(const FrontTree& tree, int shares, int& first_shared) {
  const int count = static_cast<int>(tree.fronts.size());
  std::vector<double> factor(count + 1, 0), solve(count + 1, 0);  // Sums over the fronts before.
  for (int f = 0; f < count; ++f) {
    factor[f + 1] = factor[f] + whole_factor_work(tree.fronts[f], tree.fronts[f].border);
    solve[f + 1] = solve[f] + whole_solve_work(tree.fronts[f]);
  }
  const auto share = [&](int f) {
    const int lowest = tree.fronts[f].lowest;
    return std::max((factor[f + 1] - factor[lowest]) / factor[count],
                    (solve[f + 1] - solve[lowest]) / solve[count]);
  };
  std::vector<int> level(count, 0);
  std::vector<bool> shared(count, false);
  for (const int root : tree.rank_roots) {
    for (int f = tree.fronts[root].parent; f >= 0; f = tree.fronts[f].parent) shared[f] = true;
  }
  first_shared = 1;
  for (const bool above : {false, true}) {
    for (int f = 0; f < count; ++f) {
      if (shared[f] != above || tree.fronts[f].child[0] < 0 || (!above && share(f) * shares <= 1))
        continue;
      level[f] = above ? first_shared : 1;
      for (const int child : tree.fronts[f].child)
        level[f] = std::max(level[f], child >= 0 ? level[child] + 1 : 0);
      if (!above) first_shared = std::max(first_shared, level[f] + 1);
    }
  }
  std::vector<std::vector<int>> levels(level.back() + 1);
  for (int f = 0; f < count; ++f) {
    const int parent = tree.fronts[f].parent;
    if (level[f] > 0 || parent < 0 || level[parent] > 0) levels[level[f]].push_back(f);
  }
  std::stable_sort(levels[0].begin(), levels[0].end(),
                   [&](int a, int b) { return share(a) > share(b); });
  return levels;
}

long place_updates(std::vector<Front>& fronts, const std::vector<std::vector<int>>& levels) {
  long end = 0;
  Pool common(end);
  for (const int root : levels[0]) {
    Pool own(end);
    for (int f = fronts[root].lowest; f <= root; ++f) {
      fronts[f].update = own.take(fronts[f].work_size());
      own.release_children(fronts, f);
    }
    own.give_all_to(common);
  }
  for (size_t level = 1; level < levels.size(); ++level) {
    for (const int f : levels[level]) fronts[f].update = common.take(fronts[f].work_size());
    for (const int f : levels[level]) common.release_children(fronts, f);
  }
  return end;
}

/// Makes the sweeps of one level.
class Level {
 public:
  Level(const std::vector<Front>& fronts, const std::vector<int>& members, int first, Grain grain)
      : listed_{first, first + static_cast<int>(members.size())}, grain_(grain) {
    for (const int f : members) {
      height_ = std::max(height_, fronts[f].height());
      border_ = std::max(border_, Front::whole(fronts[f].border));
      width_ = std::max(width_, fronts[f].width());
      entries_ = std::max(entries_, whole_solve_work(fronts[f]));
    }
  }

  void add_factorization(std::vector<Sweep>& sweeps) const {
    const int rows = grain_.tile_rows, columns = grain_.tile_columns;
    add(sweeps, Step::assemble, 0, width_, Front::whole(rows / 4), 1, 1);
    for (int block = 0; block * kernels::pivot_block < height_; ++block) {
      add(sweeps, Step::pivot, block, 1, 1, 1, 1);
      add(sweeps, Step::scale, block, 1, 1, width_, 2 * columns);
      if ((block + 1) * kernels::pivot_block < height_)
        add(sweeps, Step::update, block, height_, rows, width_, columns);
    }
    add(sweeps, Step::complement, 0, border_, rows, border_, columns);
    if (border_ >= grain_.library_border) sweeps.back().library = true;
  }

  void add_solve(kernels::FrontSchedule& schedule) const {
    if (entries_ <= launch_cost * grain_.solve_entries) {
      for (std::vector<Sweep>* sweeps : {&schedule.up, &schedule.down})
        add(*sweeps, Step::both, 0, 1, std::max(width_, 1), 1, 1);
      return;
    }
    const auto tile = [&](int length) {
      return Front::whole(1 + grain_.solve_entries / std::max(length, 8));
    };
    add(schedule.up, Step::triangle, 0, height_, tile(height_), 1, 1);
    add(schedule.up, Step::rectangle, 0, border_, tile(height_), 1, 1);
    add(schedule.down, Step::triangle, 0, height_, tile(height_), 1, 1);
    if (border_ > 0)
      add(schedule.down, Step::rectangle, 0, std::max(height_, 1), tile(border_), 1, 1);
  }

 private:
  void add(std::vector<Sweep>& sweeps, Step step, int block, int rows, int tile_rows, int columns,
           int tile_columns) const {
    const Sweep sweep{step,
                      listed_,
                      block,
                      tile_rows,
                      tile_columns,
                      (rows + tile_rows - 1) / tile_rows,
                      (columns + tile_columns - 1) / tile_columns,
                      width_};
    if (sweep.groups() > 0) sweeps.push_back(sweep);
  }

  Span listed_;
  Grain grain_;
  int height_ = 0, border_ = 0, width_ = 0;
  double entries_ = 0;
};

/// work(front, sweep, group) is that of a group on one front.
template <class Work>
void count(const FrontTree& tree, const FrontPlan& plan, const std::vector<Sweep>& sweeps,
           Effort& effort, const Work& work) {
  for (const Sweep& sweep : sweeps) {
    if (sweep.step == Step::join) continue;
    double most = 0;
    for (int group = 0; group < sweep.groups(); ++group) {
      const int number = plan.listed[sweep.entry(group)];
      double own = 0;
      for (int f = sweep.step == Step::subtree ? tree.fronts[number].lowest : number; f <= number;
           ++f)
        own += work(tree.fronts[f], sweep, group);
      effort.total += own;
      most = std::max(most, own);
    }
    int launches = sweep.library ? 0 : 1;
    for (int k = sweep.listed.begin; sweep.library && k < sweep.listed.end; ++k)
      launches +=
          (plan.schedule.listed[k].border + kernels::library_strip - 1) / kernels::library_strip;
    effort.critical += launches * most;
    effort.launches += launches;
  }
}

}  // namespace

Grain Grain::native() {
  if (!kernels::on_host || kernels::gpu_style()) return for_gpu();
  return for_threads(kernels::ExecutionSpace().concurrency());
}

Grain Grain::for_threads(int threads) {
  return {threads == 1 ? 1 : 4 * threads, 128, 96, 8192, std::numeric_limits<int>::max()};
}

Grain Grain::for_gpu() { return {4096, 32, 32, 4096, 2048}; }

FrontPlan::FrontPlan(FrontTree& tree, Grain grain) {
  int first_shared = 0;
  const std::vector<std::vector<int>> levels = list_levels(tree, grain.shares, first_shared);
  update_entries = place_updates(tree.fronts, levels);
  listed = levels[0];
  Sweep subtrees{Step::subtree, {0, static_cast<int>(listed.size())}};
  for (const int root : listed) {
    for (int f = tree.fronts[root].lowest; f <= root; ++f)
      subtrees.widest = std::max(subtrees.widest, tree.fronts[f].width());
  }
  schedule.factor = schedule.up = schedule.down = {subtrees};
  for (int k = 1; k < static_cast<int>(levels.size()); ++k) {
    if (k == first_shared) {
      schedule.factor.push_back({Step::join});
      schedule.up.push_back({Step::join});
    }
    const Level level(tree.fronts, levels[k], static_cast<int>(listed.size()), grain);
    listed.insert(listed.end(), levels[k].begin(), levels[k].end());
    level.add_factorization(schedule.factor);
    level.add_solve(schedule);
  }
  for (const int f : listed) schedule.listed.push_back(tree.fronts[f]);
  std::reverse(schedule.down.begin(), schedule.down.end());
  for (const int root : tree.rank_roots) {
    const Front& front = tree.fronts[root];
    schedule.shared_updates.emplace_back(front.update, front.update + front.update_size());
    schedule.shared_values.emplace_back(front.first + front.height(), front.first + front.width());
  }
}

Effort count_factorization(const FrontTree& tree, const FrontPlan& plan, int term_rows) {
  Effort effort;
  count(tree, plan, plan.schedule.factor, effort,
        [&](const Front& front, const Sweep& sweep, int group) {
          return sweep.step == Step::subtree ? whole_factor_work(front, term_rows)
                                             : factor_work(front, sweep.step, sweep.block,
                                                           sweep.rows(group), sweep.columns(group));
        });
  return effort;
}

Effort count_solve(const FrontTree& tree, const FrontPlan& plan) {
  Effort effort;
  for (const bool upward : {true, false}) {
    count(tree, plan, upward ? plan.schedule.up : plan.schedule.down, effort,
          [&](const Front& front, const Sweep& sweep, int group) {
            return sweep.step == Step::subtree || sweep.step == Step::both
                       ? whole_solve_work(front)
                       : solve_work(front, sweep.step, upward, sweep.rows(group));
          });
  }
  return effort;
}

}  // namespace rankine::linear
