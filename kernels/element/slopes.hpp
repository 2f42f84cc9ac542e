#pragma once

#include "element/data.hpp"

namespace rankine::kernels {

/// out(solution unknown, coordinate) = ∇u at each solution node of the elements.
void solution_slopes(const Elements& elements, const Vector& z, const Vector& out);

}  // namespace rankine::kernels
