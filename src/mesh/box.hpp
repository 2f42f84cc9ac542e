// Meshes that need no file.
#pragma once

#include "mesh/assembly.hpp"

namespace rankine::mesh {

/// An interval in equal segments, or a rectangle or a block in about `elements` right simplices of
/// one size. Its groups are left and right, then bottom and top, and then back and front.
RawMesh make_box(const Row& low, const Row& high, int elements);

/// Moves the vertices of a box along x: the middle ones by `widths` element widths, and the others
/// in proportion. The cells keep their targets.
void shift_middle(Mesh& mesh, double widths);

}  // namespace rankine::mesh
