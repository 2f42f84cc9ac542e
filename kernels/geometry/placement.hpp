// Moves the nodes of a plane mesh: freely inside the domain, and along the curves of its boundary.
#pragma once

#include "vectors.hpp"

namespace rankine::kernels {

struct Placement {
  /// (node, mesh unknown): on a curve, the weights in its arc length; else one for each coordinate.
  /// A row is sorted, and is empty if the node stays.
  SparseMatrix terms;
  Array<int*> curve;  ///< (node): where its CurveTable begins in `tables`, or -1.
  Vector tables;
  Vector arc;  ///< (node)
};

/// Finds the arc lengths of the nodes, from which the other two functions measure.
void anchor(const Placement& placement, const Vector& nodes);

/// `to` = the anchored nodes `from`, after that motion of the mesh unknowns.
void place(const Placement& placement, const Vector& from, const Vector& motion, const Vector& to);

/// Sets those values of ∂x/∂y that depend on the nodes.
void differentiate(const Placement& placement, const SparseMatrix& jacobian);

}  // namespace rankine::kernels
