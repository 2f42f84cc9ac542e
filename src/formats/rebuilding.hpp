// Geometry for Gmsh to mesh, from points on its boundary.
#pragma once

#include "formats/text.hpp"
#include "mesh/outline.hpp"

namespace rankine::formats {

/// Makes Gmsh's model the plane within the largest ring and outside the rest, with sizes that
/// follow their curvature. Returns the factor from the model's lengths to those of the rings.
double load_outline(const std::vector<mesh::Ring>& rings, const std::vector<mesh::Group>& groups);

/// The same from the boundary of a plane mesh, with its groups.
double load_boundary(const mesh::RawMesh& raw);

}  // namespace rankine::formats
