// The capture of what no face lies on: weak waves, sharp edges and wakes. The field of such a cell
// is drawn to its mean, conservatively, so that r = 0 has a physical solution.
#pragma once

#include "tracking/run.hpp"

namespace rankine::tracking {

/// Brings each cell's damping toward what its error and its overshoot call for, which is 0 in
/// smooth flow. `residual` is the weighted norm of R, by cell. Returns the largest relative change.
double adjust_capture(const dg::Physics& physics, const Eigen::VectorXd& residual,
                      mesh::Mesh& mesh);

/// Damps more strongly the cells whose states are nearly unphysical, and those that hold most of r,
/// if it is not 0. Returns their number.
int capture_trouble(const dg::Physics& physics, const Assessment& assessment, mesh::Mesh& mesh);

/// Pseudo-time steps on the fixed mesh, while the damping adjusts. Returns whether |r| became small
/// beside |R|.
bool relax_capturing(Run& run);

}  // namespace rankine::tracking
