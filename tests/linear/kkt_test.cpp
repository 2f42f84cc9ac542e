#include <gtest/gtest.h>

#include <Eigen/LU>

#include "linear/kkt_solver.hpp"
#include "support/linearized.hpp"

namespace rankine::linear {
namespace {

using Eigen::VectorXd;
using test::to_device;
using test::to_host;

TEST(SparseLu, MatchesADenseSolveBothWays) {
  std::mt19937 random(11);
  for (const int size : {1, 4, 15}) {
    constexpr int groups = 17;
    std::vector<std::vector<int>> coupled(groups);
    for (int g = 0; g < groups; ++g) {
      const int other = static_cast<int>(random() % groups);
      coupled[g].insert(coupled[g].end(), {g, other});
      coupled[other].push_back(g);
    }
    SparseLu lu(size, coupled);
    lu.clear();
    const int n = groups * size;
    Matrix dense = Matrix::Zero(n, n);
    for (int i = 0; i < n; ++i) {
      for (const int g : coupled[i / size]) {
        for (int j = g * size; j < (g + 1) * size; ++j) {
          *lu.entry(i, j) = dense(i, j) = test::random_matrix(1, 1, random)(0) + (i == j ? 9 : 0);
        }
      }
    }
    ASSERT_TRUE(lu.factor());
    const VectorXd b = test::random_matrix(n, 1, random);
    const kernels::Vector x("x", n);
    lu.solve(to_device(b), x);
    EXPECT_TRUE(to_host(x).isApprox(dense.lu().solve(b), 1e-12));
    lu.solve(to_device(b), x, true);
    EXPECT_TRUE(to_host(x).isApprox(dense.transpose().lu().solve(b), 1e-12));
    lu.clear();
    EXPECT_FALSE(lu.factor());
  }
}

SolveReport solve(const test::Linearized& at, Method method, int iterations, const VectorXd& b,
                  const kernels::Vector& x) {
  double scale = 1e300;
  return KktSolver(at.linearization, method, iterations).solve(to_device(b), x, 1e-10, scale);
}

TEST(KktSolver, KrylovAndDirectStepsAgree) {
  for (int p = 0; p <= 2; ++p) {
    test::RoughFlow flow(p, 2, 12);
    const test::Linearized at(flow.model, flow.mesh, 1e-3);
    const VectorXd b = test::random_matrix(at.n + at.m, 1, flow.random);
    const kernels::Vector krylov("krylov", b.size()), direct("direct", b.size());
    const SolveReport report = solve(at, Method::gmres, 400, b, krylov);
    ASSERT_TRUE(report.solved);
    EXPECT_FALSE(report.fell_back);
    EXPECT_GT(report.krylov_iterations, 0);
    ASSERT_TRUE(solve(at, Method::direct, 0, b, direct).solved);
    EXPECT_TRUE(to_host(krylov).isApprox(to_host(direct), 1e-6)) << "p = " << p;
    EXPECT_TRUE(at.apply(&dg::Linearization::kkt, to_host(direct), at.n + at.m).isApprox(b, 1e-7));
  }
}

TEST(KktSolver, FallsBackToTheDirectSolverAndSaysSo) {
  test::RoughFlow flow(1, 1, 13);
  const test::Linearized at(flow.model, flow.mesh, 1e-3);
  const VectorXd b = test::random_matrix(at.n + at.m, 1, flow.random);
  const kernels::Vector x("x", b.size());
  const SolveReport report = solve(at, Method::gmres, 0, b, x);
  EXPECT_TRUE(report.solved && report.fell_back);
  EXPECT_TRUE(at.apply(&dg::Linearization::kkt, to_host(x), at.n + at.m).isApprox(b, 1e-7));
}

}  // namespace
}  // namespace rankine::linear
