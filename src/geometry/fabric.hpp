// A closed surface whose edges can be collapsed, flipped and split.
#pragma once

#include "geometry/facets.hpp"

namespace rankine::geometry {

/// Vertices keep their numbers. Triangles that have gone stay in the list, and are not `alive`.
class Fabric : public Facets {
 public:
  explicit Fabric(Facets facets);

  bool alive(int t) const { return triangles[t][0] >= 0; }
  const std::vector<int>& around(int v) const { return around_[v]; }
  /// The vertex of a triangle that follows v.
  int after(int t, int v) const { return triangles[t][triangles[t].corner_of(v) + 1]; }
  /// The triangle whose edge runs from a to b, or -1.
  int left_of(int a, int b) const;
  std::vector<Edge> edges() const;

  /// Whether the surface would keep its topology.
  bool can_collapse(int a, int b) const;
  bool can_flip(int a, int b) const;
  void collapse(int from, int onto);
  /// The two triangles that a flip would make. Both take the label of that on the right.
  std::array<Triangle, 2> flipped(int a, int b) const;
  void flip(int a, int b);
  int split(int a, int b, const Point& x);

  /// With only the triangles that are alive.
  Facets facets() const;

 private:
  void remove(int t);
  void put(int t, const Triangle& triangle);

  std::vector<std::vector<int>> around_;
};

/// Removes the triangles that are thinner than `width`, where they touch a vertex from `first` on.
/// Of two vertices that meet, the lower stays if it can.
void remove_slivers(double width, int first, Facets& facets);

/// Removes the triangles that have a width in `widths`, where they are thinner than that. Any that
/// must stay take the label of a neighbour.
void remove_strips(const std::vector<double>& widths, Facets& facets);

}  // namespace rankine::geometry
