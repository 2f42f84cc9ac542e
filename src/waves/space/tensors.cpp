#include "waves/space/tensors.hpp"

#include <Eigen/Eigenvalues>

namespace rankine::waves::space {

Axes::Axes(const Tensor& tensor) {
  Eigen::SelfAdjointEigenSolver<Tensor> solver;
  solver.computeDirect(tensor);
  vectors = solver.eigenvectors();
  values = solver.eigenvalues();
}

Tensor intersect(const Tensor& a, const Tensor& b) {
  const Tensor excess = a - b;
  if (excess(0, 0) > 0 && excess.topLeftCorner<2, 2>().determinant() > 0 &&
      excess.determinant() > 0)
    return a;
  const Tensor root = a.llt().matrixL(), inverse = root.inverse();
  const Axes relative(inverse * b * inverse.transpose());
  return root * relative.with(relative.values.max(1)) * root.transpose();
}

}  // namespace rankine::waves::space
