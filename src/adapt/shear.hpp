// An inviscid shear layer beside subsonic gas rolls up, on any mesh that is fine enough. Real ones
// mix instead, and so do these once they are damped.
#pragma once

#include "dg/physics.hpp"
#include "mesh/mesh.hpp"

namespace rankine::adapt {

/// Whether subsonic gas that is no wake lies beside much faster gas of its own pressure.
bool has_shear_layer(const dg::Physics& physics, const mesh::Mesh& mesh);

/// Damps each triangle that has subsonic gas by the circulation about it. Flow with no vorticity is
/// left as it is, as is the smooth layer at a blunt nose, and no cell is damped as much as a wake.
void damp_shear_layers(const dg::Model& model, mesh::Mesh& mesh);

}  // namespace rankine::adapt
