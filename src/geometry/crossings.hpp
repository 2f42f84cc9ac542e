// Where triangles pass through each other.
#pragma once

#include "geometry/facets.hpp"

namespace rankine::geometry {

/// An edge that passes through a triangle.
struct Piercing {
  Edge edge;  ///< From the lower vertex.
  int triangle;
  double along;   ///< The edge.
  Point weights;  ///< In the triangle.
};

/// Two triangles that cross, from one piercing to another.
struct Crossing {
  std::array<int, 2> triangles;
  std::vector<Piercing> ends;  ///< Only one if they share a vertex.
};

/// Moves the points at random by a billionth of their extent, onto a lattice. Then none is in the
/// plane of three others, and integers decide exactly what crosses.
Facets shake(Facets facets, unsigned seed);

/// Of shaken facets: between those before `split` and the rest, or if that is 0 among all.
std::vector<Crossing> find_crossings(const Facets& shaken, int split);

}  // namespace rankine::geometry
