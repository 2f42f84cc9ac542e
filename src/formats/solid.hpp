// A solid body from a file.
#pragma once

#include <filesystem>

#include "formats/text.hpp"
#include "geometry/body.hpp"

namespace rankine::formats {

/// From STL, or else STEP, in the file's axes and units. Its parts are the file's solids, or the
/// shells of its only one; a lone part is `body`, as is the largest if it has no name. Throws
/// InputError, without the file's name.
geometry::Body read_solid(const std::filesystem::path& path, const Notice& notice);

}  // namespace rankine::formats
