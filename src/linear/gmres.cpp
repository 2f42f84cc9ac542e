#include "linear/gmres.hpp"

#include <BelosBlockGmresSolMgr.hpp>
#include <BelosLinearProblem.hpp>
#include <BelosOperator.hpp>
#include <utility>

#include "linear/krylov_vectors.hpp"

namespace rankine::linear {
namespace {

using Vectors = ::Belos::MultiVec<double>;
using Operator = ::Belos::Operator<double>;
using Problem = ::Belos::LinearProblem<double, Vectors, Operator>;
using Solver = ::Belos::BlockGmresSolMgr<double, Vectors, Operator>;

/// A square operator that is known only by its product.
class ProductOperator final : public Operator {
 public:
  explicit ProductOperator(Product product) : product_(std::move(product)) {}

  void Apply(const Vectors& in, Vectors& out, ::Belos::ETrans mode) const override {
    if (mode != ::Belos::NOTRANS || in.GetNumberVecs() != 1)
      throw std::logic_error("ProductOperator offers only the plain product with one vector");
    product_(KrylovVectors::of(in)[0], KrylovVectors::of(out)[0]);
  }

 private:
  Product product_;
};

}  // namespace

struct Gmres::Belos {
  VectorPool pool;
  int max_iterations;
  Teuchos::RCP<KrylovVectors> solution = Teuchos::rcp(new KrylovVectors(pool, 1));
  Teuchos::RCP<KrylovVectors> right_side = Teuchos::rcp(new KrylovVectors(pool, 1));
  Teuchos::RCP<Problem> problem = {};
  Teuchos::RCP<Solver> solver = {};
};

Gmres::Gmres(int size, parallel::Ranks ranks, int max_iterations, Product matrix)
    : belos_(new Belos{VectorPool(size, ranks), max_iterations}) {
  belos_->problem = Teuchos::rcp(new Problem(Teuchos::rcp(new ProductOperator(std::move(matrix))),
                                             belos_->solution, belos_->right_side));
  belos_->problem->setInitResVec(belos_->right_side);
  const auto parameters = Teuchos::parameterList();
  parameters
      ->set("Num Blocks",
            static_cast<int>(std::min<ptrdiff_t>(max_iterations, belos_->pool.length())))
      .set("Maximum Iterations", max_iterations)
      .set("Maximum Restarts", 0)
      .set("Orthogonalization", "DGKS")
      .set("Verbosity", 0)
      .set("Output Stream", Teuchos::RCP<std::ostream>(new Teuchos::oblackholestream()));
  belos_->solver = Teuchos::rcp(new Solver(belos_->problem, parameters));
}

Gmres::~Gmres() = default;

KrylovReport Gmres::solve(const kernels::Vector& vector, double tolerance, double scale, int most) {
  kernels::combine(1, vector, 0, vector, (*belos_->right_side)[0]);
  belos_->solution->MvInit(0);
  belos_->problem->setProblem();
  KrylovReport report;
  const double start = belos_->pool.ranks().norm_2(vector);
  if (start == 0 || !std::isfinite(start)) return {0, start == 0 ? 0 : 1.0};
  const auto change = Teuchos::parameterList();
  change->set("Convergence Tolerance", tolerance * std::clamp(scale / start, 1e-12, 1.0));
  change->set("Maximum Iterations", std::min(most, belos_->max_iterations));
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
  kernels::combine(1, (*belos_->solution)[0], 0, vector, vector);
  return report;
}

}  // namespace rankine::linear
