// The two factorizations that the KKT preconditioner is made of.
#pragma once

#include "dg/linearization.hpp"
#include "linear/sparse_lu.hpp"

namespace rankine::linear {

/// Sized for r_u, the constraint's Jacobian in the solution.
SparseLu analyze_solution_block(const dg::Discretization& discretization);
bool factor_solution_block(const dg::Linearization& linearization, SparseLu& lu);

/// Sized for S, which stands for the reduced Hessian in the mesh unknowns.
SparseLu analyze_mesh_block(const dg::Linearization& linearization);
bool factor_mesh_block(const dg::Linearization& linearization, SparseLu& lu);

}  // namespace rankine::linear
