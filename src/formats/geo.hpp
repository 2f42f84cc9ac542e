#pragma once

#include <filesystem>

#include "formats/text.hpp"

namespace rankine::formats {

/// Runs a .geo script in Gmsh, and returns its Mesh.ScalingFactor. An Exit in it ends the script,
/// and one in a file that it includes throws InputError.
double load_geo(const std::filesystem::path& path, const Notice& notice);

}  // namespace rankine::formats
