// Gets the mesh that a case names: from a file, from arrays, or as a box.
#pragma once

#include "case/build.hpp"
#include "formats/mesh_source.hpp"

namespace rankine::cases {

struct FirstMesh {
  mesh::RawMesh raw;
  std::string source;  ///< As Setup::mesh_source.
  bool box = false;
  Matrix chord = {};  ///< Of an airfoil file: its nose, and under it its tail.
  double radius = 0;  ///< Of its far field, in chords.
};

class MeshLoader {
 public:
  /// Sets the setup's inputs and dimension.
  MeshLoader(const CaseFile& file, const Supplies& supplies, Notice notice, Setup& setup);

  /// The setup must have its law and its settings by now. Call it once.
  std::shared_ptr<const FirstMesh> load(const Setup& setup);

 private:
  void open();
  FirstMesh read_source(const Setup& setup);
  bool wants_rebuilding(const Setup& setup, const mesh::RawMesh& given) const;

  const CaseFile& file_;
  const Supplies& supplies_;
  Notice notice_;
  std::filesystem::path path_;  ///< Empty for a box or for arrays.
  std::shared_ptr<const FirstMesh> kept_;
  std::optional<formats::MeshSource> source_;
};

/// The most elements that fit in the memory of all the ranks, which is that of their GPUs if they
/// have any.
double capacity(const Setup& setup);

/// Refuses a job that cannot fit in memory. Returns its number of elements.
double check_size(const CaseFile& file, const Setup& setup, int unrefined);

/// Over this many cells, a mesh was made for another kind of solver.
constexpr int many_cells = 3000;

}  // namespace rankine::cases
