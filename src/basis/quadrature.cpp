#include "basis/quadrature.hpp"

#include <Eigen/Eigenvalues>
#include <cmath>

#include "basis/memo.hpp"

namespace rankine::basis {
namespace {

/// The n-point Gauss rule on (0, 1) for the weight (1 − t)^alpha, by Golub and Welsch's method.
Quadrature gauss_jacobi(int n, int alpha) {
  Eigen::VectorXd diagonal(n), beside(n - 1);
  for (int k = 0; k < n; ++k) {
    const double s = 2 * k + alpha;
    diagonal[k] = alpha == 0 ? 0 : -alpha * alpha / (s * (s + 2));
    if (k > 0) beside[k - 1] = 2 * k * (k + alpha) / (s * std::sqrt(s * s - 1));
  }
  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver;
  solver.computeFromTridiagonal(diagonal, beside);
  return {(solver.eigenvalues().array() + 1) / 2,
          solver.eigenvectors().row(0).transpose().array().square()};
}

}  // namespace

const Quadrature& quadrature(int dimension, int degree) {
  return memo(dimension, degree, [=]() -> Quadrature {
    if (dimension == 0) return {Matrix(1, 0), Eigen::VectorXd::Ones(1)};
    // Each slice at height t is a simplex of one dimension less, shrunk by 1 − t.
    const Quadrature& slice = quadrature(dimension - 1, degree);
    const Quadrature height = gauss_jacobi(degree / 2 + 1, dimension - 1);
    const Eigen::Index n = slice.weights.size(), total = n * height.weights.size();
    Quadrature rule{Matrix(total, dimension), Eigen::VectorXd(total)};
    for (Eigen::Index k = 0; k < height.weights.size(); ++k) {
      const double t = height.points(k, 0);
      rule.points.block(k * n, 0, n, dimension - 1) = (1 - t) * slice.points;
      rule.points.block(k * n, dimension - 1, n, 1).setConstant(t);
      rule.weights.segment(k * n, n) = height.weights[k] * slice.weights;
    }
    return rule;
  });
}

Matrix gauss_table(int points) {
  const Quadrature& rule = quadrature(1, 2 * points - 1);
  return (Matrix(points, 2) << rule.points, rule.weights).finished();
}

}  // namespace rankine::basis
