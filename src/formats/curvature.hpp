#pragma once

#include <vector>

namespace rankine::formats {

/// The curved surfaces of Gmsh's 3D model whose straight faces are too large to keep their shape,
/// even once they are of degree 4.
std::vector<int> find_coarse_surfaces();

}  // namespace rankine::formats
