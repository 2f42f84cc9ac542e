#pragma once

#include <memory>

#include "linear/elimination.hpp"
#include "linear/ifpack2_lu.hpp"
#include "linear/inverse.hpp"
#include "linear/method.hpp"

namespace rankine::linear {

/// The LU factorization of a sparse matrix with a symmetric pattern. See Elimination for the
/// arguments. Its substitutions always run on the device. Over several ranks it is as exact as on
/// one, and needs Factorization::kokkos.
class SparseLu final : public Inverse {
 public:
  SparseLu(const parallel::Layout& groups, const parallel::Graph& coupled,
           Factorization factorization, int fill = complete);

  const kernels::BlockMatrix& clear() const override;
  bool factor() override;
  void solve(const kernels::Vector& in, const kernels::Vector& out, bool transposed) const override;

 private:
  parallel::Ranks ranks_;
  kernels::BlockMatrix matrix_;
  kernels::Schedule schedule_;
  kernels::Vector work_;
  std::unique_ptr<Ifpack2Lu> ifpack2_;
};

}  // namespace rankine::linear
