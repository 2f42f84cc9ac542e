// The sizes that the vertices of a compact mesh ask for.
#pragma once

#include "dg/gas.hpp"
#include "waves/space/tetrahedralization.hpp"

namespace rankine::waves::space {

/// By vertex: the mean gradient of the logarithm of a state's component, in the cells about it.
std::vector<Point> log_slopes(const Tetrahedralization& mesh, int component);
inline std::vector<Point> pressure_slopes(const Tetrahedralization& mesh) {
  return log_slopes(mesh, 4);
}

/// Makes sizes so small that a surface turns by at most `turn` radians along an edge, but no
/// smaller than the part `least` of the given size.
void follow_surface(int surface, double turn, double least, Tetrahedralization& mesh);

/// Makes sizes so small that none grows faster than this with the distance.
void grade(double growth, Tetrahedralization& mesh);

/// Both of those, for the boundary of a capturing mesh.
void follow_boundary(Tetrahedralization& mesh);

/// Lowers the given sizes about the parts of a wall that are rounded and face the stream.
void limit_sizes_at_noses(int wall, Tetrahedralization& mesh);

/// Asks for cells that are thin across the compressions of the present states, and for about so
/// many vertices.
void set_metric_for_capture(const dg::Gas& gas, double vertices, Tetrahedralization& mesh);

}  // namespace rankine::waves::space
