// Symmetric tensors as metrics: one with the eigenvalue λ asks for the size λ^(−1/2) along that
// axis.
#pragma once

#include <Eigen/Eigenvalues>

namespace rankine::remeshing {

template <int D>
using Point = Eigen::Matrix<double, D, 1>;
template <int D>
using Tensor = Eigen::Matrix<double, D, D>;

template <int D>
struct Axes {
  using Values = Eigen::Array<double, D, 1>;

  explicit Axes(const Tensor<D>& tensor) {
    Eigen::SelfAdjointEigenSolver<Tensor<D>> solver;
    solver.computeDirect(tensor);
    vectors = solver.eigenvectors();
    values = solver.eigenvalues();
  }

  /// The tensor with the same axes and other eigenvalues.
  Tensor<D> with(const Values& others) const {
    return vectors * others.matrix().asDiagonal() * vectors.transpose();
  }

  Tensor<D> vectors;
  Values values;  ///< Rising.
};

template <int D, class Vector>
double length_in(const Tensor<D>& metric, const Vector& vector) {
  return std::sqrt(vector.dot(metric * vector));
}

/// The tensor that maps the unit ball to the edges that a metric asks for.
template <int D>
Tensor<D> size_of(const Tensor<D>& metric) {
  const Axes<D> axes(metric);
  return axes.with(axes.values.rsqrt());
}

/// The metric with the largest sizes that are within those of both.
template <int D, class Other>
Tensor<D> intersect(const Tensor<D>& a, const Other& b) {
  const Tensor<D> excess = a - b;
  if (excess(0, 0) > 0 && excess.template topLeftCorner<2, 2>().determinant() > 0 &&
      excess.determinant() > 0)
    return a;
  const Tensor<D> root = a.llt().matrixL(), inverse = root.inverse();
  const Axes<D> relative(inverse * b * inverse.transpose());
  return root * relative.with(relative.values.max(1)) * root.transpose();
}

}  // namespace rankine::remeshing
