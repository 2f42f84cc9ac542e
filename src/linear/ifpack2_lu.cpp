#include "linear/ifpack2_lu.hpp"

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

#include "parallel/trilinos.hpp"

namespace rankine::linear {
namespace {

using BlockRows = Tpetra::BlockCrsMatrix<double>;
using Graph = Tpetra::CrsGraph<>;
using Riluk = Ifpack2::Experimental::RBILUK<Tpetra::RowMatrix<double>>;

Teuchos::RCP<Graph> make_graph(const Elimination& pattern) {
  const auto map = parallel::make_map(pattern.rows());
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

}  // namespace

struct Ifpack2Lu::State {
  Elimination pattern;
  Teuchos::RCP<BlockRows> matrix;
  Teuchos::RCP<Riluk> riluk;
};

Ifpack2Lu::Ifpack2Lu(const Elimination& pattern) : state_(new State{pattern, {}, {}}) {
  state_->matrix = Teuchos::rcp(new BlockRows(*make_graph(pattern), pattern.block_size));
  state_->riluk = Teuchos::rcp(new Riluk(Teuchos::RCP<const BlockRows>(state_->matrix)));
  state_->riluk->initialize();
}

Ifpack2Lu::~Ifpack2Lu() = default;

bool Ifpack2Lu::factor(double* values) {
  const Elimination& pattern = state_->pattern;
  const int n = pattern.block_size;
  const size_t size = static_cast<size_t>(n) * n;
  for (size_t k = 0; k < pattern.unknown.size(); ++k) {
    if (pattern.unknown[k] < 0) values[pattern.diagonal[k / n] * size + k % n * (n + 1)] = 1;
  }
  std::copy_n(values, pattern.column.size() * size, state_->matrix->getValuesHostNonConst().data());
  try {
    state_->riluk->compute();
  } catch (const std::runtime_error&) {
    return false;  // This is how Ifpack2 reports a singular block.
  }
  // Ifpack2 has L D⁻¹, D⁻¹ and U, each in the order of the pattern.
  const double* lower = state_->riluk->getLBlock().getValuesHost().data();
  const double* inverse = state_->riluk->getDBlock().getValuesHost().data();
  const double* upper = state_->riluk->getUBlock().getValuesHost().data();
  std::vector<double> diagonal(inverse, inverse + pattern.rows() * size);
  for (int i = 0; i < pattern.rows(); ++i) {
    if (!dense::invert(n, &diagonal[i * size])) return false;
    for (int k = pattern.row_begin[i]; k < pattern.diagonal[i]; ++k, lower += size)
      dense::multiply(n, 1, lower, &diagonal[pattern.column[k] * size], 0, values + k * size);
    double* rest = std::copy_n(inverse + i * size, size, values + pattern.diagonal[i] * size);
    const size_t count = (pattern.row_begin[i + 1] - pattern.diagonal[i] - 1) * size;
    std::copy_n(upper, count, rest);
    upper += count;
  }
  return true;
}

}  // namespace rankine::linear
