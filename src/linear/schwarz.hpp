#pragma once

#include <memory>

#include "linear/inverse.hpp"
#include "parallel/layout.hpp"

namespace rankine::linear {

/// Ifpack2's restricted additive Schwarz method. Each rank factors its own rows and `overlap`
/// layers of groups around them, so no rank holds the borders of others. See Elimination for the
/// other arguments; but `coupled` may go on past the joined groups, to other held ones.
std::unique_ptr<Inverse> make_schwarz(const parallel::Layout& groups,
                                      const parallel::Graph& coupled, int overlap, int fill);

}  // namespace rankine::linear
