#include "geometry/crossings.hpp"

#include <algorithm>
#include <numeric>
#include <random>

#include "geometry/tree.hpp"

namespace rankine::geometry {
namespace {

/// Three differences of points then multiply within 127 bits.
constexpr double lattice = 0x1p40;
constexpr unsigned jitter = 1024;

/// Six times that of the tetrahedron, with the exact sign.
double volume(const Point& a, const Point& b, const Point& c, const Point& d) {
  const auto from = [&](const Point& x, int k) {
    return static_cast<__int128>(static_cast<int64_t>(x[k % 3] - a[k % 3]));
  };
  __int128 sum = 0;
  for (int k = 0; k < 3; ++k)
    sum += from(b, k) * (from(c, k + 1) * from(d, k + 2) - from(c, k + 2) * from(d, k + 1));
  return static_cast<double>(sum);
}

void add_piercings(const Facets& facets, int t, int target, std::vector<Piercing>& list) {
  const auto corner = [&](int k) -> const Point& { return facets.at(3 * target + k % 3); };
  Point heights;
  for (int k = 0; k < 3; ++k)
    heights[k] = volume(corner(0), corner(1), corner(2), facets.at(3 * t + k));
  for (int c = 3 * t; c < 3 * t + 3; ++c) {
    const int a = facets.vertex(c) < facets.vertex(next(c)) ? c : next(c), b = c + next(c) - a;
    if (heights[a % 3] * heights[b % 3] >= 0) continue;
    Point weights;
    for (int k = 0; k < 3; ++k)
      weights[k] = volume(facets.at(a), facets.at(b), corner(k + 1), corner(k + 2));
    if (weights.minCoeff() * weights.maxCoeff() <= 0) continue;
    list.push_back({{facets.vertex(a), facets.vertex(b)},
                    target,
                    heights[a % 3] / (heights[a % 3] - heights[b % 3]),
                    weights / weights.sum()});
  }
}

}  // namespace

Facets shake(Facets facets, unsigned seed) {
  std::mt19937 random(seed);
  const Box box = facets.box();
  for (Point& x : facets.points) {
    x = (lattice / box.sizes().maxCoeff() * (x - box.min())).array().round();
    for (double& coordinate : x) coordinate += static_cast<double>(random() % jitter);
  }
  return facets;
}

std::vector<Crossing> find_crossings(const Facets& shaken, int split) {
  std::vector<int> first(split > 0 ? split : shaken.size());
  std::iota(first.begin(), first.end(), 0);
  const Tree tree(first, [&](int t) { return shaken.box(t); });
  std::vector<Crossing> crossings;
  for (int t = split; t < shaken.size(); ++t) {
    const Box box = shaken.box(t);
    tree.near(box, [&](int other) {
      if (other >= t || !box.intersects(shaken.box(other))) return;
      Crossing crossing{{other, t}, {}};
      add_piercings(shaken, t, other, crossing.ends);
      add_piercings(shaken, other, t, crossing.ends);
      if (!crossing.ends.empty()) crossings.push_back(crossing);
    });
  }
  return crossings;
}

}  // namespace rankine::geometry
