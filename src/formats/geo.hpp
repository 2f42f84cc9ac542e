#pragma once

#include <filesystem>
#include <map>
#include <set>

#include "formats/text.hpp"

namespace rankine::formats {

/// Variables of a script, with the values that they take in place of its own.
using Parameters = std::map<std::string, double>;

/// The options and commands of a script that only tune the quality or the type of its cells.
std::set<std::string> list_tuning(const std::filesystem::path& path);

/// Runs a .geo script in Gmsh, and returns its Mesh.ScalingFactor. An Exit in it ends the script,
/// and one in a file that it includes throws InputError. Unless `tuned`, it runs without its
/// tuning.
double load_geo(const std::filesystem::path& path, const Parameters& parameters, bool tuned,
                const Notice& notice);

}  // namespace rankine::formats
