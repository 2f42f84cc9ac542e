#include "geometry/creases.hpp"

#include <algorithm>
#include <map>

namespace rankine::geometry {
namespace {

// Turns are in radians.
/// Between flat faces, any turn above this is meant.
constexpr double least_kink = 5e-3;
/// A crease that is not sharp has no corner of its own, and turns by less at a vertex.
constexpr double zigzag = 0.9;

/// What lies on one side of an edge, on a way that leads straight from it.
struct Slope {
  double turn = 0;       ///< At the next few edges that run as it does.
  double run = 0;        ///< Until that is a quarter of the edge's own.
  int bends = 0;         ///< Of those edges, the ones that turn by a tenth of that.
  bool goes_on = false;  ///< Whether the first of them turns much as it does.
};

class Finder {
 public:
  Finder(const Facets& facets, const std::vector<int>& twins)
      : facets_(facets), twins_(twins), turns_(twins.size()), sharp_(twins.size()) {
    const double rounding = facets.rounding();
    for (int t = 0; t < facets.size(); ++t) normals_.push_back(facets.normal(t));
    for (int c = 0; c < corners(); ++c) {
      const double turn = (normals_[c / 3] - normals_[twins[c] / 3]).norm();
      sharp_[c] = turn > sharp_turn || parts_labels(c);
      turns_[c] = turn * std::min(width(c / 3), width(twins[c] / 3)) > 4 * rounding ? turn : 0;
    }
    sag_ = std::max(typical_sag(), 4 * rounding);
    relief_ = std::min(16 * sag_, 2e-3 * facets.box().diagonal().norm());
  }

  std::vector<bool> find() const {
    std::vector<bool> creases = sharp_;
    for (int c = 0; c < corners(); ++c) {
      if (c < twins_[c] && !sharp_[c] && turns_[c] > 0 && stands_out(c))
        creases[c] = creases[twins_[c]] = true;
    }
    bridge(creases);
    prune(creases);
    return creases;
  }

 private:
  int corners() const { return static_cast<int>(twins_.size()); }
  double height(int c) const { return 2 * facets_.area(c / 3).norm() / facets_.edge(c).norm(); }
  double width(int t) const {
    return std::min({height(3 * t), height(3 * t + 1), height(3 * t + 2)});
  }

  bool parts_labels(int c) const {
    return facets_.triangles[c / 3].label != facets_.triangles[twins_[c] / 3].label;
  }

  /// A sliver may face any way, and still be near a smooth surface.
  bool is_sure(int c) const {
    return parts_labels(c) || (sharp_[c] && std::min(width(c / 3), width(twins_[c] / 3)) > relief_);
  }

  /// How far the facets lie from the surface that they stand for, as their maker meant it.
  double typical_sag() const {
    constexpr double share = 0.8;  // Of the curved area, which sags less.
    std::vector<std::pair<double, double>> sags;
    double rest = 0;
    for (int t = 0; t < facets_.size(); ++t) {
      double sag = 0, narrowest = HUGE_VAL;
      for (int c = 3 * t; c < 3 * t + 3; ++c) {
        const double across = std::min(height(c), height(twins_[c]));
        if (sharp_[c] || turns_[c] == 0 || across > narrowest) continue;
        narrowest = across;
        sag = turns_[c] * across / 8;
      }
      if (sag > 0) rest += share * sags.emplace_back(sag, facets_.area(t).norm()).second;
    }
    std::sort(sags.begin(), sags.end());
    for (const auto& [sag, area] : sags) {
      rest -= area;
      if (rest < 0) return sag;
    }
    return 0;
  }

  Slope follow(int start) const {
    constexpr int most_bends = 5, most_steps = 200;
    constexpr double past_tip = 0.3;  // The turn at edges that run otherwise.
    const Point along = facets_.edge(start).normalized(),
                origin = facets_.at(start) + 0.49 * facets_.edge(start);
    const auto level = [&](int c) { return (facets_.at(c) - origin).dot(along); };
    const double own = turns_[start];
    Slope slope;
    for (int step = 0, c = start; step < most_steps && slope.bends < most_bends; ++step) {
      c = level(previous(c)) > 0 ? previous(c) : next(c);
      const Point crossing =
          facets_.at(c) + level(c) / (level(c) - level(next(c))) * facets_.edge(c);
      if (slope.turn < own / 4) slope.run = (crossing - origin).norm();
      if (sharp_[c] || (normals_[c / 3] - normals_[start / 3]).norm() > slope.turn + past_tip)
        break;
      const double turn = turns_[c] * std::pow(facets_.edge(c).normalized().dot(along), 2);
      slope.turn += turn;
      if (turn > own / 10 && ++slope.bends == 1) slope.goes_on = turn > own / 4;
      c = twins_[c];
    }
    return slope;
  }

  bool stands_out(int c) const {
    const Slope a = follow(c), b = follow(twins_[c]);
    if (a.goes_on && b.goes_on && std::min(a.bends, b.bends) > 1 &&
        std::max(a.run, b.run) < 8 * std::min(a.run, b.run))
      return false;
    const auto [shorter, longer] = std::minmax(a.run, b.run);
    const double sag = turns_[c] * longer / 8;
    return (turns_[c] > least_kink && std::max(a.turn, b.turn) < 1.2 * turns_[c]) ||
           sag > (longer > 4 * shorter ? 2 : 16) * sag_;
  }

  /// Of the edges that leave the end of this one, that which goes on straightest within the
  /// surface; or -1.
  int go_on(int c) const {
    std::vector<std::pair<double, int>> fan;
    double angle = 0;
    for (int own = twins_[c]; fan.empty() || own != twins_[c];) {
      const Point from = facets_.edge(own), to = facets_.edge(own = next(twins_[own]));
      fan.emplace_back(angle += std::atan2(from.cross(to).norm(), from.dot(to)), own);
    }
    std::pair<double, int> best = {zigzag / 2, -1};
    for (const auto& [at, own] : fan) best = std::min(best, {std::abs(at - angle / 2), own});
    return best.second;
  }

  /// A crease may fade, as a swept wing's root does where the wing is thickest. So a run of them
  /// that ends in the open is carried on, if that leads to another.
  void bridge(std::vector<bool>& creases) const {
    constexpr int least_run = 4, most_steps = 400;
    std::vector<int> count(facets_.points.size());
    for (int c = 0; c < corners(); ++c) count[facets_.vertex(c)] += creases[c] ? 1 : 0;
    const auto at_end = [&](int c) { return count[facets_.vertex(next(c))]; };
    for (int c = 0; c < corners(); ++c) {
      if (!creases[c] || at_end(c) != 1) continue;
      int run = 0;
      for (int own = twins_[c]; own >= 0 && creases[own] && run < least_run; own = go_on(own))
        ++run;
      if (run < least_run) continue;
      std::vector<int> path = {go_on(c)};
      while (path.back() >= 0 && at_end(path.back()) == 0 && path.size() < most_steps)
        path.push_back(go_on(path.back()));
      if (path.back() < 0 || at_end(path.back()) == 0) continue;
      for (const int own : path) {
        for (const int side : {own, twins_[own]}) {
          creases[side] = true;
          ++count[facets_.vertex(side)];
        }
      }
    }
  }

  /// Takes away the doubtful creases that end in the open, or that zigzag.
  void prune(std::vector<bool>& creases) const {
    std::map<int, std::vector<int>> from;  // By vertex.
    std::vector<int> waiting;
    for (int c = 0; c < corners(); ++c) {
      if (creases[c]) from[waiting.emplace_back(facets_.vertex(c))].push_back(c);
    }
    while (!waiting.empty()) {
      std::vector<int>& own = from[waiting.back()];
      waiting.pop_back();
      own.erase(std::remove_if(own.begin(), own.end(), [&](int c) { return !creases[c]; }),
                own.end());
      const auto heading = [&](int k) { return facets_.edge(own[k]).normalized(); };
      if (own.size() > 2 || (own.size() == 2 && (heading(0) + heading(1)).norm() < zigzag))
        continue;
      for (const int c : own) {
        if (is_sure(c)) continue;
        creases[c] = creases[twins_[c]] = false;
        waiting.push_back(facets_.vertex(next(c)));
      }
    }
  }

  const Facets& facets_;
  const std::vector<int>& twins_;
  std::vector<Point> normals_;
  std::vector<double> turns_;  ///< By corner; 0 if rounding could explain it.
  std::vector<bool> sharp_;
  double sag_ = 0, relief_ = 0;
};

}  // namespace

std::vector<bool> find_creases(const Facets& facets, const std::vector<int>& twins) {
  return Finder(facets, twins).find();
}

}  // namespace rankine::geometry
