#pragma once

#include "mesh/topology.hpp"

namespace rankine::mesh {

/// A boundary face of a tetrahedron.
struct Facet {
  Side side;
  int group, entity;
  Matrix nodes;  ///< The true boundary there: a triangle with the side's order of vertices.
  std::vector<Matrix> details = {};  ///< The same in smaller pieces, if that is too far off.
};

/// Joins the facets into smooth patches, finds the ridges between them, and marks the cells' faces.
std::vector<Patch> find_surface_patches(Mesh& mesh, const std::vector<Facet>& facets);

}  // namespace rankine::mesh
