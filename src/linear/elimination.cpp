#include "linear/elimination.hpp"

#include <Eigen/OrderingMethods>
#include <Eigen/SparseCore>
#include <algorithm>
#include <numeric>

#include "pack.hpp"

namespace rankine::linear {
namespace {

using Lists = std::vector<std::vector<int>>;

/// Under this size, the bookkeeping of a block costs more than its arithmetic.
constexpr int smallest_block = 12;

/// Each group's place in an approximate minimum degree ordering.
std::vector<int> order_groups(const Lists& coupled) {
  const int n = static_cast<int>(coupled.size());
  std::vector<Eigen::Triplet<double>> entries;
  for (int g = 0; g < n; ++g) {
    entries.emplace_back(g, g, 1);
    for (const int other : coupled[g]) entries.emplace_back(g, other, 1);
  }
  Eigen::SparseMatrix<double> graph(n, n);
  graph.setFromTriplets(entries.begin(), entries.end());
  Eigen::PermutationMatrix<Eigen::Dynamic> sequence;
  Eigen::AMDOrdering<int>()(graph, sequence);
  std::vector<int> place(n);
  for (int k = 0; k < n; ++k) place[sequence.indices()[k]] = k;
  return place;
}

/// `later` has each row's columns to the right of the diagonal. Eliminating a row couples them all,
/// and the first of them, its parent in the elimination tree, passes that on.
void add_fill(Lists& later) {
  for (std::vector<int>& row : later) {
    std::sort(row.begin(), row.end());
    row.erase(std::unique(row.begin(), row.end()), row.end());
    if (!row.empty()) later[row[0]].insert(later[row[0]].end(), row.begin() + 1, row.end());
  }
}

/// By row: its phase, and the last row of its task. Small subtrees are the tasks of the first
/// phase. Above them, a task is a chain of the tree from one fork to the next.
std::vector<std::pair<int, int>> plan_tasks(const Lists& later) {
  const int n = static_cast<int>(later.size());
  std::vector<int> size(n, 1), large_children(n, 0);
  const int small = kernels::on_host ? std::max(4, n / 16) : 4;
  std::vector<std::pair<int, int>> plan(n, {0, 0});
  for (int i = 0; i < n; ++i) {
    int& phase = plan[i].first;  // So far, the greatest among its children.
    if (size[i] > small && large_children[i] != 1) ++phase;
    if (later[i].empty()) continue;
    const int parent = later[i][0];
    size[parent] += size[i];
    large_children[parent] += size[i] > small ? 1 : 0;
    plan[parent].first = std::max(plan[parent].first, phase);
  }
  for (int i = n - 1; i >= 0; --i) {
    const bool joins = !later[i].empty() && plan[later[i][0]].first == plan[i].first;
    plan[i].second = joins ? plan[later[i][0]].second : i;
  }
  return plan;
}

}  // namespace

Elimination::Elimination(int group_size, const Lists& coupled) {
  const int groups = static_cast<int>(coupled.size());
  const int groups_per_block = std::max(1, smallest_block / group_size);
  const int n = (groups + groups_per_block - 1) / groups_per_block;
  block_size = kernels::padded(groups_per_block * group_size);
  const std::vector<int> place = order_groups(coupled);
  Lists later(n);
  for (int g = 0; g < groups; ++g) {
    for (const int other : coupled[g]) {
      const int a = place[g] / groups_per_block, b = place[other] / groups_per_block;
      if (a < b) later[a].push_back(b);
    }
  }
  add_fill(later);

  // Any order that keeps a row before its parent has the same fill.
  const std::vector<std::pair<int, int>> plan = plan_tasks(later);
  std::vector<int> order(n), renumbered(n);
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return plan[a] < plan[b]; });
  for (int i = 0; i < n; ++i) {
    renumbered[order[i]] = i;
    const int tasks = static_cast<int>(task_begin.size());
    if (i == 0 || plan[order[i]].first != plan[order[i - 1]].first)
      phases.push_back({tasks, 0, i, 0});
    if (i == 0 || plan[order[i]] != plan[order[i - 1]]) task_begin.push_back(i);
    phases.back().end_task = static_cast<int>(task_begin.size());
    phases.back().end_row = i + 1;
  }
  task_begin.push_back(n);

  Lists earlier(n);  // The numbers of the blocks above each diagonal one.
  std::vector<int> row_of;
  for (int i = 0; i < n; ++i) {
    row_begin.push_back(static_cast<int>(column.size()));
    for (const int above : earlier[i]) {
      mirror[above] = static_cast<int>(column.size());
      column.push_back(row_of[above]);
      mirror.push_back(above);
    }
    diagonal.push_back(static_cast<int>(column.size()));
    column.push_back(i);
    // A row's later columns lie on one path of the tree, so they keep their order.
    for (const int j : later[order[i]]) {
      earlier[renumbered[j]].push_back(static_cast<int>(column.size()));
      column.push_back(renumbered[j]);
    }
    mirror.resize(column.size(), diagonal[i]);
    row_of.resize(column.size(), i);
  }
  row_begin.push_back(static_cast<int>(column.size()));

  unknown.assign(static_cast<size_t>(n) * block_size, -1);
  for (int k = 0; k < groups * group_size; ++k) {
    const int at = place[k / group_size];
    slot.push_back(renumbered[at / groups_per_block] * block_size +
                   at % groups_per_block * group_size + k % group_size);
    unknown[slot.back()] = k;
  }
}

}  // namespace rankine::linear
