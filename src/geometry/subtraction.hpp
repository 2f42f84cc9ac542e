// Takes one closed surface's inside from another's.
#pragma once

#include "geometry/facets.hpp"

namespace rankine::geometry {

/// Triangles keep their labels. What the cut leaves thinner than `width` is removed. Throws
/// InputError, with the place, if a surface passes through itself where the other meets it.
Facets subtract(const Facets& whole, const Facets& shell, double width);

}  // namespace rankine::geometry
