// mesh.downstream and mesh.up.
#pragma once

#include "case/case_file.hpp"
#include "mesh/assembly.hpp"

namespace rankine::cases {

/// The rows are Rankine's axes in those of the file. It is a rotation.
Eigen::Matrix3d read_axes(const CaseFile& file, int dimension);

void turn(mesh::RawMesh& raw, const Eigen::Matrix3d& axes);

}  // namespace rankine::cases
