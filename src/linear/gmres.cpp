#include "linear/gmres.hpp"

#include <BelosBlockGmresSolMgr.hpp>
#include <BelosLinearProblem.hpp>
#include <BelosMultiVecTraits_Tpetra.hpp>
#include <BelosOperatorTraits_Tpetra.hpp>
#include <Tpetra_Operator.hpp>
#include <utility>

#include "parallel/trilinos.hpp"
#include "vectors.hpp"

namespace rankine::linear {

using parallel::copy, parallel::first_column, parallel::Map, parallel::MultiVector;

namespace {

parallel::Ranks ranks_of(const MultiVector& vectors) {
  return vectors.getMap()->getComm()->getSize() > 1 ? parallel::Ranks::world() : parallel::Ranks();
}

/// A Tpetra device view of consecutive columns, as rows of an array that shares its storage.
template <class View>
kernels::Array<double**> as_rows(const MultiVector& vectors, const View& view) {
  if (!vectors.isConstantStride() || (view.extent(1) > 1 && view.stride(1) != view.extent(0))) {
    throw std::logic_error("the Krylov basis is not contiguous");
  }
  return kernels::Array<double**>(const_cast<double*>(view.data()), view.extent(1), view.extent(0));
}

}  // namespace
}  // namespace rankine::linear

// Belos orthogonalizes one vector at a time, but through matrix-matrix products, which spend four
// times as long on packing as on arithmetic, and whose sums depend on the number of threads.
namespace Belos {

using Vectors = rankine::linear::MultiVector;
using Dense = Teuchos::SerialDenseMatrix<int, double>;

template <>
void MultiVecTraits<double, Vectors>::MvTransMv(const double alpha, const Vectors& A,
                                                const Vectors& B, Dense& C) {
  using rankine::linear::as_rows;
  const auto a = A.getLocalViewDevice(Tpetra::Access::ReadOnly),
             b = B.getLocalViewDevice(Tpetra::Access::ReadOnly);
  for (int j = 0; j < C.numCols(); ++j) {
    rankine::kernels::dot_rows(as_rows(A, a), Kokkos::subview(as_rows(B, b), j, Kokkos::ALL), C[j]);
    rankine::linear::ranks_of(A).sum(C[j], C.numRows());
    for (int i = 0; i < C.numRows(); ++i) C(i, j) *= alpha;
  }
}

template <>
void MultiVecTraits<double, Vectors>::MvTimesMatAddMv(double alpha, const Vectors& A,
                                                      const Dense& B, double beta, Vectors& mv) {
  using rankine::linear::as_rows;
  const auto a = A.getLocalViewDevice(Tpetra::Access::ReadOnly);
  const auto out = mv.getLocalViewDevice(Tpetra::Access::ReadWrite);
  for (int j = 0; j < B.numCols(); ++j) {
    rankine::kernels::combine_rows(alpha, B[j], as_rows(A, a), beta,
                                   Kokkos::subview(as_rows(mv, out), j, Kokkos::ALL));
  }
}

template <>
void MultiVecTraits<double, Vectors>::MvDot(const Vectors& A, const Vectors& B,
                                            std::vector<double>& dots) {
  using rankine::linear::as_rows;
  const auto a = as_rows(A, A.getLocalViewDevice(Tpetra::Access::ReadOnly));
  const auto b = as_rows(B, B.getLocalViewDevice(Tpetra::Access::ReadOnly));
  for (int j = 0; j < a.extent_int(0); ++j)
    dots[j] = rankine::linear::ranks_of(A).dot_product(Kokkos::subview(a, j, Kokkos::ALL),
                                                       Kokkos::subview(b, j, Kokkos::ALL));
}

}  // namespace Belos

namespace rankine::linear {
namespace {

using Operator = Tpetra::Operator<double>;
using Problem = ::Belos::LinearProblem<double, MultiVector, Operator>;
using Solver = ::Belos::BlockGmresSolMgr<double, MultiVector, Operator>;

/// A square Tpetra operator that is known only by its product.
class ProductOperator final : public Operator {
 public:
  ProductOperator(const Teuchos::RCP<const Map>& map, Product product)
      : map_(map), product_(std::move(product)) {}

  Teuchos::RCP<const Map> getDomainMap() const override { return map_; }
  Teuchos::RCP<const Map> getRangeMap() const override { return map_; }

  void apply(const MultiVector& in, MultiVector& out, Teuchos::ETransp mode, double alpha,
             double beta) const override {
    if (mode != Teuchos::NO_TRANS || alpha != 1 || beta != 0 || in.getNumVectors() != 1) {
      throw std::logic_error("ProductOperator offers only the plain product with one vector");
    }
    product_(first_column(in.getLocalViewDevice(Tpetra::Access::ReadOnly)),
             first_column(out.getLocalViewDevice(Tpetra::Access::ReadWrite)));
  }

 private:
  Teuchos::RCP<const Map> map_;
  Product product_;
};

}  // namespace

struct Gmres::Belos {
  Teuchos::RCP<MultiVector> solution, right_side;
  Teuchos::RCP<Problem> problem;
  Teuchos::RCP<Teuchos::ParameterList> parameters;
  Teuchos::RCP<Solver> solver;
};

Gmres::Gmres(int size, parallel::Ranks ranks, int max_iterations, Product matrix)
    : belos_(std::make_unique<Belos>()) {
  const auto map = parallel::make_map(size, ranks);
  belos_->solution = Teuchos::rcp(new MultiVector(map, 1));
  belos_->right_side = Teuchos::rcp(new MultiVector(map, 1));
  belos_->problem =
      Teuchos::rcp(new Problem(Teuchos::rcp(new ProductOperator(map, std::move(matrix))),
                               belos_->solution, belos_->right_side));
  belos_->problem->setInitResVec(belos_->right_side);
  belos_->parameters = Teuchos::parameterList();
  belos_->parameters->set("Num Blocks", std::min(max_iterations, static_cast<int>(ranks.sum(size))))
      .set("Maximum Iterations", max_iterations)
      .set("Maximum Restarts", 0)
      .set("Orthogonalization", "DGKS")
      .set("Verbosity", 0)
      .set("Output Stream", Teuchos::RCP<std::ostream>(new Teuchos::oblackholestream()));
  belos_->solver = Teuchos::rcp(new Solver(belos_->problem, belos_->parameters));
}

Gmres::~Gmres() = default;

KrylovReport Gmres::solve(const kernels::Vector& vector, double tolerance, double scale) {
  copy(vector, *belos_->right_side);
  belos_->solution->putScalar(0);
  belos_->problem->setProblem();
  KrylovReport report;
  const double start = ranks_of(*belos_->solution).norm_2(vector);
  if (start == 0 || !std::isfinite(start)) return {0, start == 0 ? 0 : 1.0};
  const auto change = Teuchos::parameterList();
  change->set("Convergence Tolerance", tolerance * std::clamp(scale / start, 1e-12, 1.0));
  // With fewer second passes of Gram-Schmidt, round-off changes the answer by 1e-6. Belos crashes
  // if it is given this at its construction.
  change->set("Orthogonalization Constant", 0.5);
  belos_->solver->setParameters(change);
  try {
    belos_->solver->solve();
    report.reduction = belos_->solver->achievedTol();
  } catch (const ::Belos::BelosError&) {
    // Belos throws on a breakdown or a NaN. The caller has a fallback for a failed solve.
    return {belos_->solver->getNumIters(), 1};
  }
  report.start = start;
  report.iterations = belos_->solver->getNumIters();
  copy(*belos_->solution, vector);
  return report;
}

}  // namespace rankine::linear
