#pragma once

#include <filesystem>

#include "formats/text.hpp"
#include "geometry/facets.hpp"

namespace rankine::formats {

/// Reads a STEP file into Gmsh, with a group for each face of its solids, or if it has none for
/// each edge. Returns the factor that turns Gmsh's millimetres back into the file's unit.
double load_step(const std::filesystem::path& path, const Notice& notice);

struct StepSolid {
  std::string name;       ///< It may be empty.
  geometry::Facets soup;  ///< Yet to be healed. Each face has its label.
};

/// In the file's own unit.
std::vector<StepSolid> tessellate_step(const std::filesystem::path& path, const Notice& notice);

}  // namespace rankine::formats
