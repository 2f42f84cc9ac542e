#include "basis/quadrature.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>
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

/// The points with the barycentric coordinates a, b and 1 − a − b, in any order, and their total
/// weight. These solve the moment equations, with the orbits that Dunavant (1985) chose.
struct Orbit {
  int degree;
  double weight, a, b;
};
const std::vector<Orbit> orbits = {
    {2, 1, 0.16666666666666666, 0.16666666666666666},
    {4, 0.67014476903403442, 0.44594849091596489, 0.44594849091596489},
    {4, 0.32985523096596558, 0.091576213509770743, 0.091576213509770743},
    {6, 0.35035882717913808, 0.24928674517091043, 0.24928674517091043},
    {6, 0.15253471911062044, 0.063089014491502227, 0.063089014491502227},
    {6, 0.49710645371024148, 0.053145049844816952, 0.31035245103378439},
    {8, 0.14431560767778717, 0.33333333333333331, 0.33333333333333331},
    {8, 0.28527490280185386, 0.45929258829272318, 0.45929258829272318},
    {8, 0.30965211160415473, 0.17056930775176021, 0.17056930775176021},
    {8, 0.097375492869594238, 0.050547228317030977, 0.050547228317030977},
    {8, 0.16338188504660997, 0.0083947774099576069, 0.26311282963463811},
    {10, 0.090817990382753691, 0.33333333333333331, 0.33333333333333331},
    {10, 0.11017787326940005, 0.48557763338365739, 0.48557763338365739},
    {10, 0.13596317830658378, 0.10948157548503702, 0.10948157548503702},
    {10, 0.43654750107252083, 0.14170721941487988, 0.30793983876412095},
    {10, 0.16996345518634476, 0.025003534762686352, 0.24667256063990264},
    {10, 0.056530001782396894, 0.0095408154002994579, 0.066803251012200235},
    {12, 0.077193199321365619, 0.48821738977380486, 0.48821738977380486},
    {12, 0.13107763361411773, 0.43972439229446048, 0.43972439229446048},
    {12, 0.18857467265365485, 0.27121038501211608, 0.27121038501211608},
    {12, 0.10438833879212359, 0.12757614554158411, 0.12757614554158411},
    {12, 0.018498783154677585, 0.021317350453210766, 0.021317350453210766},
    {12, 0.24222934659828821, 0.11534349453469839, 0.27571326968551141},
    {12, 0.13414063921382, 0.022838332222256921, 0.28132558098994059},
    {12, 0.10389738665195243, 0.025734050548329952, 0.11625191590759804},
};

}  // namespace

const Quadrature& symmetric_triangle_rule(int degree) {
  return memo(2, degree, [=]() -> Quadrature {
    std::vector<double> points, weights;
    for (const Orbit& orbit : orbits) {
      if (orbit.degree != std::clamp(degree + degree % 2, 2, 12)) continue;
      const double c = 1 - orbit.a - orbit.b;
      std::array<double, 3> at = {orbit.a, orbit.b, std::abs(c - orbit.a) < 1e-9 ? orbit.a : c};
      std::sort(at.begin(), at.end());
      do {
        points.insert(points.end(), {at[0], at[1]});
      } while (std::next_permutation(at.begin(), at.end()));
      const size_t count = points.size() / 2 - weights.size();
      weights.insert(weights.end(), count, orbit.weight / static_cast<double>(count));
    }
    const auto size = static_cast<Eigen::Index>(weights.size());
    return {Eigen::Map<Matrix>(points.data(), size, 2),
            Eigen::Map<Eigen::VectorXd>(weights.data(), size)};
  });
}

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
