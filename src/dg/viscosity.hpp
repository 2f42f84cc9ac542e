#pragma once

#include "mesh/parametrization.hpp"

namespace rankine::dg {

/// The term −Δu of the constraint, by the symmetric interior penalty method, on the mesh as it is.
/// No viscous flux crosses the boundary. Rows and columns are those of r and u.
mesh::SparseRows negative_laplacian(const mesh::Mesh& mesh, int components);

}  // namespace rankine::dg
