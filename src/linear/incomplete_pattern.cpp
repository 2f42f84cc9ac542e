#include "linear/incomplete_pattern.hpp"

#include <algorithm>
#include <map>

namespace rankine::linear {
namespace {

using parallel::Graph;

/// The vertices that can be reached from one, the nearest first.
std::vector<int> spread_from(int first, const Graph& graph, std::vector<bool>& reached) {
  std::vector<int> queue = {first};
  reached[first] = true;
  for (size_t k = 0; k < queue.size(); ++k) {
    for (const int next : graph[queue[k]]) {
      if (!reached[next]) queue.push_back(next);
      reached[next] = true;
    }
  }
  return queue;
}

}  // namespace

std::vector<int> order_by_sweep(const Graph& coupled) {
  const int n = static_cast<int>(coupled.size());
  Graph graph = coupled;
  for (int v = 0; v < n; ++v) {
    for (const int other : coupled[v]) graph[other].push_back(v);
  }
  std::vector<bool> probed(n, false), swept(n, false);
  std::vector<int> place(n);
  for (int v = 0, next = n; v < n; ++v) {
    if (probed[v]) continue;
    const int end = spread_from(v, graph, probed).back();
    // In reverse, as in Cuthill and McKee's order, each row has fewer later neighbours to couple.
    for (const int vertex : spread_from(end, graph, swept)) place[vertex] = --next;
  }
  return place;
}

void add_fill_to_level(int level, Graph& later) {
  std::vector<std::map<int, int>> levels(later.size());  // By row and column.
  for (size_t i = 0; i < later.size(); ++i) {
    std::map<int, int> row = std::move(levels[i]);
    for (const int j : later[i]) row[j] = 0;
    later[i].clear();
    for (auto a = row.begin(); a != row.end(); ++a) {
      later[i].push_back(a->first);
      for (auto b = std::next(a); a->second < level && b != row.end(); ++b) {
        const int made = a->second + b->second + 1;
        if (made > level) continue;
        int& known = levels[a->first].try_emplace(b->first, made).first->second;
        known = std::min(known, made);
      }
    }
  }
}

std::vector<std::pair<int, int>> plan_levels(const Graph& later) {
  std::vector<std::pair<int, int>> plan(later.size(), {0, 0});
  for (int i = 0; i < static_cast<int>(later.size()); ++i) {
    plan[i].second = i;
    for (const int j : later[i]) plan[j].first = std::max(plan[j].first, plan[i].first + 1);
  }
  return plan;
}

}  // namespace rankine::linear
