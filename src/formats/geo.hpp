#pragma once

#include <filesystem>
#include <map>

#include "formats/text.hpp"

namespace rankine::formats {

/// Variables of a script, with the values that they take in place of its own.
using Parameters = std::map<std::string, double>;

/// Runs a .geo script in Gmsh, and returns its Mesh.ScalingFactor. An Exit in it ends the script,
/// and one in a file that it includes throws InputError.
double load_geo(const std::filesystem::path& path, const Parameters& parameters,
                const Notice& notice);

}  // namespace rankine::formats
