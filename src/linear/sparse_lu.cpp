#include "linear/sparse_lu.hpp"

namespace rankine::linear {

SparseLu::SparseLu(const parallel::Layout& groups, const parallel::Graph& coupled,
                   Factorization factorization, int fill)
    : ranks_(groups.ranks()) {
  const Elimination pattern(groups, coupled, fill);
  const auto upload = [](const std::vector<int>& list) {
    return kernels::upload("rankine::lu::pattern", list);
  };
  const size_t entries = pattern.column.size() * pattern.block_size * pattern.block_size;
  matrix_ = {pattern.block_size,
             upload(pattern.row_begin),
             upload(pattern.column),
             upload(pattern.diagonal),
             upload(pattern.mirror),
             upload(pattern.slot),
             upload(pattern.unknown),
             kernels::Vector(Kokkos::view_alloc(Kokkos::WithoutInitializing, "rankine::lu::values"),
                             entries),
             pattern.first_shared};
  schedule_.phases = pattern.phases;
  schedule_.task_begin = upload(pattern.task_begin);
  schedule_.sum = [ranks = ranks_](const kernels::Vector& values) { ranks.sum(values); };
  const long area = long{pattern.block_size} * pattern.block_size;
  for (int i = pattern.first_shared; i < pattern.rows(); ++i) {
    int first = pattern.row_begin[i];
    while (pattern.column[first] < pattern.first_shared) ++first;
    schedule_.shared_values.emplace_back(first * area, pattern.row_begin[i + 1] * area);
  }
  work_ = kernels::Vector("rankine::lu::work", pattern.unknown.size());
  if (factorization == Factorization::ifpack2) ifpack2_ = std::make_unique<Ifpack2Lu>(pattern);
}

const kernels::BlockMatrix& SparseLu::clear() const {
  Kokkos::deep_copy(matrix_.values, 0.0);
  return matrix_;
}

bool SparseLu::factor() {
  if (!ifpack2_) return !ranks_.any(!kernels::factor(matrix_, schedule_));
  const auto values = Kokkos::create_mirror_view_and_copy(Kokkos::HostSpace(), matrix_.values);
  const bool regular = ifpack2_->factor(values.data());
  Kokkos::deep_copy(matrix_.values, values);
  return regular;
}

void SparseLu::solve(const kernels::Vector& in, const kernels::Vector& out, bool transposed) const {
  kernels::solve(matrix_, schedule_, transposed, in, work_, out);
}

}  // namespace rankine::linear
