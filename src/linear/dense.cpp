#include "linear/dense.hpp"

#include <Eigen/Dense>

namespace rankine::linear::dense {
namespace {

using Block = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
using ConstBlock = Eigen::Map<const Block>;
using ConstColumn = Eigen::Map<const Eigen::VectorXd>;
using Column = Eigen::Map<Eigen::VectorXd>;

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

void add_product(int n, double alpha, const double* a, const double* x, double* y) {
  Column(y, n).noalias() += alpha * ConstBlock(a, n, n) * ConstColumn(x, n);
}

void add_transposed_product(int n, double alpha, const double* a, const double* x, double* y) {
  Column(y, n).noalias() += alpha * ConstBlock(a, n, n).transpose() * ConstColumn(x, n);
}

bool invert(int n, double* a) {
  Eigen::Map<Block> block(a, n, n);
  block = Eigen::PartialPivLU<Block>(block).inverse();
  return block.allFinite();
}

}  // namespace rankine::linear::dense
