#pragma once

#include <vector>

namespace rankine::parallel {

/// By vertex: its neighbours. Repeats, loops and edges that are listed at one end are allowed.
using Graph = std::vector<std::vector<int>>;

/// Each vertex's part, by METIS's recursive bisection, and the same on every rank. No part is empty
/// if there are enough vertices.
std::vector<int> partition(const Graph& graph, int parts);

}  // namespace rankine::parallel
