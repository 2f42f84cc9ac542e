#pragma once

#include "mesh/assembly.hpp"

namespace rankine::formats {

/// Makes Gmsh's model the space within the boundary of a mesh of tetrahedra, with its groups and
/// with sizes that follow its curvature. The surfaces stay faceted, and their sharp edges are kept.
void load_shell(const mesh::RawMesh& raw);

}  // namespace rankine::formats
