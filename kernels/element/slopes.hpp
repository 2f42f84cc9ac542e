#pragma once

#include "element/data.hpp"

namespace rankine::kernels {

/// out(solution unknown, coordinate) = ∇u at each solution node of the elements.
void solution_slopes(const Elements& elements, const Vector& z, const Vector& out);

/// T dx is ∇u · dx at the solution's nodes: the change that leaves each polynomial where it is in
/// space. This adds it to `solution`, on the listed elements.
void add_shift(const Elements& elements, const Array<int*>& only, const Vector& slopes,
               const Vector& node_motion, const Vector& solution);

/// Adds those elements' parts of Tᵀ `solution` to out(element, local column).
void shift_transposed(const Elements& elements, const Array<int*>& only, const Vector& slopes,
                      const Vector& solution, const Vector& out);

}  // namespace rankine::kernels
