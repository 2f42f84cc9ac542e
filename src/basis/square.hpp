// For matrices whose size is not fixed. Eigen's own members take seconds to compile in each file
// that calls them.
#pragma once

#include "basis/simplex.hpp"

namespace rankine {

Matrix inverse_of(const Matrix& square);
double determinant_of(const Matrix& square);
/// x, of square x = right.
Matrix divide(const Matrix& square, const Matrix& right);

}  // namespace rankine
