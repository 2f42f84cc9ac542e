#include "geometry/subdivision.hpp"

#include <algorithm>
#include <deque>
#include <set>

namespace rankine::geometry {
namespace {

constexpr int64_t lattice = int64_t{1} << 60;

/// Decides by integer coordinates, so that its triangles never overlap.
class Subdivision {
 public:
  Subdivision(const Triangle& whole, const std::vector<Point>& points)
      : whole_(whole), points_(points) {
    for (int k = 0; k < 3; ++k) places_[whole[k]] = place_of(Point::Unit(k));
    put(whole[0], whole[1], whole[2]);
  }

  bool add_point(int v, const Point& weights) {
    places_[v] = place_of(weights);
    std::vector<Edge> rim;
    for (const auto& [edge, apex] : apex_) {
      const auto [a, b] = edge;
      if (a < b && a < apex && side(a, b, v) >= 0 && side(b, apex, v) >= 0 && side(apex, a, v) >= 0)
        rim.insert(rim.end(), {edge, {b, apex}, {apex, a}});
    }
    for (const Edge& edge : rim) apex_.erase(edge);
    for (const auto& [a, b] : rim) {
      if (places_[a] == places_[v]) return false;
      if (side(a, b, v) > 0) put(a, b, v);
    }
    relax(rim);
    return !rim.empty();
  }

  /// Flips the edges in its way (Sloan, 1993).
  bool add_segment(const Edge& segment) {
    std::deque<Edge> waiting;
    const bool present = apex_.count(segment) > 0;
    for (auto it = apex_.begin(); !present && it != apex_.end(); ++it) {
      if (it->first.first < it->first.second && cross(segment, it->first))
        waiting.push_back(it->first);
    }
    for (size_t idle = 0; idle < waiting.size(); waiting.pop_front()) {
      const Edge edge = waiting.front();
      const bool flips = can_flip(edge);
      idle = flips ? 0 : idle + 1;
      const Edge now = flips ? flip(edge) : edge;
      if (cross(segment, now)) waiting.push_back(now);
    }
    fixed_.insert({segment, {segment.second, segment.first}});
    return apex_.count(segment) > 0;
  }

  std::vector<Triangle> finish() {
    std::vector<Edge> edges;
    edges.reserve(apex_.size());
    for (const auto& [edge, apex] : apex_) edges.push_back(edge);
    relax(edges);
    std::vector<Triangle> pieces;
    for (const auto& [edge, apex] : apex_) {
      if (edge.first < std::min(edge.second, apex))
        pieces.push_back({{edge.first, edge.second, apex}, whole_.label});
    }
    return pieces;
  }

 private:
  using Place = std::array<int64_t, 2>;

  static Place place_of(const Point& weights) {
    const auto scaled = [](double weight) {
      return static_cast<int64_t>(weight * static_cast<double>(lattice));
    };
    return {scaled(weights[1]),
            weights[0] == 0 ? lattice - scaled(weights[1]) : scaled(weights[2])};
  }

  int side(int a, int b, int c) const {
    const Place &p = places_.at(a), &q = places_.at(b), &r = places_.at(c);
    const __int128 area = static_cast<__int128>(q[0] - p[0]) * (r[1] - p[1]) -
                          static_cast<__int128>(q[1] - p[1]) * (r[0] - p[0]);
    return area > 0 ? 1 : area < 0 ? -1 : 0;
  }

  bool cross(const Edge& a, const Edge& b) const {
    return side(a.first, a.second, b.first) * side(a.first, a.second, b.second) < 0 &&
           side(b.first, b.second, a.first) * side(b.first, b.second, a.second) < 0;
  }

  void put(int a, int b, int c) {
    apex_[{a, b}] = c;
    apex_[{b, c}] = a;
    apex_[{c, a}] = b;
  }

  Edge diagonal(const Edge& edge) const {
    return {apex_.at(edge), apex_.at({edge.second, edge.first})};
  }

  bool can_flip(const Edge& edge) const {
    return apex_.count(edge) + apex_.count({edge.second, edge.first}) == 2 &&
           fixed_.count(edge) == 0 && cross(edge, diagonal(edge));
  }

  Edge flip(const Edge& edge) {
    const auto [c, d] = diagonal(edge);
    apex_.erase(edge);
    apex_.erase({edge.second, edge.first});
    put(c, edge.first, d);
    put(d, edge.second, c);
    return {c, d};
  }

  void relax(std::vector<Edge> waiting) {
    const auto angle = [&](int at, const Edge& edge) {
      const Point a = points_[edge.first] - points_[at], b = points_[edge.second] - points_[at];
      return std::atan2(a.cross(b).norm(), a.dot(b));
    };
    // Rounding could keep the flips going.
    for (size_t flips = 0; !waiting.empty() && flips < 20 * apex_.size();) {
      const Edge edge = waiting.back();
      waiting.pop_back();
      if (!can_flip(edge)) continue;
      const auto [c, d] = diagonal(edge);
      if (angle(c, edge) + angle(d, edge) < M_PI + 1e-6) continue;
      flip(edge);
      ++flips;
      waiting.insert(waiting.end(),
                     {{edge.first, c}, {c, edge.second}, {edge.second, d}, {d, edge.first}});
    }
  }

  const Triangle& whole_;
  const std::vector<Point>& points_;
  std::map<int, Place> places_;
  std::map<Edge, int> apex_;  ///< The third vertex of the triangle on an edge's left.
  std::set<Edge> fixed_;
};

}  // namespace

std::optional<std::vector<Triangle>> subdivide(const Triangle& whole, const Cuts& cuts,
                                               const std::vector<Point>& points) {
  Subdivision subdivision(whole, points);
  for (const auto& [v, weights] : cuts.weights) {
    if (!subdivision.add_point(v, weights)) return std::nullopt;
  }
  for (const Edge& segment : cuts.segments) {
    if (!subdivision.add_segment(segment)) return std::nullopt;
  }
  return subdivision.finish();
}

}  // namespace rankine::geometry
