#pragma once

#include <vector>

#include "dg/physics.hpp"
#include "mesh/mesh.hpp"

namespace rankine::dg {

/// The area of a face, as a cell's damping and penalties count it.
double section(const mesh::Mesh& mesh, const mesh::Cell& cell);

/// (one of these cells, column), as kernels::Elements::penalty has it. The faces of strongly damped
/// cells and of a wall's layers have a penalty.
Matrix tabulate_penalties(const Physics& physics, const mesh::Mesh& mesh,
                          const std::vector<int>& cells);

}  // namespace rankine::dg
