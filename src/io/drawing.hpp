// What a picture of a field shows, in the plane and in the solver's units.
#pragma once

#include <functional>

#include "mesh/topology.hpp"

namespace rankine::io {

/// Each point is x, y and the value there.
using Polygon = std::vector<Eigen::RowVector3d>;

struct Drawing {
  std::vector<Polygon> areas;  ///< On each, the value is linear.
  std::vector<Polygon> faces, tracked;
};

/// `value` is a function of the state. Of a 3D mesh it draws the section at this z, or the nearest
/// one that the mesh has.
Drawing draw(const mesh::Mesh& mesh, const std::vector<mesh::Side>& shock, double z,
             const std::function<double(const Row&)>& value);

}  // namespace rankine::io
