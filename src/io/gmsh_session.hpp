// Loads a file into Gmsh's one global model.
#pragma once

#include "io/gmsh_reader.hpp"

namespace rankine::io {

/// Gmsh is initialized, and silent, for the life of this object.
class GmshSession {
 public:
  GmshSession();
  ~GmshSession();
  GmshSession(const GmshSession&) = delete;
  GmshSession& operator=(const GmshSession&) = delete;

 private:
  int threads_;  ///< Gmsh sets OpenMP's thread count, and Kokkos relies on it.
};

/// Runs a .geo script.
void load_geometry(const std::filesystem::path& path);

/// Meshes the geometry. In 3D the elements are of a high order, for their faces to describe it.
void mesh_geometry(int dimension, const MeshingOptions& options, const Notice& notice);

/// Reads a .msh file, which is never run as a script.
void load_mesh(const std::filesystem::path& path);

/// The surfaces or volumes that make up the domain: those in physical groups, or all if none is.
std::vector<int> domain_entities(int dimension);

}  // namespace rankine::io
