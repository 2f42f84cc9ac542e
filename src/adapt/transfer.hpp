#pragma once

#include "mesh/mesh.hpp"

namespace rankine::adapt {

/// Projects the field of a mesh onto another of the same domain, at that one's degree.
void transfer(const mesh::Mesh& from, mesh::Mesh& to);

}  // namespace rankine::adapt
