#pragma once

#include <vector>

namespace rankine::formats {

/// The curved surfaces of Gmsh's 3D model whose straight faces are too large to keep their shape,
/// even once they are of degree 4.
std::vector<int> find_coarse_surfaces();

/// The diagonal of the box about an entity, or by default about the model.
double size_of(int dimension = -1, int entity = -1);

/// Lets the curvature of the geometry bound the size of its elements, except near an apex.
void size_by_curvature();

}  // namespace rankine::formats
