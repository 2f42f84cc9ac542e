#include "geometry/net.hpp"

#include <algorithm>
#include <utility>

namespace rankine::geometry {
namespace {

/// Normals of one sheet that differ by more are those of a crease or a tip, in radians.
constexpr double distinct = 0.2;

bool differ(const Skin::Side& a, const Skin::Side& b, double by) {
  return a.sheet != b.sheet || (a.normal - b.normal).norm() > by;
}

void add_side(const Skin::Side& side, double apart, std::vector<Skin::Side>& sides) {
  if (std::all_of(sides.begin(), sides.end(),
                  [&](auto& other) { return differ(side, other, apart); }))
    sides.push_back(side);
}

}  // namespace

Net::Net(const Skin& skin, const Facets& facets)
    : skin_(skin), fabric_(facets), knots_(facets.points.size()) {
  find_ridges(facets);
  for (int v = 0; v < static_cast<int>(knots_.size()); ++v) {
    Knot& knot = knots_[v];
    knot.position = facets.points[v];
    const auto add_sides = [&](double apart) {
      for (const int t : fabric_.around(v)) {
        // A tip's normal depends on the way to it.
        const Point inside = knot.position + 1e-3 * (facets.centre(t) - knot.position);
        add_side(skin.side_at(facets.triangles[t].label, inside), apart, knot.sides);
      }
    };
    // Among tiny facets, as about a tip, a smooth skin's normals may differ by as much.
    const auto is_kinked = [&](int t) {
      const int facet = facets.triangles[t].label;
      return skin.has_crease(facet) || skin.is_tip(facet, knot.position);
    };
    const auto& around = fabric_.around(v);
    add_sides(std::any_of(around.begin(), around.end(), is_kinked) ? distinct : HUGE_VAL);
    knot.corner = knot.ridges == 1 || knot.ridges > 2 ||
                  static_cast<int>(knot.sides.size()) > std::max(knot.ridges, 1);
    if (knot.corner) add_sides(distinct / 4);
  }
  for (Triangle& triangle : fabric_.triangles)
    triangle.label = skin.facets().triangles[triangle.label].label;
  for (const bool loops : {false, true}) {
    for (const auto& [edge, span] : spans_) {
      if (span.guide < 0 && (loops || knots_[edge.first].corner))
        trace_ridge(edge.first, edge.second);
    }
  }
}

void Net::find_ridges(const Facets& facets) {
  for (const auto& [a, b] : fabric_.edges()) {
    const Point middle = (facets.points[a] + facets.points[b]) / 2;
    const auto side = [&](int t) { return skin_.side_at(facets.triangles[t].label, middle); };
    const int left = fabric_.left_of(a, b), right = fabric_.left_of(b, a);
    const bool creased = skin_.has_crease(facets.triangles[left].label) ||
                         skin_.has_crease(facets.triangles[right].label);
    if (!differ(side(left), side(right), creased ? distinct : HUGE_VAL)) continue;
    put(a, b, {-1, 0, 0});
    ++knots_[a].ridges;
    ++knots_[b].ridges;
  }
}

void Net::trace_ridge(int start, int second) {
  knots_[start].corner = true;
  Guide& guide = guides_.emplace_back(Guide{{0, fabric_.points[start]}});
  for (int a = start, b = second;; a = std::exchange(b, along_ridge(b, a))) {
    const double from = guide.rbegin()->first,
                 to = from + (fabric_.points[b] - fabric_.points[a]).norm();
    guide[to] = fabric_.points[b];
    put(a, b, {static_cast<int>(guides_.size()) - 1, from, to});
    if (knots_[b].corner) return;
  }
}

bool Net::is_ridge(int a, int b) const {
  return knots_[a].ridges > 0 && knots_[b].ridges > 0 && spans_.count({a, b}) > 0;
}

int Net::along_ridge(int v, int not_this) const {
  const auto first = spans_.lower_bound({v, 0});
  return (first->first.second == not_this ? std::next(first) : first)->first.second;
}

double Net::ridge_turn(int v) const {
  const int a = along_ridge(v, -1);
  const Span& back = spans_.at({v, a});
  const Span whole{back.guide, back.to, spans_.at({v, along_ridge(v, a)}).to};
  const auto heading = [&](double share) {
    return (on_guide(whole, share + 0.25) - on_guide(whole, share)).normalized();
  };
  return (heading(0) - heading(0.375)).norm() + (heading(0.375) - heading(0.75)).norm();
}

Point Net::on_guide(const Span& span, double share) const {
  const Guide& guide = guides_[span.guide];
  const double length = span.from + share * (span.to - span.from);
  const auto after = guide.upper_bound(length);
  if (after == guide.begin()) return after->second;
  const auto& [from, start] = *std::prev(after);
  if (after == guide.end()) return start;
  return start + (length - from) / (after->first - from) * (after->second - start);
}

Point Net::normal(const Triangle& triangle, const Point& facing, int v) const {
  const auto rank = [&](const Skin::Side& side) {
    return std::pair(side.sheet == triangle.label, side.normal.dot(facing));
  };
  const std::vector<Skin::Side>& sides = knots_[v].sides;
  return std::max_element(sides.begin(), sides.end(),
                          [&](auto& a, auto& b) { return rank(a) < rank(b); })
      ->normal;
}

Net::Knot Net::between(int a, int b, double share) const {
  const bool ridge = is_ridge(a, b);
  Knot knot{ridge ? on_guide(spans_.at({a, b}), share)
                  : (1 - share) * fabric_.points[a] + share * fabric_.points[b],
            {},
            ridge ? 2 : 0};
  for (const int t : {fabric_.left_of(a, b), fabric_.left_of(b, a)}) {
    const auto at = [&](int v) { return normal(fabric_.triangles[t], fabric_.normal(t), v); };
    if (ridge || knot.sides.empty())
      knot.sides.push_back(
          {fabric_.triangles[t].label, ((1 - share) * at(a) + share * at(b)).normalized()});
  }
  knot.position = skin_.meet(knot.position, knot.sides);
  return knot;
}

Net::Knot Net::near(int v, const Point& x) const {
  Knot knot = knots_[v];
  std::vector<Skin::Side> sides = knot.sides;
  knot.position = skin_.meet(x, sides);
  if (!knot.corner) knot.sides = std::move(sides);
  return knot;
}

bool Net::can_collapse(int from, int onto) const {
  if (knots_[from].corner) return false;
  if (knots_[from].ridges > 0 && (!is_ridge(from, onto) || is_ridge(onto, along_ridge(from, onto))))
    return false;
  return fabric_.can_collapse(from, onto);
}

void Net::collapse(int from, int onto) {
  if (knots_[from].ridges > 0) {
    const int other = along_ridge(from, onto);
    const Span first = take(onto, from);
    put(onto, other, {first.guide, first.from, take(from, other).to});
  }
  fabric_.collapse(from, onto);
}

int Net::split(int a, int b) {
  knots_.push_back(between(a, b, 0.5));
  const int v = fabric_.split(a, b, knots_.back().position);
  if (!is_ridge(a, b)) return v;
  const auto [guide, from, to] = take(a, b);
  put(a, v, {guide, from, (from + to) / 2});
  put(v, b, {guide, (from + to) / 2, to});
  return v;
}

void Net::move(int v, const Knot& to) {
  knots_[v] = to;
  fabric_.points[v] = to.position;
}

void Net::slide(int v, int toward, double share) {
  const auto [guide, from, to] = spans_.at({v, toward});
  for (const int other : {toward, along_ridge(v, toward)})
    put(v, other, {guide, from + share * (to - from), spans_.at({v, other}).to});
}

void Net::put(int a, int b, const Span& span) {
  spans_[{a, b}] = span;
  spans_[{b, a}] = {span.guide, span.to, span.from};
}

Net::Span Net::take(int a, int b) {
  spans_.erase({b, a});
  return spans_.extract({a, b}).mapped();
}

}  // namespace rankine::geometry
