// The two factorizations that the KKT preconditioner is made of.
#pragma once

#include "dg/linearization.hpp"
#include "linear/sparse_lu.hpp"

namespace rankine::linear {

/// Sized for r_u, the constraint's Jacobian in the solution.
SparseLu analyze_solution_block(const dg::Discretization& discretization);
/// Factors r_u plus `damping` times a sink on each side of every jump.
///
/// A shock that cannot move has one condition too many, so with any conservative flux the inverse
/// of r_u grows exponentially along a tracked shock. The sink takes up that condition, as the
/// motion of the nodes does in the KKT system. It must not be conservative: a jump penalty has no
/// effect.
bool factor_solution_block(const dg::Linearization& linearization, double damping, SparseLu& lu);

/// Sized for S, which stands for the reduced Hessian in the mesh unknowns.
SparseLu analyze_mesh_block(const dg::Linearization& linearization);
bool factor_mesh_block(const dg::Linearization& linearization, SparseLu& lu);

}  // namespace rankine::linear
