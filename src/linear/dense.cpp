#include "linear/dense.hpp"

#include <Eigen/Dense>
#include <Teuchos_BLAS.hpp>

namespace rankine::linear::dense {
namespace {

using Block = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

}  // namespace

void multiply(int n, double alpha, const double* a, const double* b, double beta, double* c) {
  // BLAS sees the transposes.
  Teuchos::BLAS<int, double>().GEMM(Teuchos::NO_TRANS, Teuchos::NO_TRANS, n, n, n, alpha, b, n, a,
                                    n, beta, c, n);
}

bool invert(int n, double* a) {
  Eigen::Map<Block> block(a, n, n);
  block = Eigen::PartialPivLU<Block>(block).inverse();
  return block.allFinite();
}

}  // namespace rankine::linear::dense
