#include "linear/gmres.hpp"

#include <BelosBlockGmresSolMgr.hpp>
#include <BelosLinearProblem.hpp>
#include <BelosMultiVecTraits_Tpetra.hpp>
#include <BelosOperatorTraits_Tpetra.hpp>
#include <Tpetra_Operator.hpp>
#include <utility>

#include "linear/trilinos.hpp"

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

Gmres::Gmres(int size, int max_iterations, Product matrix, Product preconditioner)
    : belos_(std::make_unique<Belos>()) {
  const auto map = make_map(size);
  belos_->solution = Teuchos::rcp(new MultiVector(map, 1));
  belos_->right_side = Teuchos::rcp(new MultiVector(map, 1));
  belos_->problem =
      Teuchos::rcp(new Problem(Teuchos::rcp(new ProductOperator(map, std::move(matrix))),
                               belos_->solution, belos_->right_side));
  belos_->problem->setRightPrec(Teuchos::rcp(new ProductOperator(map, std::move(preconditioner))));
  belos_->parameters = Teuchos::parameterList();
  belos_->parameters->set("Num Blocks", std::min(max_iterations, size))
      .set("Maximum Iterations", max_iterations)
      .set("Maximum Restarts", 0)
      .set("Orthogonalization", "DGKS")
      .set("Verbosity", 0)
      .set("Output Stream", Teuchos::RCP<std::ostream>(new Teuchos::oblackholestream()));
  belos_->solver = Teuchos::rcp(new Solver(belos_->problem, belos_->parameters));
}

Gmres::~Gmres() = default;

KrylovReport Gmres::solve(const kernels::Vector& right_side, const kernels::Vector& solution,
                          double tolerance) {
  copy(right_side, *belos_->right_side);
  copy(solution, *belos_->solution);
  const auto change = Teuchos::parameterList();
  change->set("Convergence Tolerance", tolerance);
  belos_->solver->setParameters(change);
  belos_->problem->setProblem();
  KrylovReport report;
  const double start = belos_->problem->getInitResVec()->getVector(0)->norm2();
  if (start == 0 || !std::isfinite(start)) return {0, start == 0};
  try {
    report.converged = belos_->solver->solve() == ::Belos::Converged;
  } catch (const ::Belos::BelosError&) {
    // Belos throws on a breakdown or a NaN. The caller has a fallback for a failed solve.
    return {belos_->solver->getNumIters(), false};
  }
  report.iterations = belos_->solver->getNumIters();
  copy(*belos_->solution, solution);
  return report;
}

}  // namespace rankine::linear
