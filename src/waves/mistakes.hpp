#pragma once

#include <optional>

#include "waves/capture.hpp"
#include "waves/finding.hpp"
#include "waves/space/capture.hpp"

namespace rankine::waves {

/// A boundary condition that the captured flow contradicts, so that the case has no right answer.
std::optional<Finding> find_mistake(const dg::Model& model, const Captured& captured);
std::optional<Finding> find_mistake(const dg::Model& model, const mesh::Mesh& solved);
std::optional<Finding> find_mistake(const dg::Model& model, const space::Captured& captured);

}  // namespace rankine::waves
