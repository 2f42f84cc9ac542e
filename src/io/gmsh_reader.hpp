#pragma once

#include <filesystem>
#include <functional>
#include <string>

#include "mesh/assembly.hpp"

namespace rankine::io {

/// How to mesh a .geo.
struct MeshingOptions {
  double size_factor = 1;
  int elements = 0;       ///< If not 0, the sizes are scaled to give about this many triangles.
  std::string algorithm;  ///< "frontal", "delaunay" or "meshadapt"; empty for the file's own.
  double most_triangles = 2e6;  ///< A size factor that would give more is refused before meshing.
};

using Notice = std::function<void(const std::string&)>;

bool is_geometry_script(const std::filesystem::path& path);

/// Meshes a .geo or reads a .msh, and gives oriented triangles in the file's units. Throws
/// InputError, without the file's name, if the file is not a whole plane mesh.
mesh::RawMesh read_gmsh(const std::filesystem::path& path, const MeshingOptions& options,
                        const Notice& notice);

}  // namespace rankine::io
