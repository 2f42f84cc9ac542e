#include "linear/cholesky.hpp"

#include <gtest/gtest.h>

#include <Eigen/Cholesky>
#include <algorithm>
#include <numeric>

#include "linear/augmented_solver.hpp"
#include "sparse/front_factor.hpp"
#include "support/linearized.hpp"

namespace rankine::linear {
namespace {

using Eigen::VectorXd;
using test::to_device;
using test::to_host;

/// Terms that are stored whole, in the columns of their leaves.
struct StoredTerms {
  kernels::Array<double***> values;

  KOKKOS_INLINE_FUNCTION void operator()(const kernels::WorkGroup& group, int term, int size,
                                         kernels::Rows<double> rows) const {
    group.each(size, size, [&](int i, int j) { rows[i][j] = values(term, i, j); });
  }
};

/// Terms on a random graph, which may be in several pieces. Each edge is some unknowns.
struct RandomSum {
  RandomSum(int count, int most_shared, std::mt19937& random) {
    parallel::Graph had(count);
    terms.neighbours.resize(count);
    for (int k = 0; k < 3 * count; ++k) {
      const int a = k % count, b = k < count ? a : static_cast<int>(random() % count);
      for (int n = static_cast<int>(random() % most_shared); n >= 0; --n, ++terms.unknowns) {
        had[a].push_back(terms.unknowns);
        if (b != a) had[b].push_back(terms.unknowns);
      }
      if (b == a) continue;
      terms.neighbours[a].push_back(b);
      terms.neighbours[b].push_back(a);
    }
    dense.setZero(terms.unknowns, terms.unknowns);
    for (std::vector<int>& own : had) {
      std::shuffle(own.begin(), own.end(), random);
      const auto size = static_cast<Eigen::Index>(own.size());
      const Matrix root = test::random_matrix(size + 2, size, random);
      dense(own, own) += parts.emplace_back(root.transpose() * root);
      terms.unknown.insert(terms.unknown.end(), own.begin(), own.end());
      terms.unknown.push_back(-1);
      terms.begin.push_back(static_cast<int>(terms.unknown.size()));
    }
    terms.own.resize(terms.unknowns);
    std::iota(terms.own.begin(), terms.own.end(), 0);
  }

  /// Empty if the factorization fails. `b` takes this place among so many other right sides.
  VectorXd solve(Grain grain, const VectorXd& b, int others = 0, int place = 0) const {
    FrontTree tree(terms, {});
    size_t size = 0;
    for (const Matrix& part : parts) size = std::max<size_t>(size, part.rows() + 8);
    std::vector<double> values(parts.size() * size * size);
    for (size_t t = 0; t < parts.size(); ++t) {
      const int* place = &tree.place[terms.begin[t]];
      for (int i = 0; i < parts[t].rows(); ++i) {
        for (int j = 0; j < parts[t].rows(); ++j)
          values[(t * size + place[i]) * size + place[j]] = parts[t](i, j);
      }
    }
    const StoredTerms stored{
        kernels::upload<double***>("terms", values.data(), parts.size(), size, size)};
    const Cholesky cholesky(tree, {}, grain);
    Kokkos::deep_copy(cholesky.fronts.updates, std::nan(""));
    Kokkos::deep_copy(cholesky.fronts.panels, std::nan(""));
    if (!kernels::factor(cholesky.fronts, cholesky.schedule, stored, 0, cholesky.singular))
      return {};
    std::vector<kernels::Vector> sides(others + 1);
    for (int k = 0; k <= others; ++k) sides[k] = to_device(VectorXd(b.array() + (k - place)));
    kernels::solve(cholesky.fronts, cholesky.schedule, sides, sides);
    return to_host(sides[place]);
  }

  Terms terms;
  std::vector<Matrix> parts;
  Matrix dense;
};

TEST(Cholesky, MatchesADenseSolveHoweverTheWorkIsShared) {
  std::mt19937 random(21);
  for (const auto& [count, most_shared] :
       {std::pair(1, 5), std::pair(2, 60), std::pair(13, 25), std::pair(710, 1)}) {
    const RandomSum sum(count, most_shared, random);
    const VectorXd b = test::random_matrix(sum.terms.unknowns, 1, random);
    const VectorXd x = sum.solve(Grain::for_threads(1), b);
    ASSERT_EQ(x.size(), b.size()) << count;
    EXPECT_TRUE((sum.dense * x).isApprox(b, 1e-11)) << count;
    EXPECT_EQ(sum.solve(Grain::for_threads(3), b), x) << count;
    EXPECT_TRUE(sum.solve({64, 16, 24, 60, 40}, b).isApprox(x, 1e-11)) << count;
  }
}

TEST(Cholesky, SolvesEachOfManyRightSidesAsIfAlone) {
  std::mt19937 random(23);
  const RandomSum sum(13, 60, random);
  const VectorXd b = test::random_matrix(sum.terms.unknowns, 1, random);
  for (const Grain grain : {Grain::for_threads(1), Grain::for_threads(3), {64, 16, 24, 60, 40}}) {
    for (const int place : {0, 7, 17})
      EXPECT_EQ(sum.solve(grain, b, 18, place), sum.solve(grain, b)) << place;
  }
}

TEST(Cholesky, RefusesAnIndefiniteSum) {
  std::mt19937 random(22);
  RandomSum sum(9, 20, random);
  sum.parts[4](3, 3) -= 1e4;
  for (const Grain grain : {Grain::for_threads(1), Grain::for_gpu()})
    EXPECT_EQ(sum.solve(grain, VectorXd::Ones(sum.terms.unknowns)).size(), 0);
}

TEST(FrontPlan, CountsTheWorkOfADenseMatrix) {
  constexpr int size = 1024;
  Terms terms{size, {0, size}, std::vector<int>(size), {{}}, {}};
  std::iota(terms.unknown.begin(), terms.unknown.end(), 0);
  FrontTree tree(terms, {});
  const FrontPlan alone(tree, Grain::for_threads(1)), spread(tree, Grain::for_gpu());
  // A sixth of the cube for the factor, and as much for its inverse.
  const Effort one = count_factorization(tree, alone, 0),
               many = count_factorization(tree, spread, 0);
  EXPECT_NEAR(one.total / std::pow(size, 3), 1.0 / 3, 0.03);
  EXPECT_EQ(one.critical, one.total);
  EXPECT_NEAR(many.total / one.total, 1, 1e-12);
  EXPECT_GT(many.total / many.critical, 50);
  EXPECT_NEAR(count_solve(tree, spread).total / (size * size), 1, 0.05);
}

/// The iterations that restore r = 0 to 1e-8 in a subsonic stream, on 2 n² triangles.
int count_iterations(int n) {
  const dg::Model model = test::uniform_stream(test::row({1, 0.6, 0.2, 1}));
  mesh::Mesh mesh = test::unit_square(n, 2);
  test::interpolate(mesh, 2, [&](const Row& x) {
    return model.physics->from_primitive(test::row({x[0] < 0.5 ? 1 : 1.2, 0.6, 0.2 * x[1], 1}));
  });
  const test::Linearized at(model, mesh, 1e-5 / (n * n));
  AugmentedSolver solver(at.linearization, 50);
  EXPECT_TRUE(solver.factor(true));
  std::mt19937 random(n);
  VectorXd b = VectorXd::Zero(at.n + at.m);
  b.tail(at.m) = test::random_matrix(at.m, 1, random);
  const kernels::Vector x("x", b.size());
  double scale = 0;
  const KrylovReport report = solver.iterate(to_device(b), x, 1e-8, scale);
  const VectorXd miss = at.apply(&dg::Linearization::jacobian, to_host(x), at.m) - b.tail(at.m);
  EXPECT_LT(miss.norm(), 2e-8 * b.norm());
  return report.iterations;
}

TEST(AugmentedSolver, NeedsFewIterationsOnAnyMesh) {
  for (const int n : {2, 6, 16}) EXPECT_LE(count_iterations(n), 8) << n;
}

}  // namespace
}  // namespace rankine::linear
