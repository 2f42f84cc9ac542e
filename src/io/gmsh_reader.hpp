#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string>

#include "mesh/assembly.hpp"

namespace rankine::io {

/// How to mesh a .geo.
struct MeshingOptions {
  double size_factor = 1;
  int elements = 0;         ///< If not 0, the sizes are scaled to give about this many cells.
  std::string algorithm;    ///< "frontal", "delaunay" or "meshadapt"; empty for the file's own.
  double most_cells = 2e6;  ///< A size factor that would give more is refused before meshing.
};

using Notice = std::function<void(const std::string&)>;

bool is_geometry_script(const std::filesystem::path& path);

class GmshSession;

/// A .geo or a .msh in Gmsh's one global model. Its calls throw InputError, without the file's
/// name, if the file is not a whole mesh of a plane or of a volume.
class GmshFile {
 public:
  explicit GmshFile(const std::filesystem::path& path);
  ~GmshFile();

  int dimension() const { return dimension_; }
  /// Meshes a .geo, and gives oriented simplices in the file's units.
  mesh::RawMesh read(const MeshingOptions& options, const Notice& notice) const;

 private:
  std::unique_ptr<GmshSession> session_;
  bool script_;
  int dimension_ = 2;
};

}  // namespace rankine::io
