// Shows which part of a boundary each group is, so that the user can name them.
#pragma once

#include "mesh/assembly.hpp"

namespace rankine::formats {

/// A line for each: its size, and where it lies.
std::vector<std::string> list_groups(const mesh::RawMesh& raw);

/// An SVG with a small picture for each, in which it stands out from the rest.
std::string draw_groups(const mesh::RawMesh& raw);
/// Whether a text is such a picture.
bool is_group_sheet(const std::string& svg);

}  // namespace rankine::formats
