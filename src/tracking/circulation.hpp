// A lifting body in a plane subsonic stream is felt at any distance, as a vortex. A far field that
// ignored it would cost about one chord over its radius of the lift.
#pragma once

#include "dg/physics.hpp"
#include "mesh/mesh.hpp"

namespace rankine::tracking {

/// Whether the walls are closed bodies in one uniform subsonic stream, which is all the rest of the
/// boundary.
bool is_in_free_air(const dg::Model& model, const mesh::Mesh& mesh);

/// The clockwise circulation that the lift of the mesh's solution stands for. `model` has no
/// vortex.
double measure_circulation(const dg::Model& model, const mesh::Mesh& mesh);

/// The model with a compressible point vortex among the bodies added to its far field, if it is in
/// free air.
dg::Model with_vortex(dg::Model model, const mesh::Mesh& mesh, double circulation);

}  // namespace rankine::tracking
