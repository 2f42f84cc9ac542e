#include "mesh/chains.hpp"

#include <map>

namespace rankine::mesh {
namespace {

/// Whether a vertex may slide from one edge onto the next. Straight edges must be in line. Curved
/// ones only approximate their curve, so they may meet at up to 3°, but not across entities, where
/// the curvature may jump.
bool continues(const Link& a, const Link& b) {
  if (a.kind != b.kind) return false;
  const double turn = (a.curve.at(a.curve.length()).tangent - b.curve.at(0).tangent).norm();
  // The edges of a faintly bent curve each count as straight, and still turn by some 1e-8.
  if (a.curve.straight() && b.curve.straight()) return turn < (a.entity == b.entity ? 1e-7 : 1e-9);
  return a.entity == b.entity && turn < 0.05;
}

std::vector<std::vector<int>> trace_chains(const std::vector<Link>& edges) {
  const int count = static_cast<int>(edges.size());
  std::multimap<int, int> leaving;
  for (int k = 0; k < count; ++k) leaving.emplace(edges[k].from, k);
  std::vector<int> next(count, -1);
  std::vector<bool> follows(count, false), used(count, false);
  for (int k = 0; k < count; ++k) {
    if (leaving.count(edges[k].to) != 1) continue;
    const int candidate = leaving.find(edges[k].to)->second;
    if (!continues(edges[k], edges[candidate])) continue;
    next[k] = candidate;
    follows[candidate] = true;
  }
  std::vector<std::vector<int>> chains;
  for (const bool loops : {false, true}) {
    for (int first = 0; first < count; ++first) {
      if (used[first] || (follows[first] && !loops)) continue;
      std::vector<int> chain;
      for (int k = first; k >= 0 && !used[k]; k = next[k]) {
        chain.push_back(k);
        used[k] = true;
      }
      // A closed chain is cut in two, so that each point has one arc length.
      if (edges[chain.back()].to == edges[first].from) {
        const auto half = chain.begin() + static_cast<std::ptrdiff_t>(chain.size() / 2);
        chains.emplace_back(half, chain.end());
        chain.erase(half, chain.end());
      }
      chains.push_back(chain);
    }
  }
  return chains;
}

}  // namespace

std::vector<Chain> find_chains(const std::vector<Link>& links) {
  std::vector<Chain> chains;
  for (const std::vector<int>& members : trace_chains(links)) {
    std::vector<Matrix> pieces;
    for (const int k : members)
      pieces.insert(pieces.end(), links[k].curve.pieces().begin(), links[k].curve.pieces().end());
    chains.push_back({members, Curve(pieces)});
  }
  return chains;
}

}  // namespace rankine::mesh
