// Gets the mesh that a case names: from a file, from arrays, or as a box.
#pragma once

#include "case/build.hpp"
#include "formats/mesh_source.hpp"
#include "geometry/domain.hpp"
#include "rankine/error.hpp"

namespace rankine::cases {

struct FirstMesh {
  mesh::RawMesh raw;
  std::string source;  ///< As Setup::mesh_source.
  bool box = false;
  Matrix chord = {};  ///< Of an airfoil file: its nose, and under it its tail.
  double radius = 0;  ///< Of its far field, in chords.
  std::optional<geometry::Flight> flight = {};  ///< Of a solid: what its domain is made for.
  std::optional<double> mirror = {};            ///< The z of the plane at which that is halved.
  int parts = 0;                                ///< Of that solid, which are the first groups.
  formats::Statements statements = {};
  bool pinned = false;  ///< Whether it serves other streams too, however they differ.
};

class MeshLoader {
 public:
  /// Sets the setup's inputs and dimension.
  MeshLoader(const CaseFile& file, const Supplies& supplies, Notice notice, Setup& setup);

  /// The setup must have its law and its settings by now. Call it once.
  std::shared_ptr<const FirstMesh> load(const Setup& setup);

 private:
  void open();
  bool suits(const FirstMesh& first, const Setup& setup) const;
  formats::MeshingOptions read_options(const Setup& setup) const;
  FirstMesh read_solid(const Setup& setup) const;
  FirstMesh read_source(const Setup& setup);
  bool wants_rebuilding(const Setup& setup, const mesh::RawMesh& given) const;
  /// Returns whether it could. If it could not and was `asked` to, it throws.
  bool rebuild(mesh::RawMesh& raw, const formats::MeshingOptions& options, bool asked);

  const CaseFile& file_;
  const Supplies& supplies_;
  Notice notice_;
  std::filesystem::path path_;  ///< Empty for a box or for arrays.
  bool solid_ = false;
  std::shared_ptr<const FirstMesh> kept_;
  std::optional<formats::MeshSource> source_;
};

/// Runs a step of reading the mesh, and puts the file's name before any complaint.
template <class Step>
auto about_file(const std::string& name, const Step& step) {
  try {
    return step();
  } catch (const InputError& error) {
    throw InputError(name + ": " + error.what());
  }
}

/// Whether the case's file is a solid body.
bool has_solid(const CaseFile& file);
/// In Rankine's axes and the case's units.
geometry::Body read_body(const CaseFile& file, const std::filesystem::path& path,
                         const Notice& notice);
geometry::Flight choose_flight(const CaseFile& file, const Setup& setup);
FirstMesh mesh_about_solid(const CaseFile& file, const std::filesystem::path& path,
                           const Setup& setup, const formats::MeshingOptions& options,
                           const Notice& notice);

/// The most elements that fit in the memory of all the ranks, which is that of their GPUs if they
/// have any.
double capacity(const Setup& setup);

/// Refuses a job that cannot fit in memory. Returns its number of elements.
double check_size(const CaseFile& file, const Setup& setup, int unrefined);

/// Over this many cells, a mesh was made for another kind of solver.
constexpr int many_cells = 3000;

}  // namespace rankine::cases
