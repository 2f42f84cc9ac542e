#include <gtest/gtest.h>

#include "basis/lagrange.hpp"
#include "basis/quadrature.hpp"
#include "support/fixtures.hpp"

namespace rankine::basis {
namespace {

TEST(Quadrature, IntegratesEveryMonomialOfItsDegree) {
  for (int d = 1; d <= 3; ++d) {
    for (int degree = 0; degree <= 12; ++degree) {
      const Quadrature& rule = quadrature(d, degree);
      for (const LatticeIndex& powers : lagrange(d, degree).indices()) {
        // Dirichlet's integral: the mean of Π x^a is d! Π a! / (d + Σ a)!.
        Eigen::ArrayXd values = rule.weights;
        double exact = std::tgamma(d + 1) / std::tgamma(d + degree - powers[0] + 1);
        for (int c = 0; c < d; ++c) {
          values *= rule.points.col(c).array().pow(powers[c + 1]);
          exact *= std::tgamma(powers[c + 1] + 1);
        }
        ASSERT_NEAR(values.sum() / exact, 1, 1e-12) << d << "D, degree " << degree;
      }
    }
  }
}

TEST(Quadrature, OnFacesIsExactAndTheSameFromEverySide) {
  for (int degree = 0; degree <= 12; ++degree) {
    const Quadrature &rule = symmetric_triangle_rule(degree), &plain = quadrature(2, degree);
    const Lagrange& exact = lagrange(2, degree);
    EXPECT_LT((rule.weights.transpose() * exact.values(rule.points) -
               plain.weights.transpose() * exact.values(plain.points))
                  .norm(),
              1e-12);
    const auto mean = [&](int a, int b) {
      const Matrix weights = barycentric(rule.points);
      return rule.weights.dot((30 * weights.col(a) + 7 * weights.col(b)).array().sin().matrix());
    };
    EXPECT_NEAR(mean(0, 1), mean(1, 2), 1e-13);
    EXPECT_NEAR(mean(0, 1), mean(1, 0), 1e-13);
  }
}

TEST(Lagrange, ReproducesAPolynomialAndItsGradient) {
  for (int d = 1; d <= 3; ++d) {
    for (int p = 1; p <= 6; ++p) {
      const Lagrange& basis = lagrange(d, p);
      const Eigen::VectorXd slope = Eigen::Vector3d(0.7, -0.4, 0.2).head(d);
      const Matrix& points = quadrature(d, 5).points;
      const Eigen::VectorXd nodal = (1 + (basis.nodes() * slope).array()).pow(p);
      const Eigen::ArrayXd base = 1 + (points * slope).array();
      EXPECT_LT((basis.values(points) * nodal - base.pow(p).matrix()).norm(), 1e-11);
      for (int r = 0; r < d; ++r) {
        const Eigen::VectorXd exact = p * slope[r] * base.pow(p - 1);
        EXPECT_LT((basis.derivatives(points, r) * nodal - exact).norm(), 1e-10);
      }
    }
  }
}

TEST(Lagrange, ModesAreOrthonormal) {
  for (int p = 0; p <= 7; ++p) {
    const Quadrature& rule = quadrature(2, 2 * p);
    const Matrix values = lagrange(2, p).values(rule.points) * orthonormal_modes(2, p);
    EXPECT_TRUE((values.transpose() * rule.weights.asDiagonal() * values).isIdentity(1e-9)) << p;
  }
}

TEST(Lagrange, BernsteinBoundsEncloseRandomPolynomials) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 200; ++trial) {
    const int d = 1 + trial % 3, p = 1 + trial % 5;
    const Matrix nodal = test::random_matrix(lagrange(d, p).size(), 1, random);
    const Matrix values = lagrange(d, p).values(lagrange(d, 11).nodes()) * nodal;
    const Matrix bounds = bernstein_bounds(d, p) * nodal;
    ASSERT_LE(bounds.minCoeff(), values.minCoeff() + 1e-11);
    ASSERT_GE(bounds.maxCoeff(), values.maxCoeff() - 1e-11);
  }
}

}  // namespace
}  // namespace rankine::basis
