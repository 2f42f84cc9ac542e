// Judges a solution by its enriched residual.
#pragma once

#include "dg/physics.hpp"
#include "mesh/topology.hpp"

namespace rankine::tracking {

struct Assessment {
  double residual_norm = 0;  ///< |r|
  Eigen::VectorXd residual;  ///< |R|, by element.
  /// By element: an estimate of the solution's relative error there. It does not depend on the
  /// element's size where a shock crosses the element, and falls with it where the flow is smooth.
  Eigen::VectorXd local_error;
  Eigen::ArrayXd capturing;  ///< By element: the strength of the capturing term.
  Eigen::VectorXd scale;     ///< By element: the residual of a local error of 1.
  /// By element: what it counts for in the estimate. That is less far from a body in subsonic flow.
  Eigen::VectorXd volume;
  /// By element: its share of the squared error estimate.
  Eigen::VectorXd share;
  /// The root mean square of the local errors over the domain.
  double estimate = 0;
  /// Elements that hold a shock or are far too coarse, or whose states are not physical.
  std::vector<int> rough;
  std::vector<int> unphysical;    ///< Elements with such a state at a node.
  std::vector<int> near_corners;  ///< Elements that touch one of the following.
  std::vector<int> at_corners;    ///< Elements that touch a corner of the domain.
};

/// The norm of a cell's enriched residual, if its local error is 1.
double residual_scale(const dg::Physics& physics, const mesh::Mesh& mesh, const mesh::Cell& cell);

/// What the residuals of cells count for, by the strength of their capturing term. Such a cell is
/// not meant to be accurate.
Eigen::ArrayXd captured_weights(const Eigen::ArrayXd& strength);

/// How far a boundary face strays from its curve, over its length; but 0 on the open boundary of a
/// gas, whose shape does not matter.
double harmful_gap(const dg::Model& model, const mesh::Mesh& mesh, const mesh::Cell& cell,
                   int face);

/// `roughness_factor` multiplies the local error above which an element is rough.
Assessment assess(const dg::Model& model, const mesh::Mesh& mesh, double roughness_factor = 1);

/// How often to bisect each element, so that those with `fraction` of the shares halve in size.
/// They are at most the part `most` of all.
std::vector<int> mark_largest_errors(const Eigen::VectorXd& share, double fraction, int dimension,
                                     double most = 1);

}  // namespace rankine::tracking
