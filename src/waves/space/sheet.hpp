#pragma once

#include "remeshing/simplices.hpp"

namespace rankine::waves::space {

using Point = remeshing::Point<3>;

/// A shock as a smooth surface, through the vertices of the facets that were cut along it.
class Sheet {
 public:
  /// Gives those vertices their normals, but for the `sources`, at which the shock begins.
  Sheet(int surface, const std::vector<int>& sources, remeshing::Simplices<3>& mesh);

  /// Moves a point onto the sheet, where that faces much as `normal` does, and renews the normal.
  void project(Point& point, Point& normal) const;

 private:
  std::vector<Point> points_, normals_;
};

}  // namespace rankine::waves::space
