#pragma once

#include <optional>

#include "dg/physics.hpp"
#include "remeshing/simplices.hpp"
#include "waves/finding.hpp"

namespace rankine::waves {

/// A boundary condition that the captured flow contradicts, so that the case has no right answer.
/// `groups` has the boundary group of each patch.
template <int D>
std::optional<Finding> find_mistake(const dg::Model& model, const std::vector<int>& groups,
                                    const remeshing::Simplices<D>& mesh);
std::optional<Finding> find_mistake(const dg::Model& model, const mesh::Mesh& solved);

}  // namespace rankine::waves
