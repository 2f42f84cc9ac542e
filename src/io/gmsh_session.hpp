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

/// Runs a .geo script and meshes it.
void load_geometry(const std::filesystem::path& path, const MeshingOptions& options,
                   const Notice& notice);

/// Reads a .msh file, which is never run as a script.
void load_mesh(const std::filesystem::path& path);

/// The surfaces that make up the domain: those in physical groups, or all if none is.
std::vector<int> domain_surfaces();

}  // namespace rankine::io
