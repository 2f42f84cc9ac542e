#pragma once

#include "waves/space/tetrahedralization.hpp"

namespace rankine::waves::space {

/// A shock as a smooth surface, through the vertices of the facets that were cut along it.
class Sheet {
 public:
  /// Gives those vertices their normals, but for the `sources`, at which the shock begins.
  Sheet(int surface, const std::vector<int>& sources, Tetrahedralization& mesh);

  /// Moves a point onto the sheet, where that faces much as `normal` does, and renews the normal.
  void project(Point& point, Point& normal) const;

 private:
  std::vector<Point> points_, normals_;
};

/// Moves a vertex onto all of its surfaces, and exactly onto the boundary. A vertex with no normal
/// for a sheet is on it already.
void put_on_surfaces(const Tetrahedralization& mesh, const std::vector<Sheet>& sheets,
                     Vertex& vertex);

}  // namespace rankine::waves::space
