// Binds the terms in the solution's gradient to a mesh: the gas's own, and an artificial viscosity.
#pragma once

#include "dg/physics.hpp"
#include "mesh/topology.hpp"

namespace rankine::kernels {
struct DiffusionTables;
struct Shape;
}  // namespace rankine::kernels

namespace rankine::dg {

/// (point × (value and then each derivative), node), padded.
Matrix tabulate_with_derivatives(const basis::Lagrange& basis, const Matrix& points);

/// Whether `side` leads its face, which then takes the gradient from it: that of the larger cell.
bool leads(const mesh::Mesh& mesh, mesh::Side side, mesh::Side other);

/// The nodes of `other` that are not on the face. They are the images, in order, of those of
/// `side`.
std::vector<int> outer_nodes(const mesh::Mesh& mesh, const basis::Lagrange& basis, mesh::Side side,
                             mesh::Side other);

/// The inviscid condition of a boundary face. It is the group's, unless a viscous stream leaves
/// through a far field there. A boundary layer or a wake then takes only the pressure from outside,
/// or nothing.
kernels::BoundaryKind boundary_kind(const Model& model, const mesh::Mesh& mesh, mesh::Side side);

/// The Reynolds number of a primitive state on a unit length.
double unit_reynolds(const Gas& gas, const kernels::Transport& transport, const Row& w);

/// The penalty on a jump, times the leader's height above the face.
double diffusion_penalty(int dimension, int degree);

kernels::DiffusionTables tabulate_diffusion(const std::vector<Condition>& conditions,
                                            const mesh::Mesh& mesh, const kernels::Shape& shape);

}  // namespace rankine::dg
