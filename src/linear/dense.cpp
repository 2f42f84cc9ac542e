#include "linear/dense.hpp"

#include <Eigen/Dense>

namespace rankine::linear::dense {
namespace {

using Block = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
using ConstBlock = Eigen::Map<const Block>;

}  // namespace

void multiply(int n, double alpha, const double* a, const double* b, double beta, double* c) {
  Eigen::Map<Block> result(c, n, n);
  if (beta == 0) {
    result.setZero();
  } else if (beta != 1) {
    result *= beta;
  }
  result.noalias() += alpha * ConstBlock(a, n, n) * ConstBlock(b, n, n);
}

bool invert(int n, double* a) {
  Eigen::Map<Block> block(a, n, n);
  block = Eigen::PartialPivLU<Block>(block).inverse();
  return block.allFinite();
}

}  // namespace rankine::linear::dense
