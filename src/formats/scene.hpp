#pragma once

#include "post/setup.hpp"

namespace rankine::formats {

/// An SVG view of a 3D solution from upstream: the pressure on the walls, seen through the tracked
/// faces. Empty if it has neither.
std::string scene_svg(const post::Setup& setup, const mesh::Mesh& mesh,
                      const std::vector<mesh::Side>& shock);

}  // namespace rankine::formats
