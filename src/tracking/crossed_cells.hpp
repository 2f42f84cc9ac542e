// The care of tetrahedra that a shock still crosses. `residual` is the norm of R, by cell.
#pragma once

#include "dg/physics.hpp"
#include "mesh/mesh.hpp"

namespace rankine::tracking {

/// Whether a little more variation would make a state of the cell unphysical.
bool overshoots(const dg::Physics& physics, const mesh::Cell& cell);

/// Such a cell overshoots until no admissible state solves r = 0. This brings each cell's
/// `shock_damping` toward what its error and its overshoot call for, which is 0 once the shock has
/// left it. Unless `at_once`, it goes part of the way. Returns whether any cell is crossed.
bool adjust_shock_damping(const dg::Physics& physics, const Eigen::VectorXd& residual, bool at_once,
                          mesh::Mesh& mesh);

/// A shock can lie on faces only if no edge runs from one side of it to the other. In cells whose
/// error stands out, and is at least `part` of the largest, this halves the edge along which the
/// field changes most, so that the new vertex can move onto the shock. Returns how many it halved.
int cut_crossing_edges(const dg::Physics& physics, const Eigen::VectorXd& residual, double part,
                       mesh::Mesh& mesh);

}  // namespace rankine::tracking
