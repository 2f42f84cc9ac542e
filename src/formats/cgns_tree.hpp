// The nodes of a CGNS file, through the low level of the CGNS library. Its higher level refuses
// the files of a later major version.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace rankine::formats {

struct CgnsNode {
  std::string name, label;
  std::string text;             ///< Its data, if they are characters,
  std::vector<double> numbers;  ///< or if they are numbers.
  std::vector<CgnsNode> children;

  /// Null if it has none of that name.
  const CgnsNode* find(const std::string& child) const;
  /// Throws InputError if it has none.
  const CgnsNode& at(const std::string& child) const;
  std::vector<const CgnsNode*> labelled(const std::string& wanted) const;
};

/// The root, with all that describes a mesh under it. The library is loaded at the first call,
/// since with HDF5 it would add to the start of every run.
CgnsNode read_cgns_tree(const std::filesystem::path& path);

}  // namespace rankine::formats
