// Fills a smooth boundary with tetrahedra.
#pragma once

#include "formats/meshing.hpp"
#include "geometry/domain.hpp"
#include "mesh/assembly.hpp"

namespace rankine::formats {

/// In a GmshSession, whose model it replaces. `groups` are by part, and go to its faces. The
/// tetrahedra are straight, and the faces have the true shape. Throws InputError.
mesh::RawMesh fill(const geometry::Enclosure& enclosure,
                   const std::vector<std::vector<int>>& groups, const MeshingOptions& options);

/// Meshes the space within the boundary of a mesh of tetrahedra anew, with its groups.
mesh::RawMesh refill(const mesh::RawMesh& raw, const MeshingOptions& options);

}  // namespace rankine::formats
