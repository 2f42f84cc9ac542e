#include "waves/finite_volumes/block_system.hpp"

#include <Eigen/LU>
#include <algorithm>

namespace rankine::waves::finite_volumes {
namespace {

template <int N>
Block<N> invert(const Block<N>& block) {
  Eigen::Matrix<double, N, N> matrix;
  for (int k = 0; k < N * N; ++k) matrix(k) = block[k / N][k % N];
  const Eigen::Matrix<double, N, N> a = matrix.inverse();
  Block<N> inverse;
  for (int j = 0; j < N; ++j) inverse[j] = {a(0, j), &a(1, j), a(N - 1, j)};
  return inverse;
}

template <int N>
double dot(const std::vector<Lanes<N>>& a, const std::vector<Lanes<N>>& b) {
  Lanes<N> sum;
  for (size_t i = 0; i < a.size(); ++i) sum += a[i] * b[i];
  return sum.sum();
}

template <class Vector>
void add_multiple(double factor, const Vector& from, Vector& to) {
  for (size_t i = 0; i < to.size(); ++i) to[i] += factor * from[i];
}

}  // namespace

template <int N>
BlockSystem<N>::BlockSystem(int rows, const std::vector<std::array<int, 2>>& pairs)
    : row_begin_{0}, fill_begin_{0} {
  std::vector<std::vector<int>> columns(rows);
  for (const auto& [a, b] : pairs) {
    columns[a].push_back(b);
    columns[b].push_back(a);
  }
  const auto find = [&](int row, int column) {
    const auto first = column_.begin() + row_begin_[row];
    return static_cast<int>(std::find(first, column_.begin() + row_begin_[row + 1], column) -
                            column_.begin());
  };
  for (int i = 0; i < rows; ++i) {
    columns[i].push_back(i);
    std::sort(columns[i].begin(), columns[i].end());
    column_.insert(column_.end(), columns[i].begin(), columns[i].end());
    row_begin_.push_back(static_cast<int>(column_.size()));
    diagonal_.push_back(find(i, i));
    for (const int j : columns[i]) {
      for (int n = j < i ? diagonal_[j] + 1 : 0; j < i && n < row_begin_[j + 1]; ++n) {
        if (const int to = find(i, column_[n]); to < row_begin_[i + 1]) fill_.push_back({n, to});
      }
      fill_begin_.push_back(static_cast<int>(fill_.size()));
    }
  }
  for (const auto& [a, b] : pairs) places_.push_back({find(a, b), find(b, a)});
  blocks_.resize(column_.size());
  factors_.resize(column_.size());
}

template <int N>
void BlockSystem<N>::clear_diagonal() {
  for (const int k : diagonal_) blocks_[k] = {};
}

// The diagonal blocks end up inverted.
template <int N>
void BlockSystem<N>::factor() {
  for (int i = 0; i < rows(); ++i) {
    for (int k = row_begin_[i]; k < row_begin_[i + 1]; ++k) factors_[k] = blocks_[k];
    for (int k = row_begin_[i]; k < diagonal_[i]; ++k) {
      const Block<N>&own = factors_[k], &pivot = factors_[diagonal_[column_[k]]];
      Block<N> multiplier;
      for (int j = 0; j < N; ++j) multiplier[j] = own * pivot[j];
      factors_[k] = multiplier;
      for (int n = fill_begin_[k]; n < fill_begin_[k + 1]; ++n) {
        const Block<N>& from = factors_[fill_[n].from];
        Block<N>& to = factors_[fill_[n].to];
        for (int j = 0; j < N; ++j) to[j] -= multiplier * from[j];
      }
    }
    factors_[diagonal_[i]] = invert(factors_[diagonal_[i]]);
  }
}

template <int N>
void BlockSystem<N>::precondition(const Vector& in, Vector& out) const {
  for (int i = 0; i < rows(); ++i) {
    Lanes<N> sum = in[i];
    for (int k = row_begin_[i]; k < diagonal_[i]; ++k) sum -= factors_[k] * out[column_[k]];
    out[i] = sum;
  }
  for (int i = rows() - 1; i >= 0; --i) {
    Lanes<N> sum = out[i];
    for (int k = row_begin_[i + 1] - 1; k > diagonal_[i]; --k) sum -= factors_[k] * out[column_[k]];
    out[i] = factors_[diagonal_[i]] * sum;
  }
}

template <int N>
void BlockSystem<N>::multiply(const Vector& in, Vector& out) const {
  for (int i = 0; i < rows(); ++i) {
    Lanes<N> sum;
    for (int k = row_begin_[i]; k < row_begin_[i + 1]; ++k) sum += blocks_[k] * in[column_[k]];
    out[i] = sum;
  }
}

template <int N>
auto BlockSystem<N>::solve(Vector right_side, double tolerance, int most_iterations) -> Vector {
  // Each row is divided by its size, or the largest cells would be all that the norm sees.
  std::vector<double> scale(rows());
  Vector& residual = right_side;
  for (int i = 0; i < rows(); ++i) {
    Lanes<N> squares;
    for (const Lanes<N>& column : diagonal(i)) squares += column * column;
    scale[i] = std::sqrt(squares.sum());
    residual[i] = 1 / scale[i] * residual[i];
  }
  factor();
  const double goal = tolerance * tolerance * dot(residual, residual);
  Vector solution(rows());
  for (int n = 0; n < most_iterations && dot(residual, residual) > goal; ++n) {
    if (n == static_cast<int>(images_.size())) {
      directions_.emplace_back(rows());
      images_.emplace_back(rows());
    }
    Vector &direction = directions_[n], &image = images_[n];
    for (int i = 0; i < rows(); ++i) direction[i] = scale[i] * residual[i];
    precondition(direction, direction);
    multiply(direction, image);
    for (int i = 0; i < rows(); ++i) image[i] = 1 / scale[i] * image[i];
    for (int k = 0; k < n; ++k) {
      const double overlap = dot(image, images_[k]);
      add_multiple(-overlap, directions_[k], direction);
      add_multiple(-overlap, images_[k], image);
    }
    const double norm = std::sqrt(dot(image, image));
    if (!std::isnormal(norm)) break;
    for (int i = 0; i < rows(); ++i) {
      direction[i] = 1 / norm * direction[i];
      image[i] = 1 / norm * image[i];
    }
    const double step = dot(residual, image);
    add_multiple(step, direction, solution);
    add_multiple(-step, image, residual);
  }
  return solution;
}

template class BlockSystem<4>;
template class BlockSystem<5>;

}  // namespace rankine::waves::finite_volumes
