#pragma once

#include "dg/physics.hpp"
#include "mesh/mesh.hpp"

namespace rankine::tracking {

/// Readies an inviscid solution for viscosity: lifts the mesh off the no-slip walls, fills the gap
/// with thin layers, and puts a guess of the boundary layer into the field. The layers are sized
/// for the mesh's degree, and are `fineness` times thinner than that needs.
void add_layers(const dg::Model& model, double fineness, mesh::Mesh& mesh);

/// Halves triangles before that: where the walls turn much, toward leading edges, and ahead
/// of a stagnation point.
void resolve_walls(const dg::Model& model, bool strong_shocks, mesh::Mesh& mesh);

}  // namespace rankine::tracking
