// Fields that are given by vertex, on a compact mesh.
#pragma once

#include "remeshing/simplices.hpp"

namespace rankine::remeshing {

/// By vertex: the mean gradient over its cells.
template <int D>
std::vector<Point<D>> gradients(const Simplices<D>& mesh, const std::vector<double>& field);

/// The same for the logarithm of a component of the states.
template <int D>
std::vector<Point<D>> log_slopes(const Simplices<D>& mesh, int component);

/// Makes sizes so small that none grows by more than `growth` times the distance.
template <int D>
void grade(double growth, Simplices<D>& mesh);

}  // namespace rankine::remeshing
