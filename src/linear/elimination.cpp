#include "linear/elimination.hpp"

#include <Eigen/OrderingMethods>
#include <Eigen/SparseCore>
#include <algorithm>
#include <numeric>
#include <utility>

#include "linear/incomplete_pattern.hpp"
#include "pack.hpp"

namespace rankine::linear {
namespace {

using Lists = parallel::Graph;

/// Under this size, the bookkeeping of a block costs more than its arithmetic.
constexpr int smallest_block = 8;

/// Each group's place in an approximate minimum degree ordering.
std::vector<int> order_groups(const Lists& coupled) {
  const int n = static_cast<int>(coupled.size());
  if (n == 0) return {};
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

/// By place: the parent in the elimination tree, or -1.
std::vector<int> find_parents(const Lists& coupled, const std::vector<int>& place) {
  const int n = static_cast<int>(coupled.size());
  Lists earlier(n);
  for (int g = 0; g < n; ++g) {
    for (const int other : coupled[g])
      earlier[std::max(place[g], place[other])].push_back(std::min(place[g], place[other]));
  }
  std::vector<int> parent(n, -1), ancestor(n, -1);
  for (int i = 0; i < n; ++i) {
    for (int k : earlier[i]) {
      while (k >= 0 && k < i) {
        if (ancestor[k] < 0) parent[k] = i;
        k = std::exchange(ancestor[k], i);
      }
    }
  }
  return parent;
}

/// The places of the groups, with gaps so that each block holds a connected part of the tree, or
/// parts that hang from one block. Any other mixture passes one subtree's fill on to another.
std::vector<int> pack_groups(const Lists& coupled, int per_block) {
  // Nested dissection halves the work on 4,000 tetrahedra, and gains nothing on triangles. Its
  // order packs badly.
  const auto spatial = [](const std::vector<int>& others) { return others.size() > 3; };
  if (per_block == 1 && coupled.size() > 1000 &&
      std::any_of(coupled.begin(), coupled.end(), spatial))
    return parallel::dissect(coupled);
  std::vector<int> place = order_groups(coupled);
  if (per_block == 1) return place;
  const std::vector<int> parent = find_parents(coupled, place);
  std::vector<int> from_end(place.size());
  int next = 0, above = -1;
  for (int i = static_cast<int>(place.size()) - 1; i >= 0; --i) {
    const int hangs_from = parent[i] < 0 ? -1 : from_end[parent[i]] / per_block;
    if (hangs_from != next / per_block && hangs_from != above)
      next += (per_block - next % per_block) % per_block;
    if (next % per_block == 0) above = hangs_from;
    from_end[i] = next++;
  }
  const int end = (next + per_block - 1) / per_block * per_block;
  for (int& number : place) number = end - 1 - from_end[number];
  return place;
}

/// The places of the groups that are not shared; -1 for those that are.
std::vector<int> order_own_groups(const parallel::Layout& groups, const Lists& coupled,
                                  int per_block) {
  if (groups.shared().empty()) return pack_groups(coupled, per_block);
  std::vector<int> place(groups.joined(), 0);
  for (const int g : groups.shared()) {
    place.resize(std::max<size_t>(place.size(), g + 1));
    place[g] = -1;
  }
  int count = 0;
  for (int& number : place) number = number < 0 ? -1 : count++;
  Lists inner(count);
  for (int g = 0; g < groups.joined(); ++g) {
    for (const int other : coupled[g]) {
      if (place[g] >= 0 && place[other] >= 0) inner[place[g]].push_back(place[other]);
    }
  }
  const std::vector<int> order = pack_groups(inner, per_block);
  for (int& number : place) number = number < 0 ? -1 : order[number];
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
/// Only the first n rows are planned.
std::vector<std::pair<int, int>> plan_tasks(const Lists& later, int n) {
  std::vector<int> size(n, 1), large_children(n, 0);
  const int small = kernels::on_host ? std::max(4, n / 16) : 4;
  std::vector<std::pair<int, int>> plan(n, {0, 0});
  const auto is_root = [&](int i) { return later[i].empty() || later[i][0] >= n; };
  for (int i = 0; i < n; ++i) {
    int& phase = plan[i].first;  // So far, the greatest among its children.
    if (size[i] > small && large_children[i] != 1) ++phase;
    if (is_root(i)) continue;
    const int parent = later[i][0];
    size[parent] += size[i];
    large_children[parent] += size[i] > small ? 1 : 0;
    plan[parent].first = std::max(plan[parent].first, phase);
  }
  for (int i = n - 1; i >= 0; --i) {
    const bool joins = !is_root(i) && plan[later[i][0]].first == plan[i].first;
    plan[i].second = joins ? plan[later[i][0]].second : i;
  }
  return plan;
}

}  // namespace

Elimination::Elimination(const parallel::Layout& groups, const Lists& coupled, int fill) {
  const int group_size = groups.width(),
            groups_per_block = std::max(1, smallest_block / group_size);
  const auto blocks_for = [&](size_t count) {
    return static_cast<int>((count + groups_per_block - 1) / groups_per_block);
  };
  block_size = kernels::padded(groups_per_block * group_size);
  std::vector<int> place = fill == complete ? order_own_groups(groups, coupled, groups_per_block)
                                            : order_by_sweep(coupled);
  for (const int at : place) first_shared = std::max(first_shared, blocks_for(at + 1));
  const int n = first_shared + blocks_for(groups.shared().size());
  int next = first_shared * groups_per_block;
  for (const int g : groups.shared()) place[g] = next++;

  Lists later(n);
  const auto couple = [&](int a, int b) {
    if (a != b) later[std::min(a, b)].push_back(std::max(a, b));
  };
  for (int g = 0; g < groups.joined(); ++g) {
    for (const int other : coupled[g])
      couple(place[g] / groups_per_block, place[other] / groups_per_block);
  }
  // Each rank's elimination couples all of its border, and the ranks must agree on that pattern.
  for (const std::vector<int>& border : groups.borders()) {
    const auto first = std::min_element(border.begin(), border.end());
    for (const int k : border)
      couple(first_shared + *first / groups_per_block, first_shared + k / groups_per_block);
  }
  fill == complete ? add_fill(later) : add_fill_to_level(fill, later);

  // Any order that keeps a row before those that it is coupled to has the same factors.
  const std::vector<std::pair<int, int>> plan =
      fill == complete ? plan_tasks(later, first_shared) : plan_levels(later);
  std::vector<int> order(n);
  std::iota(order.begin(), order.end(), 0);
  std::vector<int> renumbered = order;
  std::stable_sort(order.begin(), order.begin() + first_shared,
                   [&](int a, int b) { return plan[a] < plan[b]; });
  for (int i = 0; i < first_shared; ++i) {
    renumbered[order[i]] = i;
    const int tasks = static_cast<int>(task_begin.size());
    if (i == 0 || plan[order[i]].first != plan[order[i - 1]].first)
      phases.push_back({tasks, 0, i, 0});
    if (i == 0 || plan[order[i]] != plan[order[i - 1]]) task_begin.push_back(i);
    phases.back().end_task = static_cast<int>(task_begin.size());
    phases.back().end_row = i + 1;
  }
  task_begin.push_back(first_shared);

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
    std::vector<int>& columns = later[order[i]];
    for (int& j : columns) j = renumbered[j];
    std::sort(columns.begin(), columns.end());
    for (const int j : columns) {
      earlier[j].push_back(static_cast<int>(column.size()));
      column.push_back(j);
    }
    mirror.resize(column.size(), diagonal[i]);
    row_of.resize(column.size(), i);
  }
  row_begin.push_back(static_cast<int>(column.size()));

  unknown.assign(static_cast<size_t>(n) * block_size, -1);
  for (int k = 0; k < static_cast<int>(place.size()) * group_size; ++k) {
    const int at = place[k / group_size];
    slot.push_back(renumbered[at / groups_per_block] * block_size +
                   at % groups_per_block * group_size + k % group_size);
    unknown[slot.back()] = k;
  }
}

}  // namespace rankine::linear
