// Copies Gmsh's model into a mesh.
#pragma once

#include "formats/text.hpp"
#include "mesh/assembly.hpp"

namespace rankine::formats {

/// A model with geometry need not have been meshed.
int model_dimension(bool has_geometry);

/// Simplices in any orientation. Throws InputError if they are no mesh of a plane or of a volume.
mesh::RawMesh extract_mesh(int dimension, bool has_geometry, const Notice& notice);

}  // namespace rankine::formats
