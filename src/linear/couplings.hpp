#pragma once

#include "dg/linearization.hpp"

namespace rankine::linear {

/// The mesh unknowns that move an element, in rising order of their places among the held ones.
std::vector<int> list_mesh_unknowns(const dg::Linearization& linearization, int element);

/// For each of the first `count` held cells that is an own one: its neighbours among them.
parallel::Graph list_neighbours(const dg::Discretization& discretization, int count);

/// A shock that cannot move has one condition too many, so with any conservative flux the inverse
/// of r_u grows exponentially along a tracked shock. When nodes move, the preconditioners therefore
/// add a shift on each side of every jump, which takes up that condition as their motion does in
/// the KKT system. It must not be conservative: a jump penalty has no effect.
///
/// This is its size over the flux Jacobian. It is enough to stop the growth; more would cost
/// iterations.
double jump_shift(const dg::Linearization& linearization);

}  // namespace rankine::linear
