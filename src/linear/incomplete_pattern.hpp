// The symbolic steps of Elimination that differ for an incomplete factorization.
#pragma once

#include "parallel/graph.hpp"

namespace rankine::linear {

/// Each vertex's place in a sweep from one end of the graph to the other. Orders that save fill
/// would cut the paths along which a flow carries its data, and then the dropped entries are large.
std::vector<int> order_by_sweep(const parallel::Graph& coupled);

/// `later` has each row's columns to the right of the diagonal. This sorts them, and adds the
/// entries that join two rows through at most `level` earlier ones.
void add_fill_to_level(int level, parallel::Graph& later);

/// By row: its phase, and itself as its task. No row depends on one of its own phase.
std::vector<std::pair<int, int>> plan_levels(const parallel::Graph& later);

}  // namespace rankine::linear
