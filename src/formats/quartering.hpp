#pragma once

#include <vector>

namespace rankine::formats {

/// Cuts each of these surfaces of Gmsh's model into quarters, if it is a whole cone or surface of
/// revolution. Gmsh puts too few faces about the apex of a whole one, whatever their size. The
/// parts stay in their groups. Returns whether it cut any; the mesh is then out of date.
bool quarter_surfaces(std::vector<int> surfaces);

}  // namespace rankine::formats
