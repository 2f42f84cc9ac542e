#pragma once

#include <vector>

namespace rankine::linear {

/// Overwrites x with A⁻¹ x, by Amesos2's KLU2 with partial pivoting. A is given in compressed rows
/// with sorted columns. Returns false if A is singular.
bool solve_directly(const int* row_begin, const int* column, const double* value,
                    std::vector<double>& x);

}  // namespace rankine::linear
