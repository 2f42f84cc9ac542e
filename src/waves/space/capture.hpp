#pragma once

#include <functional>

#include "dg/physics.hpp"
#include "waves/space/tetrahedralization.hpp"

namespace rankine::waves::space {

/// A solution with its shocks smeared over a few thin tetrahedra.
struct Captured {
  Tetrahedralization mesh;
  std::vector<int> groups;  ///< By patch.
  double change = 0;        ///< The relative change of the states in the last step.
};

/// As waves::capture(), for a 3D mesh.
Captured capture(const dg::Model& model, const mesh::Mesh& given, double vertices,
                 const std::function<bool(const Captured&)>& go_on);

}  // namespace rankine::waves::space
