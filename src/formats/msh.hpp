#pragma once

#include <filesystem>

namespace rankine::formats {

bool starts_as_msh(const std::filesystem::path& path);

/// Reads a .msh file into Gmsh. It is never run as a script.
void load_msh(const std::filesystem::path& path);

}  // namespace rankine::formats
