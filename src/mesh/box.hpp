// Meshes that need no file.
#pragma once

#include "mesh/assembly.hpp"

namespace rankine::mesh {

/// An interval in equal segments, or a rectangle in about `elements` equal right triangles. Its
/// groups are left and right, and then bottom and top.
RawMesh make_box(const Row& low, const Row& high, int elements);

/// Moves the vertices of a box along x: the middle ones by `widths` element widths, and the others
/// in proportion. The cells keep their targets.
void shift_middle(Mesh& mesh, double widths);

}  // namespace rankine::mesh
