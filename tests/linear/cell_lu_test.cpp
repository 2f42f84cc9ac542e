#include "linear/cell_lu.hpp"

#include <gtest/gtest.h>

#include "mesh/box.hpp"
#include "sparse/assembly.hpp"
#include "support/linearized.hpp"

namespace rankine::linear {
namespace {

using Eigen::VectorXd;
using test::to_device;
using test::to_host;

/// The factors of ∂r/∂u, in a random order. Without inertia it is all but singular on a thin strip.
struct Factored : test::Linearized {
  explicit Factored(test::RoughFlow& flow)
      : Linearized(flow.model, flow.mesh, 1e-3, false,
                   to_device(VectorXd::Constant(flow.mesh.size(), 0.3))),
        lu(discretization) {
    const kernels::BlockMatrix& diagonal = lu.clear();
    linearization.visit_blocks(
        [&](int first, const kernels::Elements& elements, const kernels::Blocks& blocks) {
          kernels::add_solution_rows(elements, blocks, 0, linearization.inertia(), 0, diagonal);
          lu.add_couplings(first, elements, blocks);
        });
    const VectorXd strengths =
        test::random_matrix(flow.mesh.size() * flow.mesh.faces(), 1, flow.random).cwiseAbs();
    EXPECT_TRUE(lu.factor({strengths.begin(), strengths.end()}, 1));
  }

  VectorXd multiply(const VectorXd& x, bool transposed) const {
    if (transposed) return apply(&dg::Linearization::jacobian_transposed, x, n).head(m);
    VectorXd step = VectorXd::Zero(n);
    step.head(m) = x;
    return apply(&dg::Linearization::jacobian, step, m);
  }

  CellLu lu;
};

TEST(CellLu, MultipliesAsTheJacobianDoes) {
  for (const int dimension : {2, 3}) {
    test::RoughFlow flow(2, 2, 40 + dimension, dimension);
    const Factored at(flow);
    const VectorXd x = test::random_matrix(at.m, 1, flow.random);
    const kernels::Vector product("product", at.m);
    for (const bool transposed : {false, true}) {
      at.lu.multiply(to_device(x), product, transposed);
      EXPECT_TRUE(to_host(product).isApprox(at.multiply(x, transposed), 1e-6)) << dimension;
    }
  }
}

TEST(CellLu, IsCompleteOnAChainOfCells) {
  for (const int degree : {0, 1, 2}) {
    test::RoughFlow flow(degree, 1, 50 + degree);
    flow.mesh = mesh::assemble(mesh::make_box(test::row({0, 0}), test::row({0.8, 0.1}), 16),
                               std::vector<bool>(4, true));
    const Row state = flow.model.physics->from_primitive(test::row({1, 0.9, 0.5, 0.7}));
    test::interpolate(flow.mesh, degree, [&](const Row&) -> Row {
      return state + 0.03 * test::random_matrix(1, state.size(), flow.random);
    });
    const Factored at(flow);
    const VectorXd b = test::random_matrix(at.m, 1, flow.random);
    const kernels::Vector x("x", at.m);
    for (const bool transposed : {false, true}) {
      at.lu.solve(to_device(b), x, transposed);
      EXPECT_TRUE(at.multiply(to_host(x), transposed).isApprox(b, 1e-5)) << degree;
    }
  }
}

TEST(FixedNodes, LeaveTheDerivativesInTheSolutionAsTheyAre) {
  test::RoughFlow flow(2, 2, 60, 3);
  test::Linearized at(flow.model, flow.mesh, 1e-3);
  VectorXd step = VectorXd::Zero(at.n);
  step.head(at.m) = test::random_matrix(at.m, 1, flow.random);
  const VectorXd before = at.apply(&dg::Linearization::jacobian, step, at.m);
  at.discretization.fix_nodes();
  at.linearization.update(at.z, at.residuals(VectorXd::Zero(at.n)),
                          to_device(VectorXd::Zero(flow.mesh.size())));
  EXPECT_EQ(at.apply(&dg::Linearization::jacobian, step, at.m), before);
}

}  // namespace
}  // namespace rankine::linear
