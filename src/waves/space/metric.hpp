// The sizes that the vertices of a compact mesh ask for.
#pragma once

#include "dg/gas.hpp"
#include "remeshing/fields.hpp"
#include "waves/space/tetrahedralization.hpp"

namespace rankine::waves::space {

inline std::vector<Point> pressure_slopes(const Tetrahedralization& mesh) {
  return remeshing::log_slopes(mesh, 4);
}

/// Makes sizes so small that a surface turns by at most `turn` radians along an edge, but no
/// smaller than the part `least` of the given size.
void follow_surface(int surface, double turn, double least, Tetrahedralization& mesh);

/// The same for the boundary of a capturing mesh, with graded sizes.
void follow_boundary(Tetrahedralization& mesh);

/// Lowers the given sizes about the parts of a wall that are rounded and face the stream.
void limit_sizes_at_noses(int wall, Tetrahedralization& mesh);

/// Asks for cells that are thin across the compressions of the present states, and for about so
/// many vertices.
void set_metric_for_capture(const dg::Gas& gas, double vertices, Tetrahedralization& mesh);

}  // namespace rankine::waves::space
