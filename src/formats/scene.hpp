#pragma once

#include "post/setup.hpp"

namespace rankine::formats {

/// An SVG view of a 3D solution from upstream: the pressure on the walls, seen through the tracked
/// faces. Empty if it has neither.
std::string scene_svg(const post::Setup& setup, const mesh::Mesh& mesh,
                      const std::vector<mesh::Side>& shock);

/// The same for the report, where the reader can turn it: controls, data and scene.js. A half is
/// shown whole. A browser with no scripts shows scene_svg().
std::string scene_html(const post::Setup& setup, const mesh::Mesh& mesh,
                       const std::vector<mesh::Side>& shock);

}  // namespace rankine::formats
