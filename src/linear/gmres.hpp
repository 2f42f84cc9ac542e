#pragma once

#include <climits>
#include <functional>
#include <memory>

#include "parallel/ranks.hpp"

namespace rankine::linear {

/// out = A · in.
using Product = std::function<void(const kernels::Vector& in, const kernels::Vector& out)>;

struct KrylovReport {
  int iterations = 0;
  double reduction = 1;  ///< Of the residual.
  double start = 1e300;  ///< The first residual.
};

/// GMRES from Belos, on the given product.
class Gmres {
 public:
  /// `size` is that of this rank's part of a vector.
  Gmres(int size, parallel::Ranks ranks, int max_iterations, Product matrix);
  ~Gmres();

  /// Overwrites the right side with a solution whose residual is smaller by the factor `tolerance`,
  /// and further, if need be, under `tolerance` × `scale`. `most` may lower the limit on
  /// iterations.
  KrylovReport solve(const kernels::Vector& vector, double tolerance, double scale,
                     int most = INT_MAX);

 private:
  struct Belos;
  std::unique_ptr<Belos> belos_;
};

}  // namespace rankine::linear
