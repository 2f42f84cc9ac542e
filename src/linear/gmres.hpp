#pragma once

#include <functional>
#include <memory>

#include "arrays.hpp"

namespace rankine::linear {

/// out = A · in.
using Product = std::function<void(const kernels::Vector& in, const kernels::Vector& out)>;

struct KrylovReport {
  int iterations = 0;
  double reduction = 1;  ///< Of the residual.
  double start = 1e300;  ///< The first residual.
};

/// Right-preconditioned GMRES from Belos, on Tpetra operators that wrap the given products.
class Gmres {
 public:
  Gmres(int size, int max_iterations, Product matrix, Product preconditioner);
  ~Gmres();

  /// Improves the guess in `solution` until the residual has fallen by the factor `tolerance`,
  /// and further, if need be, to `tolerance` × `scale`.
  KrylovReport solve(const kernels::Vector& right_side, const kernels::Vector& solution,
                     double tolerance, double scale);

 private:
  struct Belos;
  std::unique_ptr<Belos> belos_;
};

}  // namespace rankine::linear
