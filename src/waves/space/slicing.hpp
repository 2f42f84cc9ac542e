#pragma once

#include "waves/space/capture.hpp"
#include "waves/space/stations.hpp"

namespace rankine::waves::space {

/// Splits the edges that cross the middle of each shock, and makes facets of the faces between the
/// new vertices. A shock that begins at a sharp edge or a tip passes exactly through it. One that
/// meets an earlier shock ends just short of it. Gives the mesh a sheet for each, and keeps the
/// numbers of the vertices.
void slice(const dg::Model& model, const std::vector<Shock>& shocks, Captured& captured);

}  // namespace rankine::waves::space
