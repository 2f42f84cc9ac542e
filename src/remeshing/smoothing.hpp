#pragma once

#include "remeshing/simplices.hpp"

namespace rankine::remeshing {

/// Moves a vertex, along its surfaces if it has any, to where the worst of its cells is better. It
/// tries harder if that is under `good`. Returns whether it has moved.
template <int D>
bool smooth(int v, double good, Simplices<D>& mesh);

}  // namespace rankine::remeshing
