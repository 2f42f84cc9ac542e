#include "mesh/surface.hpp"

#include <Eigen/Dense>
#include <algorithm>
#include <cmath>

#include "basis/lagrange.hpp"
#include "basis/memo.hpp"
#include "basis/square.hpp"

namespace rankine::mesh {
namespace {

const Matrix& to_powers(int degree) {
  return basis::memo(2, degree, [=]() -> Matrix {
    const basis::Lagrange& basis = basis::lagrange(2, degree);
    const auto a = basis.nodes().col(0).array(), b = basis.nodes().col(1).array();
    Matrix vandermonde(basis.size(), basis.size());
    for (int k = 0; k < basis.size(); ++k)
      vandermonde.col(k) = a.pow(basis.indices()[k][1]) * b.pow(basis.indices()[k][2]);
    return inverse_of(vandermonde);
  });
}

}  // namespace

int triangle_degree(Eigen::Index nodes) {
  int degree = 1;
  while ((degree + 1) * (degree + 2) / 2 < nodes) ++degree;
  return degree;
}

Surface::Surface(std::vector<Matrix> pieces, std::vector<Matrix> details)
    : pieces_(std::move(pieces)), details_(std::move(details)) {
  const std::vector<Matrix>& shape = details_.empty() ? pieces_ : details_;
  Vector3 normal = Vector3::Zero();
  for (const Matrix& nodes : shape) {
    const int degree = triangle_degree(nodes.rows());
    const Vector3 centre = nodes.colwise().mean();
    const Matrix offsets = nodes.rowwise() - centre;
    polynomials_.push_back(
        {degree, to_powers(degree) * offsets, centre, 1.1 * offsets.rowwise().norm().maxCoeff()});
    normal += Vector3(nodes.row(degree) - nodes.row(0))
                  .cross(Vector3(nodes.bottomRows(1) - nodes.row(0)));
  }
  plane_ = {shape[0].row(0), normal.normalized()};
  // CAD systems cut planes with curves that are only about this near to them.
  for (size_t k = 0; k < shape.size(); ++k) {
    const Eigen::VectorXd heights =
        (shape[k].rowwise() - plane_.position) * plane_.normal.transpose();
    flat_ =
        flat_ && normal.norm() > 0 && heights.cwiseAbs().maxCoeff() < 1e-6 * polynomials_[k].radius;
  }
}

Eigen::Matrix3d Surface::Piece::at(double a, double b) const {
  Eigen::Matrix3d result = Eigen::Matrix3d::Zero();
  // Horner's rule in b, over Horner's rule in a.
  Eigen::Index k = powers.rows();
  for (int j = degree; j >= 0; --j) {
    Vector3 value = Vector3::Zero(), slope = value;
    for (int i = degree - j; i >= 0; --i) {
      slope = slope * a + value;
      value = value * a + Vector3(&powers(--k, 0));
    }
    result.row(2) = result.row(2) * b + result.row(0);
    result.row(1) = result.row(1) * b + slope;
    result.row(0) = result.row(0) * b + value;
  }
  result.row(0) += centre;
  return result;
}

Surface::Place Surface::Piece::meet(const Vector3& point, const Vector3& direction) const {
  double a = 1.0 / 3, b = a, change = 1;
  Place place;
  for (int iteration = 0; iteration < 40 && change > 1e-13; ++iteration) {
    Eigen::Matrix3d frame = at(a, b);
    place.position = frame.row(0);
    place.normal = Vector3(frame.row(1)).cross(Vector3(frame.row(2))).normalized();
    frame.row(0) = direction.isZero(0) ? place.normal : direction;
    const Vector3 step = (point - place.position) * frame.inverse();
    change = step.tail(2).norm();
    a += step[1] / std::max(1.0, 2 * change);
    b += step[2] / std::max(1.0, 2 * change);
    if (!(std::min({a, b, 1 - a - b}) > -1.5)) break;
  }
  place.outside = change < 1e-6 ? std::max({0.0, -a, -b, a + b - 1}) : 2;
  return place;
}

Surface::Place Surface::along(const Vector3& point, const Vector3& direction) const {
  if (flat_) {
    const Vector3 line = direction.isZero(0) ? plane_.normal : direction;
    return {point + (plane_.position - point).dot(plane_.normal) / line.dot(plane_.normal) * line,
            plane_.normal};
  }
  std::vector<std::pair<double, const Piece*>> near;
  near.reserve(polynomials_.size());
  for (const Piece& piece : polynomials_)
    near.emplace_back((piece.centre - point).norm() - piece.radius, &piece);
  std::sort(near.begin(), near.end());
  Place best{point, plane_.normal, HUGE_VAL};
  double least = HUGE_VAL;
  for (const auto& [gap, piece] : near) {
    if (gap > least) break;
    const Place place = piece->meet(point, direction);
    const double miss = (place.position - point).norm() + 2 * place.outside * piece->radius;
    if (miss < least) std::tie(least, best) = std::pair(miss, place);
  }
  return best;
}

}  // namespace rankine::mesh
