// Takes away the dents and folds that CAD programs leave among the facets of a smooth face.
#pragma once

#include "geometry/facets.hpp"

namespace rankine::geometry {

/// No vertex moves, since those are on the true surface. `size` is the body's.
void fair(double size, Facets& shell);

}  // namespace rankine::geometry
