#include "linear/sparse_lu.hpp"

#include <Eigen/OrderingMethods>
#include <Eigen/SparseCore>
#include <algorithm>

namespace rankine::linear {
namespace {

/// Under this size, the bookkeeping of a block costs more than its arithmetic.
constexpr int smallest_block = 12;

/// Each group's place in an approximate minimum degree ordering.
std::vector<int> order_groups(const std::vector<std::vector<int>>& coupled) {
  const int n = static_cast<int>(coupled.size());
  std::vector<Eigen::Triplet<double>> entries;
  for (int g = 0; g < n; ++g) {
    entries.emplace_back(g, g, 1);
    for (const int other : coupled[g]) entries.emplace_back(g, other, 1);
  }
  Eigen::SparseMatrix<double> graph(n, n);
  graph.setFromTriplets(entries.begin(), entries.end());
  Eigen::PermutationMatrix<Eigen::Dynamic> sequence;
  Eigen::AMDOrdering<int>()(graph, sequence);
  std::vector<int> place(n);
  for (int k = 0; k < n; ++k) place[sequence.indices()[k]] = k;
  return place;
}

/// The pattern after elimination, from each row's columns to the right of the diagonal.
BlockPattern with_fill(std::vector<std::vector<int>> later, int block_size) {
  std::vector<std::vector<int>> earlier(later.size());
  BlockPattern pattern{block_size, {0}, {}};
  for (int i = 0; i < static_cast<int>(later.size()); ++i) {
    std::vector<int>& row = later[i];
    std::sort(row.begin(), row.end());
    row.erase(std::unique(row.begin(), row.end()), row.end());
    // Eliminating i couples all its later rows; the first of them passes that on.
    if (!row.empty()) later[row[0]].insert(later[row[0]].end(), row.begin() + 1, row.end());
    for (const int j : row) earlier[j].push_back(i);
    pattern.column.insert(pattern.column.end(), earlier[i].begin(), earlier[i].end());
    pattern.column.push_back(i);
    pattern.column.insert(pattern.column.end(), row.begin(), row.end());
    pattern.row_begin.push_back(static_cast<int>(pattern.column.size()));
  }
  return pattern;
}

}  // namespace

SparseLu::SparseLu(int group_size, const std::vector<std::vector<int>>& coupled) {
  const int groups = static_cast<int>(coupled.size());
  const int groups_per_block = std::max(1, smallest_block / group_size);
  const std::vector<int> place = order_groups(coupled);
  std::vector<std::vector<int>> later((groups + groups_per_block - 1) / groups_per_block);
  for (int g = 0; g < groups; ++g) {
    for (int k = 0; k < group_size; ++k) position_.push_back(place[g] * group_size + k);
    for (const int other : coupled[g]) {
      const int a = place[g] / groups_per_block, b = place[other] / groups_per_block;
      if (a != b) later[std::min(a, b)].push_back(std::max(a, b));
    }
  }
  pattern_ = with_fill(later, groups_per_block * group_size);
  values_.resize(pattern_.column.size() * row_stride() * row_stride());
  packed_.resize(later.size() * row_stride());
  staging_ = kernels::Vector::HostMirror("rankine::linear::staging", position_.size());
  factors_ = std::make_unique<BlockLu>(pattern_);
}

void SparseLu::clear() {
  std::fill(values_.begin(), values_.end(), 0.0);
  // The last block may be padded; the padding is an identity.
  const size_t size = row_stride();
  double* last = &values_[values_.size() - size * size];
  for (size_t k = position_.size(); k < packed_.size(); ++k) last[(k % size) * (size + 1)] = 1;
}

double* SparseLu::entry(int row, int column) {
  const int size = row_stride(), i = position_[row], j = position_[column];
  const int* columns = pattern_.column.data();
  const size_t block = std::lower_bound(columns + pattern_.row_begin[i / size],
                                        columns + pattern_.row_begin[i / size + 1], j / size) -
                       columns;
  return &values_[(block * size + i % size) * size + j % size];
}

bool SparseLu::factor() { return factors_->factor(values_); }

void SparseLu::solve(const kernels::Vector& in, const kernels::Vector& out, bool transposed) const {
  if (!kernels::on_host) Kokkos::deep_copy(staging_, in);
  const double* from = kernels::on_host ? in.data() : staging_.data();
  double* to = kernels::on_host ? out.data() : staging_.data();
  std::fill(packed_.begin() + static_cast<std::ptrdiff_t>(position_.size()), packed_.end(), 0.0);
  for (size_t k = 0; k < position_.size(); ++k) packed_[position_[k]] = from[k];
  if (transposed) {
    factors_->solve_transposed(packed_.data());
  } else {
    factors_->solve(packed_.data());
  }
  for (size_t k = 0; k < position_.size(); ++k) to[k] = packed_[position_[k]];
  if (!kernels::on_host) Kokkos::deep_copy(out, staging_);
}

}  // namespace rankine::linear
