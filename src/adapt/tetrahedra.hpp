#pragma once

#include "dg/physics.hpp"
#include "mesh/mesh.hpp"
#include "waves/space/curving.hpp"

namespace rankine::adapt {

/// A quadratic mesh with a solution's sizes times a factor for each cell. Its cells are shorter in
/// the directions in which the highest modes of `finest` vary, which is a field on the same cells.
/// It has no field, but a wake is damped. A cell may be inverted if the boundary cannot be
/// followed.
mesh::Mesh resize_tetrahedra(const dg::Model& model, const mesh::Mesh& solved,
                             const mesh::Mesh& finest, const Eigen::ArrayXd& factors,
                             const waves::space::Mender& mend);

}  // namespace rankine::adapt
