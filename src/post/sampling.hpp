// The solution at points, in the user's units.
#pragma once

#include "post/setup.hpp"

namespace rankine::post {

/// A point on a wall, or on a 1D mesh.
struct SurfacePoint {
  int group = 0;
  Row position, primitive;
  mesh::Side side = {};  ///< On a wall: its face, and its place in that cell.
  Row reference = {};
};

/// The primitive variables at a point. Where elements meet, it gives the mean of their states.
Row sample(const Setup& setup, const mesh::Mesh& mesh, const Row& point);

/// The faces of the walls, patch by patch, and in 2D in order along each.
std::vector<mesh::Side> wall_faces(const Setup& setup, const mesh::Mesh& mesh);

/// The nodes of a lattice on each of those faces.
std::vector<SurfacePoint> sample_walls(const Setup& setup, const mesh::Mesh& mesh, int per_edge);

/// Points along a 1D mesh, from left to right, with both ends of each cell.
std::vector<SurfacePoint> sample_line(const Setup& setup, const mesh::Mesh& mesh, int per_cell);

}  // namespace rankine::post
