#include "waves/block_system.hpp"

#include <Eigen/LU>
#include <algorithm>

namespace rankine::waves {

BlockSystem::BlockSystem(int rows, const std::vector<std::array<int, 2>>& pairs) : row_begin_{0} {
  std::vector<std::vector<int>> columns(rows);
  for (const auto& [a, b] : pairs) {
    columns[a].push_back(b);
    columns[b].push_back(a);
  }
  const auto find = [&](int row, int column) {
    const auto first = column_.begin() + row_begin_[row];
    return static_cast<int>(std::find(first, column_.end(), column) - column_.begin());
  };
  for (int i = 0; i < rows; ++i) {
    columns[i].push_back(i);
    std::sort(columns[i].begin(), columns[i].end());
    column_.insert(column_.end(), columns[i].begin(), columns[i].end());
    row_begin_.push_back(static_cast<int>(column_.size()));
    diagonal_.push_back(find(i, i));
  }
  for (const auto& [a, b] : pairs) places_.push_back({find(a, b), find(b, a)});
  blocks_.resize(column_.size());
}

void BlockSystem::clear() { std::fill(blocks_.begin(), blocks_.end(), Block::Zero()); }

// The diagonal blocks end up inverted.
void BlockSystem::factor() {
  factors_ = blocks_;
  std::vector<int> place(rows(), -1);
  for (int i = 0; i < rows(); ++i) {
    for (int k = row_begin_[i]; k < row_begin_[i + 1]; ++k) place[column_[k]] = k;
    for (int k = row_begin_[i]; k < diagonal_[i]; ++k) {
      const int j = column_[k];
      const Block multiplier = factors_[k] = factors_[k] * factors_[diagonal_[j]];
      for (int n = diagonal_[j] + 1; n < row_begin_[j + 1]; ++n) {
        if (const int to = place[column_[n]]; to >= row_begin_[i])
          factors_[to].noalias() -= multiplier * factors_[n];
      }
    }
    factors_[diagonal_[i]] = factors_[diagonal_[i]].inverse().eval();
  }
}

BlockSystem::Vector BlockSystem::precondition(Vector x) const {
  for (int i = 0; i < rows(); ++i) {
    Eigen::Vector4d sum = x.col(i);
    for (int k = row_begin_[i]; k < diagonal_[i]; ++k) sum -= factors_[k] * x.col(column_[k]);
    x.col(i) = sum;
  }
  for (int i = rows() - 1; i >= 0; --i) {
    Eigen::Vector4d sum = x.col(i);
    for (int k = diagonal_[i] + 1; k < row_begin_[i + 1]; ++k)
      sum -= factors_[k] * x.col(column_[k]);
    x.col(i) = factors_[diagonal_[i]] * sum;
  }
  return x;
}

BlockSystem::Vector BlockSystem::multiply(const Vector& x) const {
  Vector product(4, rows());
  for (int i = 0; i < rows(); ++i) {
    Eigen::Vector4d sum = Eigen::Vector4d::Zero();
    for (int k = row_begin_[i]; k < row_begin_[i + 1]; ++k) sum += blocks_[k] * x.col(column_[k]);
    product.col(i) = sum;
  }
  return product;
}

BlockSystem::Vector BlockSystem::solve(const Vector& right_side, double tolerance,
                                       int most_iterations) {
  // Each row is divided by its size, or the largest cells would be all that the norm sees.
  Vector residual = right_side;
  for (int i = 0; i < rows(); ++i) {
    const double scale = 1 / diagonal(i).norm();
    residual.col(i) *= scale;
    for (int k = row_begin_[i]; k < row_begin_[i + 1]; ++k) blocks_[k] *= scale;
  }
  factor();
  const double goal = tolerance * residual.norm();
  Vector solution = Vector::Zero(4, rows());
  std::vector<std::pair<Vector, Vector>> basis;  // Directions, and their orthonormal images.
  for (int iteration = 0; iteration < most_iterations && residual.norm() > goal; ++iteration) {
    Vector direction = precondition(residual), image = multiply(direction);
    for (const auto& [earlier, earlier_image] : basis) {
      const double overlap = image.cwiseProduct(earlier_image).sum();
      direction -= overlap * earlier;
      image -= overlap * earlier_image;
    }
    const double norm = image.norm();
    if (!std::isnormal(norm)) break;
    basis.emplace_back(direction / norm, image / norm);
    const double step = residual.cwiseProduct(basis.back().second).sum();
    solution += step * basis.back().first;
    residual -= step * basis.back().second;
  }
  return solution;
}

}  // namespace rankine::waves
