#pragma once

#include "geometry/placement.hpp"
#include "mesh/parametrization.hpp"

namespace rankine::dg {

/// The device's form of the parametrization of a plane mesh whose nodes are all free. It is yet to
/// be anchored.
kernels::Placement upload_placement(const mesh::Parametrization& parametrization);

}  // namespace rankine::dg
