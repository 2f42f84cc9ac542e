// Follows a CAD surface more closely than a mesh's own triangles do, as near the tip of a cone.
#pragma once

#include <vector>

#include "basis/simplex.hpp"

namespace rankine::formats {

/// Smaller triangles of the same degree that lie on a surface of Gmsh's model. Empty if the
/// triangle with these Lagrange nodes is near enough to it.
std::vector<Matrix> detail_triangle(int surface, const Matrix& nodes);

}  // namespace rankine::formats
