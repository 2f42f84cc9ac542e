#pragma once

#include <vector>

#include "basis/simplex.hpp"

namespace rankine::formats {

/// The size of elements at a point of the boundary, and the radius of curvature there.
struct SizeSample {
  Eigen::RowVector3d x;
  double size, radius;
};

/// Gives Gmsh's model sizes that grow with the distance from the samples. Its size factor scales
/// them, but makes no edge longer than the radius that it lies on.
void set_sizes(std::vector<SizeSample> samples);

}  // namespace rankine::formats
