#pragma once

#include "waves/graph.hpp"

namespace rankine::waves {

/// Adds straight rays to the graph, across each fan that is centred on `corner`. Such a fan is
/// smooth in the angle and in nothing else, so elements that radiate from the corner resolve it far
/// better than round ones of any size.
void add_fans(const Gas& gas, const Triangulation& mesh, const Corner& corner,
              const std::vector<Corner>& corners, Graph& graph);

/// The same for the apex of a cone, between its wall and its shock.
void add_conical_rays(const Gas& gas, const Triangulation& mesh, const Corner& apex, Graph& graph);

}  // namespace rankine::waves
