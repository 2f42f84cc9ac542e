// STL files, as text or binary.
#pragma once

#include "geometry/facets.hpp"

namespace rankine::formats {

struct Stl {
  geometry::Facets soup;           ///< With three points for each triangle, and labelled by solid.
  std::vector<std::string> names;  ///< By solid; each may be empty.
};

/// The file's normals are ignored. Throws InputError.
Stl parse_stl(const std::string& bytes);

}  // namespace rankine::formats
