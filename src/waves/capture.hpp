#pragma once

#include <functional>

#include "waves/corners.hpp"

namespace rankine::waves {

/// A solution with its shocks smeared over a few thin triangles.
struct Captured {
  Triangulation mesh;
  std::vector<int> groups;  ///< By patch.
  double change = 0;        ///< The relative change of the states in the last step.
  bool surges = false;      ///< Whether a supersonic flow never settled against its back pressure.
};

/// The user's triangles, made finer where the boundary is curved. Those are the `given_size`s.
Triangulation first_triangulation(const mesh::Mesh& given);

/// Straight cells with the patches of the `given` mesh, and the vertices' states as a linear field.
mesh::Mesh to_cells(const dg::Model& model, const mesh::Mesh& given, const Triangulation& mesh);

/// Solves by finite volumes from the field of a 2D mesh, on a few meshes in turn, each adapted to
/// the solution before it. The last has about that many vertices. `go_on` sees each solution, and
/// may end the work there.
Captured capture(const dg::Model& model, const mesh::Mesh& given, double vertices,
                 const std::function<bool(const Captured&)>& go_on);

}  // namespace rankine::waves
