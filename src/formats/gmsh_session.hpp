// Gmsh's one global model, and calls to it that report its errors.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "mesh/assembly.hpp"

namespace rankine::formats {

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

/// A new folder for the files that Gmsh is given, which goes when this object does.
class PrivateFolder {
 public:
  PrivateFolder();
  ~PrivateFolder();
  PrivateFolder(const PrivateFolder&) = delete;
  PrivateFolder& operator=(const PrivateFolder&) = delete;

  const std::filesystem::path& path() const { return path_; }
  /// Returns the file's whole path.
  std::string write(const std::filesystem::path& name, const std::string& bytes) const;

 private:
  std::filesystem::path path_;
};

/// What Gmsh says during a call.
struct GmshLog {
  std::string error;  ///< The first.
  std::vector<std::string> warnings;
};

GmshLog attempt(const std::function<void()>& call);
/// The same, with the error as an InputError.
GmshLog checked(const std::function<void()>& call);

double get_option(const std::string& name);

/// The surfaces or volumes that make up the domain: those in physical groups, or all if none is.
std::vector<int> domain_entities(int dimension);

/// Makes a physical group of the model's entities, with its name if it has one.
void add_group(int dimension, const std::vector<int>& entities, int number,
               const std::string& name);

/// By index of a group: its entities.
using Members = std::map<int, std::vector<int>>;
void add_groups(int dimension, const Members& members, const std::vector<mesh::Group>& groups);

}  // namespace rankine::formats
