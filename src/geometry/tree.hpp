// Finds things by their boxes.
#pragma once

#include <unsupported/Eigen/BVH>

#include "geometry/facets.hpp"

namespace rankine::geometry {

class Tree {
 public:
  Tree() = default;
  template <class BoxOf>
  Tree(const std::vector<int>& items, const BoxOf& box_of) {
    std::vector<Box> boxes;
    boxes.reserve(items.size());
    for (const int item : items) boxes.push_back(box_of(item));
    tree_.init(items.begin(), items.end(), boxes.begin(), boxes.end());
  }

  /// Visits each item whose box meets this one, and some others.
  template <class Visit>
  void near(const Box& box, const Visit& visit) const {
    struct Search {
      const Box& box;
      const Visit& visit;

      // NOLINTBEGIN(readability-identifier-naming): Eigen's names.
      bool intersectVolume(const Box& other) const { return box.intersects(other); }
      bool intersectObject(int item) const { return visit(item), false; }
      // NOLINTEND(readability-identifier-naming)
    } search{box, visit};
    Eigen::BVIntersect(tree_, search);
  }

  /// The item with the least squared distance from x, or -1 if all are at infinity.
  template <class Distance>
  int nearest(const Point& x, const Distance& distance) const {
    struct Search {
      using Scalar [[maybe_unused]] = double;
      const Point& x;
      const Distance& distance;
      std::pair<double, int> best = {HUGE_VAL, -1};

      // NOLINTBEGIN(readability-identifier-naming): Eigen's names.
      double minimumOnVolume(const Box& box) const { return box.squaredExteriorDistance(x); }
      double minimumOnObject(int item) {
        best = std::min(best, {distance(item), item});
        return best.first;
      }
      // NOLINTEND(readability-identifier-naming)
    } search{x, distance};
    Eigen::BVMinimize(tree_, search);
    return search.best.second;
  }

 private:
  Eigen::KdBVH<double, 3, int> tree_;
};

}  // namespace rankine::geometry
