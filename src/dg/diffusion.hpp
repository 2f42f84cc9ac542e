// Binds the terms in the solution's gradient to a mesh: the gas's own, and an artificial viscosity.
#pragma once

#include "dg/physics.hpp"
#include "law/diffusion_interface.hpp"
#include "mesh/topology.hpp"

namespace rankine::dg {

/// Whether `side` leads its face, which then takes the gradient from it: that of the larger cell.
bool leads(const mesh::Mesh& mesh, mesh::Side side, mesh::Side other);

/// The nodes of `other` that are not on the face. They are the images, in order, of those of
/// `side`.
std::vector<int> outer_nodes(const mesh::Mesh& mesh, const basis::Lagrange& basis, mesh::Side side,
                             mesh::Side other);

/// The penalty on a jump, times the leader's height above the face.
double diffusion_penalty(int dimension, int degree);

kernels::DiffusionTables tabulate_diffusion(const Model& model, const mesh::Mesh& mesh,
                                            const kernels::Shape& shape);

}  // namespace rankine::dg
