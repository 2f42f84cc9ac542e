#pragma once

#include "basis/simplex.hpp"

namespace rankine::basis {

struct Quadrature {
  Matrix points;
  Eigen::VectorXd weights;  ///< Positive, and summing to 1: the rule gives a mean.
};

/// A collapsed Gauss-Jacobi rule on the reference simplex, exact up to the given degree.
const Quadrature& quadrature(int dimension, int degree);

/// A rule whose points stay the same however the vertices are numbered, so that the two sides of a
/// face agree on them. It is exact up to the given degree, or to 12 if that is less.
const Quadrature& symmetric_triangle_rule(int degree);

/// The Gauss rule on (0, 1), as (point; position, weight).
Matrix gauss_table(int points);

}  // namespace rankine::basis
