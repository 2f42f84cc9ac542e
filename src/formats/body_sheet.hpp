// Shows a solid body in Rankine's axes, so that a wrong unit or direction is seen at once.
#pragma once

#include "geometry/body.hpp"

namespace rankine::formats {

/// Its size, and a line for each part.
std::vector<std::string> describe_body(const geometry::Body& body);

/// An SVG of four views, with the creases that Rankine keeps.
std::string draw_body(const geometry::Body& body);
/// Whether a text is such a picture.
bool is_body_sheet(const std::string& svg);

}  // namespace rankine::formats
