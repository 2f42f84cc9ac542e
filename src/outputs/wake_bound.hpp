// What an inviscid wake leaves unknown of the loads on a wall.
#pragma once

#include "outputs/parts.hpp"

namespace rankine::outputs {

/// By quantity, for one of the `parts`. It covers the whole force on a base in a wake, and on any
/// faces that another mesh might put in that wake.
Row bound_wake(const Request& request, const dg::Model& model, const mesh::Mesh& mesh,
               const std::vector<Part>& parts, const Part& part);

}  // namespace rankine::outputs
