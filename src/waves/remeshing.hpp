#pragma once

#include <functional>

#include "waves/triangulation.hpp"

namespace rankine::waves {

/// Splits, collapses and flips edges, and moves vertices, until the edges have about the sizes that
/// the vertices ask for. Lines and fixed vertices stay. A new or moved vertex takes its data from
/// those around it; then `resize`, if it is not empty, may change its size.
void remesh(Triangulation& mesh, const std::function<void(Vertex&)>& resize = {});

}  // namespace rankine::waves
