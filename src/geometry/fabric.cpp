#include "geometry/fabric.hpp"

#include <algorithm>

namespace rankine::geometry {
namespace {

constexpr int most_passes = 100;

Point area_of(const Triangle& own, const Fabric& fabric) {
  const Point& a = fabric.points[own[0]];
  return (fabric.points[own[1]] - a).cross(fabric.points[own[2]] - a) / 2;
}

/// Whether the collapse would turn no triangle over, but for one that has no side to speak of.
bool is_safe(int from, int onto, const Fabric& fabric) {
  constexpr double needle = 1e-7;
  const auto& around = fabric.around(from);
  return std::all_of(around.begin(), around.end(), [&](int t) {
    Triangle own = fabric.triangles[t];
    if (own.corner_of(onto) < 3) return true;
    own.vertex[own.corner_of(from)] = onto;
    return area_of(own, fabric).dot(fabric.area(t)) > 0 ||
           fabric.area(t).norm() < needle * fabric.box(t).diagonal().squaredNorm();
  });
}

/// Returns whether it changed the surface.
bool mend_sliver(int t, double width, std::vector<bool>& touched, Fabric& fabric) {
  std::array<int, 3> rising = {3 * t, 3 * t + 1, 3 * t + 2};
  std::sort(rising.begin(), rising.end(), [&](int a, int b) {
    return fabric.edge(a).squaredNorm() < fabric.edge(b).squaredNorm();
  });
  const double longest = fabric.edge(rising[2]).norm();
  if (2 * fabric.area(t).norm() > width * longest) return false;
  const auto [low, high] = std::minmax({fabric.vertex(rising[0]), fabric.vertex(next(rising[0]))});
  if (fabric.edge(rising[0]).norm() < 2 * width && fabric.can_collapse(low, high)) {
    for (const auto& [from, onto] : {Edge(high, low), Edge(low, high)}) {
      if (!is_safe(from, onto, fabric)) continue;
      fabric.collapse(from, onto);
      touched[onto] = touched[onto] || touched[from];
      return true;
    }
  }
  // Its third vertex lies on its longest edge, and comes to split the triangle beyond that.
  const int a = fabric.vertex(rising[2]), b = fabric.vertex(next(rising[2])),
            c = fabric.vertex(previous(rising[2])), other = fabric.left_of(b, a),
            d = fabric.after(other, a);
  const bool gains = 2 * fabric.area(other).norm() > width * longest ||
                     (fabric.points[c] - fabric.points[d]).norm() < longest;
  if (!gains || !fabric.can_flip(a, b)) return false;
  for (const Triangle& made : fabric.flipped(a, b)) {
    if (area_of(made, fabric).dot(fabric.area(other) + fabric.area(t)) <= 0) return false;
  }
  fabric.flip(a, b);
  touched[c] = true;
  return true;
}

}  // namespace

Fabric::Fabric(Facets facets) : Facets(std::move(facets)), around_(points.size()) {
  for (int t = 0; t < size(); ++t) put(t, triangles[t]);
}

int Fabric::left_of(int a, int b) const {
  for (const int t : around_[around_[a].size() < around_[b].size() ? a : b]) {
    if (triangles[t].corner_of(a) < 3 && after(t, a) == b) return t;
  }
  return -1;
}

std::vector<Edge> Fabric::edges() const {
  std::vector<Edge> list;
  for (int c = 0; c < 3 * size(); ++c) {
    if (vertex(c) < vertex(next(c))) list.emplace_back(vertex(c), vertex(next(c)));
  }
  return list;
}

bool Fabric::can_collapse(int a, int b) const {
  if (around_[a].size() > around_[b].size()) std::swap(a, b);
  const auto is_shared = [&](int t) { return after(t, a) != b && left_of(after(t, a), b) >= 0; };
  return around_[b].size() > 3 &&
         std::count_if(around_[a].begin(), around_[a].end(), is_shared) == 2;
}

bool Fabric::can_flip(int a, int b) const {
  const int c = after(left_of(a, b), b), d = after(left_of(b, a), a);
  return c != d && left_of(c, d) < 0;
}

void Fabric::collapse(int from, int onto) {
  for (const int t : std::vector<int>(around_[from])) {
    Triangle& triangle = triangles[t];
    if (triangle.corner_of(onto) < 3) {
      remove(t);
    } else {
      triangle.vertex[triangle.corner_of(from)] = onto;
      around_[onto].push_back(t);
    }
  }
  around_[from].clear();
}

std::array<Triangle, 2> Fabric::flipped(int a, int b) const {
  const int right = left_of(b, a), c = after(left_of(a, b), b), d = after(right, a);
  return {Triangle{{c, a, d}, triangles[right].label}, Triangle{{d, b, c}, triangles[right].label}};
}

void Fabric::flip(int a, int b) {
  const std::array<int, 2> old = {left_of(a, b), left_of(b, a)};
  const std::array<Triangle, 2> made = flipped(a, b);
  for (const int t : old) remove(t);
  for (const int k : {0, 1}) put(old[k], made[k]);
}

int Fabric::split(int a, int b, const Point& x) {
  const int middle = add(x);
  around_.emplace_back();
  for (const int t : {left_of(a, b), left_of(b, a)}) {
    Triangle first = triangles[t], second = first;
    first.vertex[first.corner_of(a)] = second.vertex[second.corner_of(b)] = middle;
    remove(t);
    put(t, first);
    triangles.emplace_back();
    put(size() - 1, second);
  }
  return middle;
}

Facets Fabric::facets() const {
  Facets kept{points, {}};
  for (int t = 0; t < size(); ++t) {
    if (alive(t)) kept.triangles.push_back(triangles[t]);
  }
  return kept;
}

void Fabric::remove(int t) {
  for (const int v : triangles[t].vertex)
    around_[v].erase(std::find(around_[v].begin(), around_[v].end(), t));
  triangles[t].vertex = {-1, -1, -1};
}

void Fabric::put(int t, const Triangle& triangle) {
  triangles[t] = triangle;
  for (const int v : triangle.vertex) around_[v].push_back(t);
}

void remove_slivers(double width, int first, Facets& facets) {
  std::vector<bool> touched(facets.points.size(), true);
  std::fill_n(touched.begin(), first, false);
  Fabric fabric(std::move(facets));
  for (int pass = 0, changes = 1; pass < most_passes && changes > 0; ++pass) {
    changes = 0;
    for (int t = 0; t < fabric.size(); ++t) {
      const Triangle& own = fabric.triangles[t];
      if (fabric.alive(t) && (touched[own[0]] || touched[own[1]] || touched[own[2]]))
        changes += mend_sliver(t, width, touched, fabric) ? 1 : 0;
    }
  }
  facets = fabric.facets();
}

void remove_strips(const std::vector<double>& widths, Facets& facets) {
  std::vector<bool> touched(facets.points.size());
  Fabric fabric(facets.labelled_by_number());
  const auto width = [&](int t) { return fabric.alive(t) ? widths[fabric.triangles[t].label] : 0; };
  const auto repeat = [&](const auto& change) {
    for (int pass = 0, changes = 1; pass < most_passes && changes > 0; ++pass) {
      changes = 0;
      for (int t = 0; t < fabric.size(); ++t) changes += width(t) > 0 && change(t) ? 1 : 0;
    }
  };
  repeat([&](int t) { return mend_sliver(t, width(t), touched, fabric); });
  repeat([&](int t) {
    for (int c = 3 * t; c < 3 * t + 3 && width(t) > 0; ++c) {
      const int other = fabric.left_of(fabric.vertex(next(c)), fabric.vertex(c));
      if (width(other) == 0) fabric.triangles[t].label = fabric.triangles[other].label;
    }
    return width(t) == 0;
  });
  Facets kept = fabric.facets();
  for (Triangle& triangle : kept.triangles) triangle.label = facets.triangles[triangle.label].label;
  facets = std::move(kept);
}

}  // namespace rankine::geometry
