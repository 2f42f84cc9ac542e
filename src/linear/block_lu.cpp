#include "linear/block_lu.hpp"

#include <Tpetra_BlockView.hpp>
#include <algorithm>

#include "linear/dense.hpp"

// Ifpack2 does its block arithmetic through Tpetra's reference loops, which run at a tenth of the
// speed of a tuned product. These overloads are more specialized, so Ifpack2's templates, included
// below them, pick them instead. Its blocks are square, contiguous and row-major.
namespace Tpetra {

template <class A, class B, class C>
void GEMM(const char /*transpose_a*/[], const char /*transpose_b*/[], const double& alpha,
          const A& a, const B& b, const double& beta, const C& c) {
  static_assert(std::is_same_v<typename C::array_layout, Kokkos::LayoutRight>);
  rankine::linear::dense::multiply(c.extent_int(0), alpha, a.data(), b.data(), beta, c.data());
}

using RankinePivots = Kokkos::View<int*, Kokkos::HostSpace, Kokkos::MemoryUnmanaged>;

/// Ifpack2 calls this pair only in sequence, to invert a block; the second does all the work.
template <class A>
void GETF2(const A& /*block*/, const RankinePivots& /*pivots*/, int& info) {
  info = 0;
}

template <class A, class Work>
void GETRI(const A& block, const RankinePivots& /*pivots*/, const Work& /*work*/, int& info) {
  info = rankine::linear::dense::invert(block.extent_int(0), block.data()) ? 0 : 1;
}

}  // namespace Tpetra

#include <Ifpack2_Experimental_RBILUK.hpp>
#include <Tpetra_BlockCrsMatrix.hpp>

#include "linear/trilinos.hpp"

namespace rankine::linear {
namespace {

using Matrix = Tpetra::BlockCrsMatrix<double>;
using Graph = Tpetra::CrsGraph<>;
using Factorization = Ifpack2::Experimental::RBILUK<Tpetra::RowMatrix<double>>;

Teuchos::RCP<Graph> make_graph(const BlockPattern& pattern) {
  const auto map = make_map(pattern.rows());
  std::vector<size_t> lengths(pattern.rows());
  for (int i = 0; i < pattern.rows(); ++i) {
    lengths[i] = pattern.row_begin[i + 1] - pattern.row_begin[i];
  }
  auto graph = Teuchos::rcp(new Graph(map, map, Teuchos::ArrayView<const size_t>(lengths)));
  for (int i = 0; i < pattern.rows(); ++i) {
    graph->insertLocalIndices(i, static_cast<int>(lengths[i]),
                              &pattern.column[pattern.row_begin[i]]);
  }
  graph->fillComplete();
  return graph;
}

/// One of Ifpack2's factors, as plain arrays that point into it.
struct Factor {
  std::vector<int> row_begin, column;
  const double* values = nullptr;

  void read(const Matrix& matrix, int rows) {
    values = matrix.getValuesHost().data();
    if (!row_begin.empty()) return;
    row_begin.push_back(0);
    for (int i = 0; i < rows; ++i) {
      Graph::local_inds_host_view_type indices;
      matrix.getCrsGraph().getLocalRowView(i, indices);
      column.insert(column.end(), indices.data(), indices.data() + indices.size());
      row_begin.push_back(static_cast<int>(column.size()));
    }
  }
};

}  // namespace

/// A = (D + L)(I + U). Ifpack2 stores L D⁻¹, D⁻¹ and U. Its own solve has no transposed form and
/// allocates on each call, so the substitutions are done here.
struct BlockLu::Factors {
  int rows = 0, size = 0;
  Teuchos::RCP<Matrix> matrix;
  Teuchos::RCP<Factorization> factorization;
  Factor lower, inverse_diagonal, upper;
  std::vector<double> work;

  const double* block(const Factor& factor, int k) const {
    return factor.values + static_cast<size_t>(k) * size * size;
  }

  /// x_i −= Σ_j factor_ij x_j.
  void eliminate(const Factor& factor, int i, double* x) const {
    for (int k = factor.row_begin[i]; k < factor.row_begin[i + 1]; ++k) {
      dense::add_product(size, -1, block(factor, k), x + factor.column[k] * size, x + i * size);
    }
  }

  /// x_j −= factor_ijᵀ x_i for each j.
  void eliminate_transposed(const Factor& factor, int i, double* x) const {
    for (int k = factor.row_begin[i]; k < factor.row_begin[i + 1]; ++k) {
      dense::add_transposed_product(size, -1, block(factor, k), x + i * size,
                                    x + factor.column[k] * size);
    }
  }

  template <class Product>
  void scale(const Product& product, int i, double* x) {
    std::copy_n(x + i * size, size, work.data());
    std::fill_n(x + i * size, size, 0.0);
    product(size, 1, block(inverse_diagonal, i), work.data(), x + i * size);
  }
};

BlockLu::BlockLu(const BlockPattern& pattern) : factors_(std::make_unique<Factors>()) {
  Factors& f = *factors_;
  f.rows = pattern.rows();
  f.size = pattern.block_size;
  f.work.resize(f.size);
  f.matrix = Teuchos::rcp(new Matrix(*make_graph(pattern), f.size));
  f.factorization = Teuchos::rcp(new Factorization(Teuchos::RCP<const Matrix>(f.matrix)));
  f.factorization->initialize();
}

BlockLu::~BlockLu() = default;

bool BlockLu::factor(const std::vector<double>& values) {
  Factors& f = *factors_;
  std::copy(values.begin(), values.end(), f.matrix->getValuesHostNonConst().data());
  try {
    f.factorization->compute();
  } catch (const std::runtime_error&) {
    return false;  // This is how Ifpack2 reports a singular block.
  }
  f.lower.read(f.factorization->getLBlock(), f.rows);
  f.inverse_diagonal.read(f.factorization->getDBlock(), f.rows);
  f.upper.read(f.factorization->getUBlock(), f.rows);
  return true;
}

void BlockLu::solve(double* x) const {
  Factors& f = *factors_;
  for (int i = 0; i < f.rows; ++i) f.eliminate(f.lower, i, x);
  for (int i = f.rows - 1; i >= 0; --i) {
    f.scale(dense::add_product, i, x);
    f.eliminate(f.upper, i, x);
  }
}

void BlockLu::solve_transposed(double* x) const {
  Factors& f = *factors_;
  for (int i = 0; i < f.rows; ++i) {
    f.eliminate_transposed(f.upper, i, x);
    f.scale(dense::add_transposed_product, i, x);
  }
  for (int i = f.rows - 1; i >= 0; --i) f.eliminate_transposed(f.lower, i, x);
}

}  // namespace rankine::linear
