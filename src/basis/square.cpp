#include "basis/square.hpp"

#include <Eigen/LU>

namespace rankine {

Matrix inverse_of(const Matrix& square) { return square.inverse(); }
double determinant_of(const Matrix& square) { return square.determinant(); }
Matrix divide(const Matrix& square, const Matrix& right) {
  return square.partialPivLu().solve(right);
}

}  // namespace rankine
