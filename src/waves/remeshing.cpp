#include "waves/remeshing.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <optional>

namespace rankine::waves {
namespace {

/// Of edges, in the metric. They are a factor of two apart, so that a split is not undone.
constexpr double longest = 1.42, shortest = 0.7;
/// An edit may leave triangles of this quality, even if they were better.
constexpr double fair_quality = 0.35;
/// Arc over chord of an edge that turns by 50°. No collapse makes a longer one.
constexpr double most_bulge = 1.032;
/// Lengths that differ by less are taken in the order of their edges, and not in that of their
/// rounding.
constexpr double tie = 1e-3;
constexpr int most_passes = 14;

class Remesher {
 public:
  Remesher(Triangulation& mesh, const std::function<void(Vertex&)>& resize)
      : mesh_(mesh), resize_(resize) {}

  void run() {
    for (int pass = 0; pass < most_passes; ++pass) {
      int changes = split_long_edges();
      flip_edges();
      changes += collapse_short_edges();
      mesh_.compact();
      flip_edges();
      for (int v = 0; v < mesh_.vertex_count(); ++v) smooth(v);
      if (changes <= mesh_.vertex_count() / 40) break;
    }
    flip_edges();
  }

 private:
  double length_at(int vertex, const Point& edge) const {
    return std::sqrt(edge.dot(mesh_.vertices[vertex].metric * edge));
  }

  double length(int a, int b) const {
    const Point edge = mesh_.at(b) - mesh_.at(a);
    return std::sqrt(length_at(a, edge) * length_at(b, edge));
  }

  /// 1 for a triangle that is regular in the metric, and negative for an inverted one.
  double quality(int a, int b, int c) const {
    const Tensor metric =
        mesh_.vertices[a].metric + mesh_.vertices[b].metric + mesh_.vertices[c].metric;
    const Point u = mesh_.at(b) - mesh_.at(a), v = mesh_.at(c) - mesh_.at(a), mu = metric * u;
    return std::sqrt(3 * metric.determinant()) * cross(u, v) /
           (u.dot(mu) + v.dot(metric * v) - v.dot(mu));
  }

  double worst_quality(const std::vector<int>& triangles) const {
    double worst = 1;
    for (const int t : triangles) {
      const std::array<int, 3>& v = mesh_.triangles[t].vertex;
      worst = std::min(worst, quality(v[0], v[1], v[2]));
    }
    return worst;
  }

  struct Measured {
    double length;
    int a, b;
  };

  /// The edges whose length passes a test, the shortest first.
  template <class Test>
  std::vector<Measured> edges_that(const Test& test) const {
    std::vector<Measured> found;
    for (const Edge edge : mesh_.edges()) {
      const Triangle& triangle = mesh_.triangles[edge.triangle];
      const int a = triangle.from(edge.side), b = triangle.to(edge.side);
      if (const double l = length(a, b); test(l)) found.push_back({std::round(l / tie), a, b});
    }
    std::stable_sort(found.begin(), found.end(),
                     [](const Measured& x, const Measured& y) { return x.length < y.length; });
    return found;
  }

  int split_long_edges() {
    const std::vector<Measured> edges = edges_that([](double l) { return l > longest; });
    int count = 0;
    for (auto next = edges.rbegin(); next != edges.rend(); ++next) {
      const Edge edge = mesh_.find_edge(next->a, next->b);
      if (!edge.exists()) continue;
      const Triangle& triangle = mesh_.triangles[edge.triangle];
      const int a = triangle.from(edge.side), b = triangle.to(edge.side),
                apex = triangle.vertex[edge.side];
      const Point along = mesh_.at(b) - mesh_.at(a);
      // The two parts are equally long in the metric.
      const double part = 1 / (1 + std::sqrt(length_at(a, along) / length_at(b, along)));
      Vertex vertex = mesh_.vertex_on(edge, std::clamp(part, 0.2, 0.8));
      if (resize_) resize_(vertex);
      if (mesh_.split(edge, vertex) != none) {
        ++count;
      } else if (mesh_.is_boundary(vertex.line)) {
        // The wall bulges past the opposite vertex.
        count += try_collapse(apex, a, true) || try_collapse(apex, b, true) ? 1 : 0;
      }
    }
    return count;
  }

  int collapse_short_edges() {
    int count = 0;
    for (const auto& [unused, a, b] : edges_that([](double l) { return l < shortest; })) {
      if (mesh_.vertices[a].triangle == none || mesh_.vertices[b].triangle == none) continue;
      // The end that asks for the smaller size holds more of what is known, and stays if it can.
      const bool a_is_finer =
          mesh_.vertices[a].metric.trace() > (1 + tie) * mesh_.vertices[b].metric.trace();
      const int fine = a_is_finer ? a : b, coarse = a_is_finer ? b : a;
      count += try_collapse(coarse, fine) || try_collapse(fine, coarse) ? 1 : 0;
    }
    return count;
  }

  /// The vertices before and after one that slides on a line, whose ball is in `around_`.
  std::array<int, 2> neighbours_on_line(int vertex) const {
    std::array<int, 2> found = {none, none};
    for (const int t : around_) {
      const Triangle& triangle = mesh_.triangles[t];
      const int own = triangle.find(vertex);
      for (int k = 0; k < 3; ++k) {
        if (k == own || triangle.line[k] == none) continue;
        const int other = triangle.vertex[3 - k - own];
        found[found[0] == none || found[0] == other ? 0 : 1] = other;
      }
    }
    return found;
  }

  bool line_allows_collapse(int remove, int keep) const {
    const int line = mesh_.vertices[remove].line;
    const std::array<int, 2> ends = neighbours_on_line(remove);
    if ((ends[0] != keep && ends[1] != keep) || ends[1] == none ||
        mesh_.find_edge(ends[0], ends[1]).exists())
      return false;
    const double arc = std::abs(mesh_.arc_on(line, ends[0]) - mesh_.arc_on(line, ends[1]));
    return !mesh_.is_boundary(line) ||
           arc < most_bulge * (mesh_.at(ends[0]) - mesh_.at(ends[1])).norm();
  }

  /// With `at_any_cost`, the triangles need only stay upright.
  bool try_collapse(int remove, int keep, bool at_any_cost = false) {
    if (mesh_.vertices[remove].fixed) return false;
    mesh_.ball(remove, around_);
    if (mesh_.vertices[remove].line != none && !line_allows_collapse(remove, keep)) return false;
    // Between two lines that are close, longer triangles are thinner, and that is as it should be.
    const double loss =
        mesh_.vertices[remove].line != none && length(remove, keep) < shortest / 1.5 ? 0.3 : 0.8;
    const double least = at_any_cost ? 1e-6 : std::min(fair_quality, loss * worst_quality(around_));
    bool adjacent = false;
    for (const int t : around_) {
      const Triangle& triangle = mesh_.triangles[t];
      const int own = triangle.find(remove), a = triangle.from(own), b = triangle.to(own);
      if (a == keep || b == keep) {
        adjacent = true;
        continue;
      }
      if (!(quality(keep, a, b) > std::max(least, 1e-7))) return false;
      for (const int end : {a, b}) {
        const double after = length(keep, end);
        if (!at_any_cost && after > 1.1 * longest && after > 1.05 * length(remove, end))
          return false;
      }
    }
    if (adjacent) mesh_.collapse(remove, keep, around_);
    return adjacent;
  }

  void flip_edges() {
    std::vector<Edge> pending = mesh_.edges();
    for (size_t most = 6 * pending.size(); !pending.empty() && most > 0; --most) {
      const Edge edge = pending.back();
      pending.pop_back();
      const Triangle& near = mesh_.triangles[edge.triangle];
      if (near.line[edge.side] != none) continue;
      const int other = near.neighbour[edge.side];
      const Triangle& far = mesh_.triangles[other];
      const int a = near.from(edge.side), b = near.to(edge.side), c = near.vertex[edge.side],
                d = far.vertex[3 - far.find(a) - far.find(b)];
      const double goal = 1.02 * std::min(quality(c, a, b), quality(d, b, a)) + 1e-7;
      if (!(quality(c, a, d) > goal && quality(d, b, c) > goal)) continue;
      mesh_.flip(edge);
      pending.insert(pending.end(),
                     {{edge.triangle, 0}, {edge.triangle, 2}, {other, 0}, {other, 2}});
    }
  }

  /// Moves a vertex toward where its edges would have length 1, if that improves its triangles.
  void smooth(int v) {
    const Vertex before = mesh_.vertices[v];
    if (before.fixed) return;
    mesh_.ball(v, around_);
    const std::optional<Vertex> moved = before.line == none ? move_inside(v) : slide(v);
    if (!moved) return;
    const double worst = worst_quality(around_);
    mesh_.vertices[v].x = moved->x;
    const bool better = worst_quality(around_) > (1 + tie) * worst;
    mesh_.vertices[v] = better ? *moved : before;
    mesh_.vertices[v].triangle = before.triangle;
    if (better && resize_) resize_(mesh_.vertices[v]);
  }

  std::optional<Vertex> move_inside(int v) const {
    Point pull = Point::Zero();
    double total = 0;
    for (const int t : around_) {
      const int other = mesh_.triangles[t].from(mesh_.triangles[t].find(v));
      const double weight = length(v, other);
      pull += weight * (mesh_.at(other) - mesh_.at(v));
      total += weight;
    }
    pull *= 0.6 / total;
    if (length_at(v, pull) < 0.04) return std::nullopt;
    for (const int t : around_) {
      const Triangle& triangle = mesh_.triangles[t];
      const int a = triangle.from(triangle.find(v)), b = triangle.to(triangle.find(v));
      const Point u = mesh_.at(a) - mesh_.at(v), w = mesh_.at(b) - mesh_.at(v);
      const double on_a = cross(pull, w) / cross(u, w), on_b = cross(u, pull) / cross(u, w);
      if (on_a >= 0 && on_b >= 0 && on_a + on_b < 1)
        return mesh_.blend({v, a, b}, {1 - on_a - on_b, on_a, on_b});
    }
    return std::nullopt;
  }

  std::optional<Vertex> slide(int v) const {
    std::array<int, 2> ends = neighbours_on_line(v);
    if (ends[1] == none) return std::nullopt;
    if (length(v, ends[0]) < length(v, ends[1])) std::swap(ends[0], ends[1]);
    const double part = 0.3 * (1 - length(v, ends[1]) / length(v, ends[0]));
    if (part < 0.03) return std::nullopt;
    const Edge edge = mesh_.find_edge(v, ends[0]);
    return mesh_.vertex_on(edge,
                           mesh_.triangles[edge.triangle].from(edge.side) == v ? part : 1 - part);
  }

  Triangulation& mesh_;
  const std::function<void(Vertex&)>& resize_;
  std::vector<int> around_;
};

}  // namespace

void remesh(Triangulation& mesh, const std::function<void(Vertex&)>& resize) {
  Remesher(mesh, resize).run();
}

}  // namespace rankine::waves
