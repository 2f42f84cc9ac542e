#pragma once

#include "dg/physics.hpp"
#include "mesh/mesh.hpp"

namespace rankine::tracking {

/// Readies an inviscid solution for viscosity: cuts the cells on the no-slip walls into thin
/// layers, and puts a guess of the boundary layer into the field. Each new cell is a part of an old
/// one, so shocks keep their faces, and the layers bend with the wall. The cells are sized for the
/// mesh's degree, and are `fineness` times thinner than that needs.
void add_layers(const dg::Model& model, double fineness, mesh::Mesh& mesh);

/// Halves cells on the walls: where the flow along them turns or changes much, and toward leading
/// edges.
void resolve_walls(const dg::Model& model, mesh::Mesh& mesh);

}  // namespace rankine::tracking
