#include "basis/lagrange.hpp"

#include <Eigen/Dense>
#include <algorithm>
#include <cmath>

#include "basis/memo.hpp"
#include "basis/quadrature.hpp"
#include "basis/square.hpp"

namespace rankine::basis {
namespace {

std::vector<LatticeIndex> lattice(int dimension, int degree) {
  const auto limit = [&](int axis, int used) { return axis < dimension ? degree - used : 0; };
  std::vector<LatticeIndex> indices;
  for (int k = 0; k <= limit(2, 0); ++k) {
    for (int j = 0; j <= limit(1, k); ++j) {
      for (int i = 0; i <= limit(0, j + k); ++i) indices.push_back({degree - i - j - k, i, j, k});
    }
  }
  return indices;
}

}  // namespace

Lagrange::Lagrange(int dimension, int degree)
    : dimension_(dimension), degree_(degree), indices_(lattice(dimension, degree)) {
  nodes_.resize(size(), dimension);
  for (int n = 0; n < size(); ++n) {
    for (int r = 0; r < dimension; ++r) {
      nodes_(n, r) = degree == 0 ? 1.0 / (dimension + 1) : double(indices_[n][r + 1]) / degree;
    }
  }
  for (int v = 0; v <= dimension; ++v) {
    LatticeIndex corner{};
    corner[v] = degree;
    vertex_nodes_.push_back(find(corner));
  }
  for (int face = 0; dimension > 0 && face <= dimension; ++face) {
    const std::vector<int> vertices = face_vertices(dimension, face);
    face_nodes_.emplace_back();
    for (const LatticeIndex& on_face : lattice(dimension - 1, degree)) {
      LatticeIndex index{};
      for (int v = 0; v < dimension; ++v) index[vertices[v]] = on_face[v];
      face_nodes_.back().push_back(find(index));
    }
  }
}

int Lagrange::find(const LatticeIndex& index) const {
  return static_cast<int>(std::find(indices_.begin(), indices_.end(), index) - indices_.begin());
}

std::vector<int> Lagrange::reordered(const std::array<int, 4>& from) const {
  std::vector<int> nodes;
  for (const LatticeIndex& index : indices_) {
    LatticeIndex before{};
    for (int v = 0; v < 4; ++v) before[from[v]] = index[v];
    nodes.push_back(find(before));
  }
  return nodes;
}

// A basis function is the product over vertices v of Π_{k < index[v]} (degree λ_v − k) / (k + 1).
Matrix Lagrange::evaluate(const Matrix& points, int axis) const {
  const Matrix weights = barycentric(points);
  Matrix result(points.rows(), size()), factor(dimension_ + 1, degree_ + 1), slope = factor;
  for (int q = 0; q < points.rows(); ++q) {
    for (int v = 0; v <= dimension_; ++v) {
      const double rate = v == 0 ? -degree_ : (v == axis + 1 ? degree_ : 0);
      factor(v, 0) = 1;
      slope(v, 0) = 0;
      for (int k = 0; k < degree_; ++k) {
        const double term = degree_ * weights(q, v) - k;
        factor(v, k + 1) = factor(v, k) * term / (k + 1);
        slope(v, k + 1) = (slope(v, k) * term + factor(v, k) * rate) / (k + 1);
      }
    }
    for (int n = 0; n < size(); ++n) {
      double value = 1, derivative = 0;
      for (int v = 0; v <= dimension_; ++v) {
        derivative = derivative * factor(v, indices_[n][v]) + value * slope(v, indices_[n][v]);
        value *= factor(v, indices_[n][v]);
      }
      result(q, n) = axis < 0 ? value : derivative;
    }
  }
  return result;
}

const Lagrange& lagrange(int dimension, int degree) {
  return memo(dimension, degree, [=] { return Lagrange(dimension, degree); });
}

const Matrix& orthonormal_modes(int dimension, int degree) {
  return memo(dimension, degree, [=] {
    const Lagrange& basis = lagrange(dimension, degree);
    std::vector<LatticeIndex> powers = basis.indices();
    std::stable_sort(powers.begin(), powers.end(), [](auto& a, auto& b) { return a[0] > b[0]; });
    Matrix modes = Matrix::Ones(basis.size(), basis.size());
    for (int k = 0; k < basis.size(); ++k) {
      for (int r = 0; r < dimension; ++r) {
        modes.col(k).array() *=
            (basis.nodes().col(r).array() - 1.0 / (dimension + 1)).pow(powers[k][r + 1]);
      }
    }
    const Quadrature& rule = quadrature(dimension, 2 * degree);
    const Matrix values = basis.values(rule.points);
    const Matrix mass = values.transpose() * rule.weights.asDiagonal() * values;
    for (int k = 0; k < basis.size(); ++k) {
      // Gram-Schmidt, twice, because monomials are nearly dependent.
      for (int pass = 0; pass < 2; ++pass) {
        const Eigen::VectorXd overlap = modes.leftCols(k).transpose() * (mass * modes.col(k));
        modes.col(k) -= modes.leftCols(k) * overlap;
      }
      modes.col(k) /= std::sqrt(modes.col(k).dot(mass * modes.col(k)));
    }
    return modes;
  });
}

const Matrix& bernstein_bounds(int dimension, int degree) {
  return memo(dimension, degree, [=]() -> Matrix {
    const Lagrange& basis = lagrange(dimension, degree);
    const int n = basis.size();
    if (degree <= 1) return Matrix::Identity(n, n);
    const Matrix weights = barycentric(basis.nodes());
    Matrix bernstein = Matrix::Constant(n, n, std::tgamma(degree + 1));
    for (int k = 0; k < n; ++k) {
      for (int v = 0; v <= dimension; ++v) {
        const int power = basis.indices()[k][v];
        bernstein.col(k).array() *= weights.col(v).array().pow(power) / std::tgamma(power + 1);
      }
    }
    const Matrix inverse = inverse_of(bernstein);
    Matrix bounds(n << dimension, n);
    int row = 0;
    for (const auto& child : children(dimension)) {
      bounds.middleRows(row, n) =
          inverse * basis.values(weights * child_vertices(dimension, child));
      row += n;
    }
    return bounds;
  });
}

}  // namespace rankine::basis
