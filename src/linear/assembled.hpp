#pragma once

#include "dg/linearization.hpp"

namespace rankine::linear {

/// Assembles the KKT matrix from stored blocks, and solves directly. Returns false if it is
/// singular.
bool solve_assembled(const dg::Linearization& linearization, const kernels::Vector& right_side,
                     const kernels::Vector& solution);

}  // namespace rankine::linear
