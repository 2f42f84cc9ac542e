#include "geometry/fairing.hpp"

#include <algorithm>
#include <set>

#include "geometry/creases.hpp"
#include "geometry/fabric.hpp"

namespace rankine::geometry {
namespace {

/// Of the body's size: how far a flip may move what could be a crease, and the longest edge that
/// is collapsed to get rid of a fold.
constexpr double slight = 1e-4, short_edge = 3e-3;
/// An edge that turns by less is left alone, in radians.
constexpr double even = 0.04;
constexpr double gain = 0.85;  // The share of the bending that an edit may leave.
constexpr int most_passes = 12, most_looks = 20;  // The looks are by edge.

class Fairer {
 public:
  Fairer(double size, Facets shell) : size_(size), fabric_(std::move(shell)) {}

  Facets run() {
    flip_all(slight * size_);
    const Facets facets = fabric_.facets();
    const std::vector<bool> creases = find_creases(facets, find_twins(facets));
    for (int c = 0; c < 3 * facets.size(); ++c) {
      if (creases[c]) creases_.emplace(facets.vertex(c), facets.vertex(next(c)));
    }
    flip_all(HUGE_VAL);
    for (int pass = 0; pass < most_passes && collapse_folds(); ++pass) flip_all(HUGE_VAL);
    return fabric_.facets();
  }

 private:
  Point normal(const Triangle& own) const {
    const std::vector<Point>& x = fabric_.points;
    return (x[own[1]] - x[own[0]]).cross(x[own[2]] - x[own[0]]).normalized();
  }

  double turn(int a, int b) const {
    return (fabric_.normal(fabric_.left_of(a, b)) - fabric_.normal(fabric_.left_of(b, a))).norm();
  }

  /// Over the edges of some triangles, which need not be the fabric's but have its border: the
  /// length times a power of the turn.
  template <class Triangles>
  double bending(const Triangles& patch, int power) const {
    double sum = 0;
    for (const Triangle& own : patch) {
      const Point facing = normal(own);
      if (facing.isZero()) return HUGE_VAL;
      for (int k = 0; k < 3; ++k) {
        const int a = own[k], b = own[k + 1];
        const auto inner = std::find_if(patch.begin(), patch.end(), [&](const Triangle& other) {
          return other.corner_of(b) < 3 && other[other.corner_of(b) + 1] == a;
        });
        const bool shared = inner != patch.end();
        const Point beyond = shared ? normal(*inner) : fabric_.normal(fabric_.left_of(b, a));
        const double angle = std::atan2(facing.cross(beyond).norm(), facing.dot(beyond));
        sum += (shared ? 0.5 : 1) * (fabric_.points[a] - fabric_.points[b]).norm() *
               std::pow(angle, power);
      }
    }
    return sum;
  }

  /// On a convex surface these flips lead to the convex hull (Dyn and others, 2001).
  bool try_flip(int a, int b, double depth) {
    if (fabric_.left_of(a, b) < 0 || turn(a, b) < even || creases_.count({a, b}) > 0) return false;
    const std::array<Triangle, 2> old = {fabric_.triangles[fabric_.left_of(a, b)],
                                         fabric_.triangles[fabric_.left_of(b, a)]};
    if (old[0].label != old[1].label || !fabric_.can_flip(a, b)) return false;
    const std::array<Triangle, 2> made = fabric_.flipped(a, b);
    const std::vector<Point>& x = fabric_.points;
    const Point across = (x[b] - x[a]).cross(x[made[1][0]] - x[made[0][0]]).normalized();
    if (std::abs(across.dot(x[made[0][0]] - x[a])) > depth ||
        bending(made, 1) >= gain * bending(old, 1))
      return false;
    fabric_.flip(a, b);
    return true;
  }

  void flip_all(double depth) {
    std::vector<Edge> waiting = fabric_.edges();
    for (size_t left_over = most_looks * waiting.size(); left_over > 0 && !waiting.empty();
         --left_over) {
      const auto [a, b] = waiting.back();
      waiting.pop_back();
      const int left = fabric_.left_of(a, b), right = fabric_.left_of(b, a);
      if (!try_flip(a, b, depth)) continue;
      for (int k = 0; k < 3; ++k) {
        for (const int t : {left, right})
          waiting.emplace_back(fabric_.triangles[t][k], fabric_.triangles[t][k + 1]);
      }
    }
  }

  /// The share of the bending that it would leave.
  double judge_collapse(int from, int onto) const {
    const auto crease = creases_.lower_bound({from, 0});
    if ((crease != creases_.end() && crease->first == from) ||
        (fabric_.points[from] - fabric_.points[onto]).norm() > short_edge * size_ ||
        !fabric_.can_collapse(from, onto))
      return HUGE_VAL;
    std::vector<Triangle> old, made;
    for (const int t : fabric_.around(from)) {
      Triangle own = old.emplace_back(fabric_.triangles[t]);
      own.vertex[own.corner_of(from)] = onto;
      if (old.back().corner_of(onto) == 3) made.push_back(own);
    }
    return bending(made, 2) / bending(old, 2);
  }

  /// A fold is sharp, and no crease.
  bool collapse_folds() {
    bool any = false;
    for (const auto& [a, b] : fabric_.edges()) {
      if (fabric_.left_of(a, b) < 0 || turn(a, b) < sharp_turn || creases_.count({a, b}) > 0)
        continue;
      std::pair<double, Edge> best = {gain, {-1, -1}};
      for (const int from : {a, b}) {
        for (const int t : fabric_.around(from))
          best = std::min(
              best, {judge_collapse(from, fabric_.after(t, from)), {from, fabric_.after(t, from)}});
      }
      if (best.second.first < 0) continue;
      fabric_.collapse(best.second.first, best.second.second);
      any = true;
    }
    return any;
  }

  double size_;
  Fabric fabric_;
  std::set<Edge> creases_;  ///< In both directions.
};

}  // namespace

void fair(double size, Facets& shell) { shell = Fairer(size, std::move(shell)).run(); }

}  // namespace rankine::geometry
