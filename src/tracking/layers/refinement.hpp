#pragma once

#include "dg/physics.hpp"
#include "mesh/mesh.hpp"

namespace rankine::tracking {

/// Halves the edges of triangles in and beside the layers: along the wall where its fluxes jump by
/// more than `tolerance`, and across it where the solution does. Thin cells stay thin, and the
/// field is carried exactly. Returns the number of new cells.
int refine_layers(const dg::Model& model, double tolerance, mesh::Mesh& mesh);

/// Refines the triangles that have any bisections. A thin one is halved along its length, across it
/// or both, as its field asks.
void refine_stretched(const dg::Physics& physics, const std::vector<int>& bisections,
                      mesh::Mesh& mesh);

}  // namespace rankine::tracking
