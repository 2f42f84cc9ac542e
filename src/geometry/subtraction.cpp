#include "geometry/subtraction.hpp"

#include <algorithm>
#include <set>

#include "geometry/crossings.hpp"
#include "geometry/fabric.hpp"
#include "geometry/subdivision.hpp"
#include "rankine/error.hpp"

namespace rankine::geometry {
namespace {

/// By the solid angle of the triangles in a range.
bool is_inside(const Point& x, const Facets& facets, int from, int to) {
  double angle = 0;
  for (int t = from; t < to; ++t) {
    const Point a = (facets.at(3 * t) - x).normalized(),
                b = (facets.at(3 * t + 1) - x).normalized(),
                c = (facets.at(3 * t + 2) - x).normalized();
    angle += 2 * std::atan2(a.dot(b.cross(c)), 1 + a.dot(b) + b.dot(c) + c.dot(a));
  }
  return angle > 2 * M_PI;
}

class Subtraction {
 public:
  /// The triangles before `split` are those of the whole.
  Subtraction(const Facets& both, int split, unsigned seed)
      : split_(split), shaken_(shake(both, seed)), points_(both.points) {
    for (const Crossing& crossing : find_crossings(shaken_, split)) {
      const Edge segment = std::minmax({add(crossing.ends.front()), add(crossing.ends.back())});
      seam_.insert(segment);
      for (const int t : crossing.triangles) {
        cuts_[t].segments.push_back(segment);
        for (const Piercing& end : crossing.ends) cuts_[t].weights[add(end)] = weights_of(end, t);
      }
    }
  }

  /// Empty if a triangle cannot be cut, which is then at `trouble`.
  std::optional<Facets> finish(Point& trouble) const {
    std::array<Facets, 2> surfaces = {Facets{shaken_.points, {}}, Facets{shaken_.points, {}}};
    for (int t = 0; t < shaken_.size(); ++t) {
      std::vector<Triangle>& list = surfaces[t < split_ ? 0 : 1].triangles;
      const auto cuts = cuts_.find(t);
      if (cuts == cuts_.end()) {
        list.push_back(shaken_.triangles[t]);
        continue;
      }
      trouble = points_[cuts->second.segments[0].first];
      const auto pieces = subdivide(shaken_.triangles[t], cuts->second, shaken_.points);
      if (!pieces) return std::nullopt;
      list.insert(list.end(), pieces->begin(), pieces->end());
    }
    Facets rest{points_, {}};
    select(
        surfaces[1], [&](const Point& x) { return is_inside(x, shaken_, 0, split_); }, rest);
    rest.reverse();
    select(
        surfaces[0], [&](const Point& x) { return !is_inside(x, shaken_, split_, shaken_.size()); },
        rest);
    for (const std::vector<int>& own : group_by_edge(rest)) {
      trouble = rest.at(own[0]);
      if (own.size() != 2 || rest.vertex(own[0]) == rest.vertex(own[1])) return std::nullopt;
    }
    return rest;
  }

 private:
  int add(const Piercing& end) {
    const auto [found, added] = vertices_.try_emplace({end.edge, end.triangle}, points_.size());
    for (std::vector<Point>* list : {&points_, &shaken_.points}) {
      const Point x =
          (1 - end.along) * (*list)[end.edge.first] + end.along * (*list)[end.edge.second];
      if (added) list->push_back(x);
    }
    return found->second;
  }

  Point weights_of(const Piercing& end, int t) const {
    if (end.triangle == t) return end.weights;
    const Triangle& own = shaken_.triangles[t];
    return (1 - end.along) * Point::Unit(own.corner_of(end.edge.first)) +
           end.along * Point::Unit(own.corner_of(end.edge.second));
  }

  /// The seam cuts a surface into regions. The largest triangle of each answers for it.
  template <class Stays>
  void select(const Facets& surface, const Stays& stays, Facets& rest) const {
    Sets regions(surface.size());
    for (const std::vector<int>& own : group_by_edge(surface)) {
      if (seam_.count(std::minmax({surface.vertex(own[0]), surface.vertex(next(own[0]))})) == 0)
        regions.join(own.front() / 3, own.back() / 3);
    }
    std::map<int, std::pair<double, int>> largest;
    for (int t = 0; t < surface.size(); ++t) {
      auto& best = largest[regions.find(t)];
      best = std::max(best, {surface.area(t).norm(), t});
    }
    std::vector<bool> kept(surface.size());
    for (const auto& [region, best] : largest) kept[region] = stays(surface.centre(best.second));
    for (int t = 0; t < surface.size(); ++t) {
      if (kept[regions.find(t)]) rest.triangles.push_back(surface.triangles[t]);
    }
  }

  int split_;
  Facets shaken_;
  std::vector<Point> points_;
  std::map<std::pair<Edge, int>, int> vertices_;  ///< By piercing.
  std::map<int, Cuts> cuts_;                      ///< By triangle.
  std::set<Edge> seam_;
};

}  // namespace

Facets subtract(const Facets& whole, const Facets& shell, double width) {
  constexpr unsigned attempts = 4;
  Facets both = whole;
  both.append(shell);
  Point trouble;
  for (unsigned seed = 0; seed < attempts; ++seed) {
    std::optional<Facets> rest = Subtraction(both, whole.size(), seed).finish(trouble);
    if (!rest) continue;
    remove_slivers(width, static_cast<int>(both.points.size()), *rest);
    return *rest;
  }
  throw InputError("the solid passes through itself about " + describe(trouble) +
                   ". Repair it, and export it again");
}

}  // namespace rankine::geometry
