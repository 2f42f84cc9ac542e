#include "geometry/resizing.hpp"

#include <algorithm>
#include <set>

#include "geometry/crossings.hpp"

namespace rankine::geometry {
namespace {

constexpr double growth = 0.6;  // Of the size, with the distance.
constexpr double shortest = 0.7, longest = 1.45;
/// A collapse may leave a triangle of this quality, or of this share of the worst before it.
constexpr double poor = 0.25, worsening = 0.4;
/// The cosine between a triangle's normal and the skin's, below which no collapse makes it less.
constexpr double upright = 0.8;
/// Of the longest edge at a vertex: a corner that is nearer takes its place.
constexpr double speck = 0.02;

/// Edges are measured by the change in (x / size, normal / turn), and should be 1.
struct Shape {
  Point lengths, turns;  ///< By edge.
  double quality = 1;    ///< From 0 to 1 in that measure.
  double upright = 1;    ///< The least cosine between its normal and the skin's.

  double score() const { return upright > 0 ? quality * std::pow(upright, 8) : upright; }
};

class Resizer {
 public:
  Resizer(const std::vector<double>& sizes, double turn, Net& net)
      : sizes_(sizes),
        turn_(turn),
        net_(net),
        fabric_(net.fabric()),
        size_at_(fabric_.points.size()) {
    const double least = *std::min_element(sizes.begin(), sizes.end());
    finest_ = 1e-3 * least;
    for (const int v : vertices()) size_at_[v] = size_at(fabric_.points[v]);
  }

  void run() {
    constexpr int most_passes = 60, passes = 10, mendings = 8;
    // Thin facets would fold if only some of their vertices were on the skin, so they go first.
    for (int pass = 0; pass < most_passes && 50 * collapse_short() > flip_poor(); ++pass) continue;
    for (const int v : vertices()) net_.move(v, net_.near(v, fabric_.points[v]));
    for (int pass = 0; pass < passes; ++pass) {
      if (pass < passes - 1) split_long();
      flip_poor();
      collapse_short();
      clear_corners();
      flip_poor();
      for (const int v : vertices()) relocate(v);
    }
    size_t most = SIZE_MAX;
    for (int pass = 0; pass < mendings; ++pass) {
      const std::set<Edge> marked = list_unfaithful();
      // Splitting only multiplies a fold.
      if (marked.empty() || marked.size() > most) return;
      most = std::min(most, 2 * marked.size() + 10);
      for (const Edge& edge : marked) split(edge);
      flip_poor();
    }
  }

 private:
  double size_at(const Point& x) const {
    double size = HUGE_VAL;
    for (size_t s = 0; s < sizes_.size(); ++s)
      size = std::min(size, sizes_[s] + growth * net_.skin().sheets()[s].box.exteriorDistance(x));
    return size;
  }

  std::vector<int> vertices() const {
    std::vector<int> list;
    for (int v = 0; v < static_cast<int>(fabric_.points.size()); ++v) {
      if (!fabric_.around(v).empty()) list.push_back(v);
    }
    return list;
  }

  Shape measure(const Triangle& own) const {
    const auto at = [&](int k) -> const Point& { return fabric_.points[own[k]]; };
    const Point facing = (at(1) - at(0)).cross(at(2) - at(0)).normalized();
    Shape shape;
    std::array<Point, 3> normals;
    for (int k = 0; k < 3; ++k) {
      normals[k] = net_.normal(own, facing, own[k]);
      shape.upright = std::min(shape.upright, normals[k].dot(facing));
    }
    Point squares;
    const double mean = (size_at_[own[0]] + size_at_[own[1]] + size_at_[own[2]]) / 3;
    for (int k = 0; k < 3; ++k) {
      const double length = (at(k + 1) - at(k)).norm(),
                   turn = shape.turns[k] = (normals[(k + 1) % 3] - normals[k]).norm() / turn_;
      shape.lengths[k] =
          std::sqrt(length * length / (size_at_[own[k]] * size_at_[own[k + 1]]) + turn * turn);
      squares[k] = length * length / (mean * mean) + turn * turn;
    }
    shape.quality =
        std::sqrt(std::max(3 - 6 * squares.squaredNorm() / std::pow(squares.sum(), 2), 0.0));
    return shape;
  }

  double length(int a, int b) const {
    double most = 0;
    for (const auto& [from, to] : {Edge(a, b), Edge(b, a)}) {
      const Triangle& own = fabric_.triangles[fabric_.left_of(from, to)];
      most = std::max(most, measure(own).lengths[own.corner_of(from)]);
      if (!net_.is_ridge(a, b)) break;
    }
    return most;
  }

  /// Those whose lengths are in a range, the shortest first.
  std::vector<std::pair<double, Edge>> list_edges(double from, double to) const {
    std::vector<std::pair<double, Edge>> list;
    for (const Edge& edge : fabric_.edges()) {
      const double own = length(edge.first, edge.second);
      if (own > from && own < to) list.emplace_back(own, edge);
    }
    std::sort(list.begin(), list.end());
    return list;
  }

  /// The worst quality that it would leave, or 0 if it is not allowed.
  double judge_collapse(int from, int onto) const {
    if (!net_.can_collapse(from, onto)) return 0;
    if (net_.knot(from).ridges > 0 && net_.ridge_turn(from) > longest * turn_) return 0;
    Shape before, after;
    for (const int t : fabric_.around(from)) {
      Triangle own = fabric_.triangles[t];
      const Shape old = measure(own);
      before.quality = std::min(before.quality, old.quality);
      before.upright = std::min(before.upright, old.upright);
      if (own.corner_of(onto) < 3) continue;
      own.vertex[own.corner_of(from)] = onto;
      const Shape made = measure(own);
      after.quality = std::min(after.quality, made.quality);
      after.upright = std::min(after.upright, made.upright);
      if ((made.turns.array() > old.turns.array().max(0.9 * longest)).any() ||
          (made.lengths.array() > (1.1 * old.lengths.array()).max(longest)).any())
        return 0;
    }
    const bool allowed = after.upright >= std::min(upright, before.upright) &&
                         after.quality >= std::min(poor, worsening * before.quality);
    return allowed ? after.quality : 0;
  }

  int collapse_short() {
    std::vector<bool> changed(fabric_.points.size());
    int count = 0;
    for (const auto& [own, edge] : list_edges(-1, shortest)) {
      auto [from, onto] = edge;
      if (changed[from] || changed[onto]) continue;
      const double forth = judge_collapse(from, onto), back = judge_collapse(onto, from);
      if (std::max(forth, back) == 0) continue;
      if (back > forth) std::swap(from, onto);
      net_.collapse(from, onto);
      changed[from] = changed[onto] = true;
      ++count;
    }
    return count;
  }

  /// Right beside a corner the normals are no guide, and may keep a vertex there or make a tip of
  /// it.
  void clear_corners() {
    const auto rank = [&](int v) {
      const Net::Knot& knot = net_.knot(v);
      return std::tuple(knot.corner, knot.ridges > 0, knot.sides.size());
    };
    for (const auto& [a, b] : fabric_.edges()) {
      const auto [from, onto] = rank(a) > rank(b) ? Edge(b, a) : Edge(a, b);
      if (fabric_.left_of(from, onto) < 0 || !net_.knot(onto).corner ||
          !(net_.knot(from).ridges == 0 ? fabric_.can_collapse(from, onto)
                                        : net_.can_collapse(from, onto)))
        continue;
      const auto distance = [&](int u, int v) {
        return (fabric_.points[u] - fabric_.points[v]).norm();
      };
      double reach = 0;
      for (const int t : fabric_.around(from))
        reach = std::max(reach, distance(from, fabric_.after(t, from)));
      if (distance(from, onto) < speck * reach && keeps_facing(from, onto))
        net_.collapse(from, onto);
    }
  }

  bool keeps_facing(int from, int onto) const {
    const auto& around = fabric_.around(from);
    return std::all_of(around.begin(), around.end(), [&](int t) {
      Triangle own = fabric_.triangles[t];
      if (own.corner_of(onto) < 3) return true;
      own.vertex[own.corner_of(from)] = onto;
      return measure(own).upright > 0;
    });
  }

  void split(const Edge& edge) {
    if ((fabric_.points[edge.first] - fabric_.points[edge.second]).norm() > finest_)
      size_at_.push_back(size_at(fabric_.points[net_.split(edge.first, edge.second)]));
  }

  void split_long() {
    const auto list = list_edges(longest, HUGE_VAL);
    for (auto it = list.rbegin(); it != list.rend(); ++it) split(it->second);
  }

  /// Returns the number of edges.
  int flip_poor() {
    constexpr double good = 0.6;
    constexpr int passes = 3;
    std::vector<double> scores(fabric_.size());
    const auto score = [&](const Triangle& own) { return measure(own).score(); };
    for (int t = 0; t < fabric_.size(); ++t)
      scores[t] = fabric_.alive(t) ? score(fabric_.triangles[t]) : 0;
    std::vector<Edge> edges;
    for (int pass = 0; pass < passes; ++pass) {
      edges = fabric_.edges();
      for (const auto& [a, b] : edges) {
        const int left = fabric_.left_of(a, b), right = fabric_.left_of(b, a);
        const double before = std::min(scores[left], scores[right]);
        if (before > good || net_.is_ridge(a, b) || !fabric_.can_flip(a, b)) continue;
        const std::array<Triangle, 2> made = fabric_.flipped(a, b);
        const double first = score(made[0]), second = score(made[1]);
        if (std::min(first, second) <= before + 0.02 * std::abs(before)) continue;
        net_.flip(a, b);
        scores[left] = first;
        scores[right] = second;
      }
    }
    return static_cast<int>(edges.size());
  }

  double worst_about(int v) const {
    double worst = 1;
    for (const int t : fabric_.around(v))
      worst = std::min(worst, measure(fabric_.triangles[t]).score());
    return worst;
  }

  bool try_move(int v, const Net::Knot& to) {
    const Net::Knot from = net_.knot(v);
    const double before = worst_about(v);
    net_.move(v, to);
    const bool better = worst_about(v) > before;
    if (!better) net_.move(v, from);
    size_at_[v] = size_at(fabric_.points[v]);
    return better;
  }

  void relocate(int v) {
    if (net_.knot(v).corner) return;
    if (net_.knot(v).ridges > 0) {
      int a = net_.along_ridge(v, -1), b = net_.along_ridge(v, a);
      if (length(v, a) < length(v, b)) std::swap(a, b);
      const double share = (1 - length(v, b) / length(v, a)) / 3;
      if (try_move(v, net_.between(v, a, share))) net_.slide(v, a, share);
      return;
    }
    Point pull = Point::Zero();
    double sum = 0;
    for (const int t : fabric_.around(v)) {
      const int other = fabric_.after(t, v);
      const double weight = length(v, other);
      pull += weight * (fabric_.points[other] - fabric_.points[v]);
      sum += weight;
    }
    for (const double step : {0.8, 0.3}) {
      if (try_move(v, net_.near(v, fabric_.points[v] + step / sum * pull))) return;
    }
  }

  /// The edges that pass over a bump, and where triangles cross, the one that sags most.
  std::set<Edge> list_unfaithful() const {
    std::set<Edge> marked;
    std::map<Edge, double> sags;
    for (const auto& [a, b] : fabric_.edges()) {
      const Net::Knot middle = net_.between(a, b, 0.5);
      sags[{a, b}] = (middle.position - (fabric_.points[a] + fabric_.points[b]) / 2).norm();
      if (net_.knot(a).corner || net_.knot(b).corner) continue;  // It has no one normal.
      const int t = fabric_.left_of(a, b);
      const auto at = [&](int v) {
        return net_.normal(fabric_.triangles[t], fabric_.normal(t), v);
      };
      if (((at(a) + at(b)).normalized() - middle.sides[0].normal).norm() > 0.8 * turn_)
        marked.insert({a, b});
    }
    const Facets facets = fabric_.facets();
    for (const Crossing& crossing : find_crossings(shake(facets, 0), 0)) {
      std::pair<double, Edge> most = {-1, {}};
      for (int k = 0; k < 6; ++k) {
        const Triangle& own = facets.triangles[crossing.triangles[k / 3]];
        const Edge edge = std::minmax({own[k], own[k + 1]});
        most = std::max(most, {sags.at(edge), edge});
      }
      marked.insert(most.second);
    }
    return marked;
  }

  const std::vector<double>& sizes_;
  double turn_;
  Net& net_;
  const Fabric& fabric_;
  std::vector<double> size_at_;  ///< By vertex.
  double finest_;                ///< No shorter edge is split.
};

}  // namespace

void resize(const std::vector<double>& sizes, double turn, Net& net) {
  Resizer(sizes, turn, net).run();
}

}  // namespace rankine::geometry
