#pragma once

#include "mesh/topology.hpp"

namespace rankine::mesh {

/// Throws InputError if a face that has no neighbour lies against other cells all the same: at a
/// hanging node, or where the cells have their own copies of a node, unless it `may_be_plate`.
void check_conforming(const Mesh& mesh, Side side, bool may_be_plate = false);

/// Whether any two faces of the boundary coincide, as the sides of a wall of no thickness do.
bool has_plate(const Mesh& mesh);

}  // namespace rankine::mesh
