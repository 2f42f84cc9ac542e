#pragma once

#include "post/setup.hpp"

namespace rankine::formats {

/// The part of the report in which the reader zooms and changes the field: controls, data and
/// viewer.js. A browser with no scripts shows field_svg() in its place.
std::string viewer_html(const post::Setup& setup, const mesh::Mesh& mesh,
                        const std::vector<mesh::Side>& shock);

}  // namespace rankine::formats
