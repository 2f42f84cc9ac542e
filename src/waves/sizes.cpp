#include "waves/sizes.hpp"

#include <algorithm>
#include <cmath>

namespace rankine::waves {
namespace {

/// Sagitta over chord of an edge that turns by 25°, which a quadratic follows to 2e-4 of its
/// length.
constexpr double most_bend = 0.055;

}  // namespace

void SizeLimits::follow(const mesh::Curve& line, double noise) {
  constexpr int deepest = 14;
  if (!line.straight()) follow(line, 0, line.length(), noise, deepest);
}

void SizeLimits::follow(const mesh::Curve& line, double from, double to, double noise, int depth) {
  const Point a = line.at(from).position, chord = Point(line.at(to).position) - a;
  const double length = to - from;
  double sagitta = 0;
  for (const double part : {0.1, 0.3, 0.5, 0.7, 0.9}) {
    const Point offset = Point(line.at(from + part * length).position) - a - part * chord;
    // As the middle of a parabola through that point would stray.
    sagitta = std::max(sagitta, offset.norm() / (4 * part * (1 - part)));
  }
  if (sagitta <= noise) return;
  if (sagitta > most_bend / 2 * length && depth > 0) {
    follow(line, from, from + length / 2, noise, depth - 1);
    follow(line, from + length / 2, to, noise, depth - 1);
  } else if (sagitta > 1e-3 * length) {
    for (const double part : {0.25, 0.75})
      add(line.at(from + part * length).position, length * most_bend * length / sagitta);
  }
}

void SizeLimits::apply(Vertex& vertex) const {
  double size = remeshing::size_of(vertex.metric).trace() / 2;
  for (const Limit& limit : limits_) {
    if (limit.size < size)
      size = std::min(size, limit.size + gradation_ * (limit.place - vertex.x).norm());
  }
  vertex.metric = round_metric(size);
}

void SizeLimits::set_graded(std::vector<double> sizes, Triangulation& mesh) const {
  const std::vector<Edge> edges = mesh.edges();
  for (bool changed = true; changed;) {
    changed = false;
    for (auto [a, b] : edges) {
      if (sizes[a] > sizes[b]) std::swap(a, b);
      const double bound = sizes[a] + gradation_ * (mesh.at(a) - mesh.at(b)).norm();
      if (sizes[b] <= 1.01 * bound) continue;
      sizes[b] = bound;
      changed = true;
    }
  }
  for (int v = 0; v < mesh.vertex_count(); ++v) mesh.vertices[v].metric = round_metric(sizes[v]);
}

}  // namespace rankine::waves
