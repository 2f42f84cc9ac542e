// Makes closed shells of the triangles that a file lists.
#pragma once

#include "geometry/facets.hpp"

namespace rankine::geometry {

/// The triangles may face either way, repeat, have no area, and miss each other by rounding. Each
/// shell that comes back faces outward; they may overlap. Throws InputError, with the place, for
/// a hole.
std::vector<Facets> heal(Facets soup);

}  // namespace rankine::geometry
