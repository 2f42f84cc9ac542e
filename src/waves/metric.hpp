// The sizes that a captured solution asks of its mesh.
#pragma once

#include "waves/corners.hpp"

namespace rankine::waves {

/// By vertex: the mean gradient, over its triangles, of a field that is given by vertex.
std::vector<Point> gradients(const Triangulation& mesh, const std::vector<double>& field);

/// Sets the vertices' sizes so that about `vertices` of them would interpolate the logarithms of
/// pressure and density best, in the mean square (Loseille and Alauzet, 2011). Each triangle of the
/// user's mesh has the same weight in that mean, so a far field draws few vertices.
void set_sizes_for_capture(double vertices, const std::vector<Corner>& corners,
                           Triangulation& mesh);

}  // namespace rankine::waves
