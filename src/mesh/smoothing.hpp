// How the nodes of a mesh follow a few that lead.
#pragma once

#include "mesh/parametrization.hpp"

namespace rankine::mesh {

/// For each coordinate x: 1 at `peak`, falling linearly to 0 at the least and the greatest x.
Eigen::VectorXd hat(const Eigen::VectorXd& x, double peak);

/// The stiffness of linear elasticity on the undistorted cells, in (node, coordinate).
SparseRows elastic_stiffness(const Mesh& mesh, const Numbering& numbering);

/// (unknown, leading unknown): the motion of least energy when one of the leading unknowns moves
/// by 1 and the others of them stay.
Matrix follow(const SparseRows& stiffness, const std::vector<int>& leading);

/// Moves a vertex along x, and the other nodes as Freedom::one_node has them follow.
void move_one_node(Mesh& mesh, int vertex, double x);

}  // namespace rankine::mesh
