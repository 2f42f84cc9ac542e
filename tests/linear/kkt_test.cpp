#include <gtest/gtest.h>

#include <Eigen/LU>

#include "dg/tables.hpp"
#include "linear/kkt_solver.hpp"
#include "linear/lagged_solver.hpp"
#include "linear/mesh_block.hpp"
#include "linear/sparse_lu.hpp"
#include "linear/triangular_solver.hpp"
#include "linear/two_level.hpp"
#include "support/linearized.hpp"

namespace rankine::linear {
namespace {

using Eigen::VectorXd;
using test::to_device;
using test::to_host;

void expect_dense_answers(int size, Factorization factorization, int fill, std::mt19937& random) {
  constexpr int groups = 41;
  std::vector<std::vector<int>> coupled(groups);
  for (int g = 0; g < groups; ++g) {
    const int other = static_cast<int>(random() % groups);
    coupled[g].insert(coupled[g].end(), {g, other});
    coupled[other].push_back(g);
  }
  const int n = groups * size;
  Matrix dense = Matrix::Zero(n, n);
  for (int i = 0; i < n; ++i) {
    for (const int g : coupled[i / size])
      dense.row(i).segment(Eigen::Index{g} * size, size) = test::random_matrix(1, size, random);
    // The large entries lie off the diagonal, so that the blocks need pivoting.
    dense(i, i / size * size + (i + 1) % size) += 9;
  }
  SparseLu lu({groups, size}, coupled, factorization, fill);
  kernels::add_entries(dg::upload_sparse(dense.sparseView()), lu.clear());
  ASSERT_TRUE(lu.factor());
  const VectorXd b = test::random_matrix(n, 1, random);
  const kernels::Vector x("x", n);
  lu.solve(to_device(b), x, false);
  EXPECT_TRUE(to_host(x).isApprox(dense.lu().solve(b), 1e-12));
  lu.solve(to_device(b), x, true);
  EXPECT_TRUE(to_host(x).isApprox(dense.transpose().lu().solve(b), 1e-12));
  lu.clear();
  EXPECT_FALSE(lu.factor());
}

TEST(SparseLu, MatchesADenseSolveBothWays) {
  std::mt19937 random(11);
  for (const Factorization factorization : {Factorization::kokkos, Factorization::ifpack2}) {
    for (const int size : {1, 4, 15, 40}) {
      // No fill is of so high a level.
      for (const int fill : {complete, 1000})
        expect_dense_answers(size, factorization, fill, random);
    }
  }
}

TEST(Elimination, PacksScalarsWithLittleMoreFillThanTheyHaveAlone) {
  constexpr int side = 60;
  parallel::Graph grid(side * side);
  for (int k = side; k < side * side; ++k) grid[k] = {k - side, k % side == 0 ? k : k - 1};
  for (int k = side; k < side * side; ++k) {
    for (const int other : std::vector(grid[k])) grid[other].push_back(k);
  }
  const Elimination alone({side * side, 8}, grid), packed({side * side, 1}, grid);
  EXPECT_EQ(alone.rows(), side * side);
  EXPECT_LT(packed.column.size() * packed.block_size * packed.block_size, 5 * alone.column.size());
}

TEST(Elimination, IncompleteFactorsGrowAsTheMeshDoes) {
  const auto blocks_a_row = [](int side, int fill) {
    parallel::Graph cube(side * side * side);
    for (int k = 0; k < side * side * side; ++k) {
      for (const int step : {1, side, side * side}) {
        if (k / step % side > 0) cube[k].push_back(k - step);
      }
    }
    const Elimination pattern({side * side * side, 8}, cube, fill);
    return double(pattern.column.size()) / pattern.rows();
  };
  EXPECT_NEAR(blocks_a_row(16, 0), 7 - 6.0 / 16, 1e-12);
  EXPECT_LT(blocks_a_row(16, 2), 1.25 * blocks_a_row(8, 2));
  EXPECT_GT(blocks_a_row(16, complete), 2 * blocks_a_row(8, complete));
}

SolveReport solve(const test::Linearized& at, Method method, int iterations, const VectorXd& b,
                  const kernels::Vector& x) {
  double scale = 1e300;
  return KktSolver(at.linearization, method, iterations).solve(to_device(b), x, {1e-10}, scale);
}

void iterate(const test::Linearized& at, Method method, int iterations, const VectorXd& b,
             const kernels::Vector& x) {
  double scale = 1e300;
  TriangularSolver solver(at.linearization, method, iterations);
  ASSERT_TRUE(solver.factor(false));
  solver.iterate(to_device(b), x, 1e-10, scale);
}

constexpr Method triangular = {false, false, Factorization::ifpack2};

TEST(KktSolver, KrylovAndDirectStepsAgree) {
  for (int p = 0; p <= 2; ++p) {
    test::RoughFlow flow(p, 2, 12);
    const test::Linearized at(flow.model, flow.mesh, 1e-3);
    const VectorXd b = test::random_matrix(at.n + at.m, 1, flow.random);
    const kernels::Vector krylov("krylov", b.size()), direct("direct", b.size());
    const SolveReport report = solve(at, {}, 400, b, krylov);
    ASSERT_TRUE(report.solved);
    EXPECT_FALSE(report.fell_back);
    EXPECT_GT(report.krylov_iterations, 0);
    ASSERT_TRUE(solve(at, {true}, 1, b, direct).solved);
    EXPECT_TRUE(to_host(krylov).isApprox(to_host(direct), 1e-6)) << "p = " << p;
    EXPECT_FALSE(solve(at, triangular, 400, b, krylov).fell_back);
    EXPECT_TRUE(to_host(krylov).isApprox(to_host(direct), 1e-6)) << "p = " << p;
    for (const int fill : {0, 2}) {
      EXPECT_FALSE(
          solve(at, {false, false, Factorization::kokkos, 0, fill}, 800, b, krylov).fell_back);
      EXPECT_TRUE(to_host(krylov).isApprox(to_host(direct), 1e-6))
          << "p = " << p << ", fill " << fill;
    }
    EXPECT_TRUE(at.apply(&dg::Linearization::kkt, to_host(direct), at.n + at.m).isApprox(b, 1e-7));
  }
}

TEST(KktSolver, TakesAStepInPseudoTimeByEveryMethod) {
  test::RoughFlow flow(1, 2, 16);
  const kernels::Vector inertia = to_device(VectorXd::LinSpaced(flow.mesh.size(), 1, 3));
  const test::Linearized steady(flow.model, flow.mesh, 1e-3),
      stored(flow.model, flow.mesh, 1e-3, false, inertia),
      free(flow.model, flow.mesh, 1e-3, true, inertia);
  // The modes above the first are orthogonal to a constant, whose mass is the same in each element.
  VectorXd constant = VectorXd::Zero(stored.n);
  constant.head(stored.m).setOnes();
  const VectorXd added = stored.apply(&dg::Linearization::jacobian, constant, stored.m) -
                         steady.apply(&dg::Linearization::jacobian, constant, stored.m);
  const int rows = stored.m / flow.mesh.size();
  EXPECT_GT(added[0], 0.1);
  EXPECT_NEAR(added[stored.m - rows] / added[0], 3, 1e-10);
  EXPECT_NEAR(added[rows - 1], 0, 1e-10);

  const VectorXd b = test::random_matrix(stored.n + stored.m, 1, flow.random);
  const kernels::Vector krylov("krylov", b.size()), direct("direct", b.size());
  ASSERT_TRUE(solve(stored, {true}, 1, b, direct).solved);
  EXPECT_FALSE(solve(stored, {}, 400, b, krylov).fell_back);
  EXPECT_TRUE(to_host(krylov).isApprox(to_host(direct), 1e-6));
  ASSERT_TRUE(solve(free, {false, true}, 400, b, krylov).solved);
  EXPECT_TRUE(to_host(krylov).isApprox(to_host(direct), 1e-6));
}

TEST(TwoLevel, SolvesWithATransposeThatIsItsOwn) {
  for (const int fill : {0, 1}) {
    test::RoughFlow flow(2, 2, 18 + fill);
    const test::Linearized at(flow.model, flow.mesh, 1e-3);
    TwoLevel inverse(at.linearization, {false, false, Factorization::kokkos, 0, fill});
    inverse.begin();
    at.linearization.visit_blocks(
        [&](int first, const kernels::Elements& elements, const kernels::Blocks& blocks) {
          inverse.add(first, elements, blocks);
        });
    ASSERT_TRUE(inverse.factor());
    const VectorXd a = test::random_matrix(at.m, 1, flow.random),
                   b = test::random_matrix(at.m, 1, flow.random);
    const kernels::Vector x("x", at.m), y("y", at.m);
    inverse.solve(to_device(a), x);
    inverse.solve_transposed(to_device(b), y);
    EXPECT_NEAR(b.dot(to_host(x)) / a.dot(to_host(y)), 1, 1e-9);
  }
}

TEST(Shift, HasItsTransposeAndMovesOnlyTheSolution) {
  test::RoughFlow flow(2, 2, 20);
  const test::Linearized at(flow.model, flow.mesh, 1e-3);
  MeshBlock block(at.linearization, {});
  block.begin(true);
  const VectorXd a = test::random_matrix(at.n, 1, flow.random),
                 b = test::random_matrix(at.n, 1, flow.random);
  const kernels::Vector x = to_device(a), y = to_device(b);
  at.linearization.shift(block.slopes(), x);
  at.linearization.shift_transposed(block.slopes(), y);
  EXPECT_EQ(to_host(x).tail(at.n - at.m), a.tail(at.n - at.m));
  EXPECT_GT((to_host(x) - a).norm(), 0.01);
  EXPECT_NEAR(b.dot(to_host(x)) / a.dot(to_host(y)), 1, 1e-10);
}

TEST(LaggedSolver, CorrectsTheInverseOfAnEarlierSystem) {
  test::RoughFlow flow(1, 2, 17);
  const test::Linearized earlier(flow.model, flow.mesh, 1e-3);
  for (mesh::Cell& cell : flow.mesh.cells)
    cell.field += 1e-3 * test::random_matrix(3, 4, flow.random);
  const test::Linearized now(flow.model, flow.mesh, 2e-3);
  const auto inverse = [&](const kernels::Vector& in, const kernels::Vector& out) {
    solve(earlier, {true}, 1, to_host(in), out);
  };
  const VectorXd b = test::random_matrix(now.n + now.m, 1, flow.random);
  const kernels::Vector x("x", b.size());
  const auto miss = [&] {
    return (now.apply(&dg::Linearization::kkt, to_host(x), now.n + now.m) - b).norm();
  };
  inverse(to_device(b), x);
  const double before = miss();
  ASSERT_TRUE(LaggedSolver(now.linearization, inverse).solve(to_device(b), x));
  EXPECT_LT(miss(), 0.05 * before);
  const auto useless = [](const kernels::Vector& in, const kernels::Vector& out) {
    Kokkos::deep_copy(out, in);
  };
  EXPECT_FALSE(LaggedSolver(now.linearization, useless).solve(to_device(b), x));
}

TEST(KktSolver, FallsBackToTheDirectSolverAndSaysSo) {
  test::RoughFlow flow(1, 1, 13);
  const test::Linearized at(flow.model, flow.mesh, 1e-9);
  // One GMRES step cannot halve the residual of a random force on the nodes.
  VectorXd b = VectorXd::Zero(at.n + at.m);
  b.segment(at.m, at.n - at.m) = test::random_matrix(at.n - at.m, 1, flow.random);
  const kernels::Vector x("x", b.size());
  const SolveReport report = solve(at, triangular, 1, b, x);
  EXPECT_EQ(report.krylov_iterations, 1);
  EXPECT_TRUE(report.solved && report.fell_back);
  EXPECT_TRUE(at.apply(&dg::Linearization::kkt, to_host(x), at.n + at.m).isApprox(b, 1e-7));
}

TEST(KktSolver, GivesOneStepHoweverItHoldsAndFactorsTheBlocks) {
  test::RoughFlow flow(2, 2, 14);
  const test::Linearized stored(flow.model, flow.mesh, 1e-3),
      free(flow.model, flow.mesh, 1e-3, true);
  const VectorXd b = test::random_matrix(stored.n + stored.m, 1, flow.random);
  const kernels::Vector first("first", b.size()), other("other", b.size());
  iterate(stored, {}, 5, b, first);
  iterate(free, {false, true}, 5, b, other);
  EXPECT_TRUE(to_host(other).isApprox(to_host(first), 1e-9));
  iterate(stored, triangular, 5, b, other);
  EXPECT_TRUE(to_host(other).isApprox(to_host(first), 1e-9));
}

/// What Kokkos Tools report between the first and the last Krylov iteration of a solve.
struct Events {
  int allocations = 0, copies = 0, kernels = 0, unlabelled = 0;

  static Events& so_far() {
    static Events events;
    return events;
  }
};

TEST(KktSolver, NeitherAllocatesNorCopiesInAKrylovIteration) {
  namespace tools = Kokkos::Tools::Experimental;
  using Space = Kokkos::Tools::SpaceHandle;
  static std::vector<Events> at_iteration;
  test::RoughFlow flow(2, 2, 15);
  for (const bool matrix_free : {false, true}) {
    const test::Linearized at(flow.model, flow.mesh, 1e-6, matrix_free);
    at_iteration.clear();
    Events::so_far() = {};
    const tools::EventSet before = tools::get_callbacks();
    tools::set_allocate_data_callback(
        [](Space, const char*, const void*, uint64_t) { ++Events::so_far().allocations; });
    tools::set_begin_deep_copy_callback([](Space, const char*, const void*, Space, const char*,
                                           const void*, uint64_t) { ++Events::so_far().copies; });
    tools::set_begin_parallel_for_callback([](const char* name, uint32_t, uint64_t*) {
      ++Events::so_far().kernels;
      if (std::string(name).find("::") == std::string::npos) ++Events::so_far().unlabelled;
    });
    tools::set_push_region_callback([](const char* name) {
      if (std::string(name) == "rankine::krylov operator") at_iteration.push_back(Events::so_far());
    });
    const VectorXd b = test::random_matrix(at.n + at.m, 1, flow.random);
    iterate(at, {false, matrix_free}, 20, b, kernels::Vector("x", b.size()));
    tools::set_callbacks(before);

    ASSERT_GE(at_iteration.size(), 20U);
    const Events &first = at_iteration[0], &last = at_iteration[19];
    EXPECT_GT(first.allocations, 0);  // The callbacks work.
    EXPECT_GT(first.copies, 0);
    EXPECT_GT(last.kernels, first.kernels + 100);
    EXPECT_EQ(last.allocations, first.allocations);
    EXPECT_EQ(last.copies, first.copies);
    EXPECT_EQ(last.unlabelled, first.unlabelled);
  }
}

}  // namespace
}  // namespace rankine::linear
