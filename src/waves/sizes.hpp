// The places at which a mesh for tracking must be finer than the user's.
#pragma once

#include "waves/triangulation.hpp"

namespace rankine::waves {

/// Bounds on the size at some points, which relax with the distance from them.
class SizeLimits {
 public:
  /// Sizes grow by `gradation` times the distance. With 0.8, each ring about a corner is a little
  /// over twice the last.
  explicit SizeLimits(double gradation = 0.8) : gradation_(gradation) {}

  void add(const Point& place, double size) { limits_.push_back({place, size}); }
  /// Bounds the edges along a line by its curvature. Bends that stray under `noise` do not count.
  void follow(const mesh::Curve& line, double noise = 0);

  /// Leaves the vertex's size round, and within the bounds.
  void apply(Vertex& vertex) const;
  /// Sets round sizes from a list by vertex, lowered where they would grow too fast along an edge.
  void set_graded(std::vector<double> sizes, Triangulation& mesh) const;

 private:
  struct Limit {
    Point place;
    double size;
  };

  void follow(const mesh::Curve& line, double from, double to, double noise, int depth);

  double gradation_;
  std::vector<Limit> limits_;
};

}  // namespace rankine::waves
