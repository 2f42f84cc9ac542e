// Meshes the geometry in Gmsh's model.
#pragma once

#include "formats/text.hpp"

namespace rankine::formats {

struct MeshingOptions {
  double size_factor = 1;
  int elements = 0;            ///< If not 0, the sizes are scaled to give about this many cells.
  std::string algorithm = {};  ///< "frontal", "delaunay" or "meshadapt"; empty for the file's own.
  double most_cells = 2e6;     ///< A size factor that would give more is refused before meshing.
};

/// In 3D the elements are of a high order, for their faces to describe the geometry. Returns
/// whether the script's own mesh had to be mended for that.
bool mesh_geometry(int dimension, const MeshingOptions& options, const Notice& notice);

}  // namespace rankine::formats
