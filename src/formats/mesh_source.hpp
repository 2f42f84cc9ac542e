// A mesh or a geometry in any of the formats.
#pragma once

#include "formats/airfoil.hpp"
#include "formats/cell_list.hpp"
#include "formats/geo.hpp"
#include "formats/gmsh_session.hpp"
#include "formats/meshing.hpp"
#include "rankine/error.hpp"

namespace rankine::formats {

enum class MeshFormat { geo, step, airfoil, msh, su2, cgns, stl, arrays };

/// By the file's ending, if that is known.
std::optional<MeshFormat> format_of(const std::filesystem::path& path);

/// It holds Gmsh's one global model. Its calls throw InputError, without the file's name, and give
/// oriented simplices in the file's units.
class MeshSource {
 public:
  /// A file with no known ending is read as a .msh. For STL, see read_solid().
  /// `walls` are the groups that the case makes walls of, across which nothing is joined.
  MeshSource(const std::filesystem::path& path, Notice notice, Parameters parameters = {},
             const std::vector<std::string>& walls = {});
  MeshSource(const CellList& cells, Notice notice);

  MeshFormat format() const { return format_; }
  /// Whether it has yet to be meshed.
  bool is_geometry() const { return format_ <= MeshFormat::airfoil; }
  /// See mesh_geometry().
  bool mended() const { return mended_; }
  int dimension() const { return dimension_; }
  const std::optional<Airfoil>& airfoil() const { return airfoil_; }
  const Statements& statements() const { return statements_; }

  /// The options are for a geometry. `radius` is that of an airfoil's far field, in chords.
  mesh::RawMesh read(const MeshingOptions& options, double radius);
  /// Meshes the domain of a mesh anew, within a smooth boundary. The source is then used up.
  mesh::RawMesh rebuild(const mesh::RawMesh& raw, const MeshingOptions& options);

 private:
  mesh::RawMesh extract(bool has_geometry) const;

  void load(const CellList& cells);
  /// Loads a script again without its tuning, and returns whether it had any.
  bool drop_tuning(const InputError& cause);

  std::optional<GmshSession> session_{std::in_place};
  std::filesystem::path path_;
  Parameters parameters_;
  Notice notice_;
  MeshFormat format_;
  int dimension_ = 2;
  bool mended_ = false, tuned_ = true;
  double unit_ = 1;  ///< Of Gmsh's model, in those of the file.
  std::optional<Airfoil> airfoil_;
  Statements statements_;
};

}  // namespace rankine::formats
