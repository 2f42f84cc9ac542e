// Symmetric tensors as metrics: one with the eigenvalue λ asks for the size λ^(−1/2) along that
// axis.
#pragma once

#include "waves/space/tetrahedralization.hpp"

namespace rankine::waves::space {

struct Axes {
  explicit Axes(const Tensor& tensor);

  /// The tensor with the same axes and other eigenvalues.
  Tensor with(const Eigen::Array3d& others) const {
    return vectors * others.matrix().asDiagonal() * vectors.transpose();
  }

  Tensor vectors;
  Eigen::Array3d values;
};

inline double length_in(const Tensor& metric, const Point& vector) {
  return std::sqrt(vector.dot(metric * vector));
}

/// The metric with the largest sizes that are within those of both.
Tensor intersect(const Tensor& a, const Tensor& b);

}  // namespace rankine::waves::space
