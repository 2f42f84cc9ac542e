#pragma once

#include <optional>

#include "dg/physics.hpp"
#include "mesh/mesh.hpp"

namespace rankine::tracking {

struct Body {
  Row centre;
  double size;  ///< The diagonal of its box.
};

/// All bodies as one, if they lie in a subsonic far field in 2D. Walls that run out to the far
/// field, as a plane of symmetry does, are no part of them.
std::optional<Body> find_body_in_far_field(const dg::Model& model, const mesh::Mesh& mesh);

/// Of a 3D mesh.
bool walls_are_flat(const dg::Model& model, const mesh::Mesh& mesh);

}  // namespace rankine::tracking
