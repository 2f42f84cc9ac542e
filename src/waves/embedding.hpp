#pragma once

#include "waves/graph.hpp"

namespace rankine::waves {

/// Splits the edges that cross the waves, and binds the edges along each to a new line. The nodes
/// become fixed vertices. A part of a wave that would leave the domain is left out. Returns the
/// line of each wave, or none.
std::vector<int> embed(const Graph& graph, Triangulation& mesh);

}  // namespace rankine::waves
