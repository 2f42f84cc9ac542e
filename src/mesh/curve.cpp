#include "mesh/curve.hpp"

#include <algorithm>
#include <utility>

#include "basis/quadrature.hpp"
#include "basis/square.hpp"
#include "geometry/curve.hpp"

namespace rankine::mesh {
namespace {

/// (power, three coordinates), for that many powers.
Matrix power_coefficients(const Matrix& points, Eigen::Index terms) {
  const Eigen::Index n = points.rows();
  const Eigen::ArrayXd t = Eigen::ArrayXd::LinSpaced(n, -1, 1);
  Matrix vandermonde(n, n);
  for (int k = 0; k < n; ++k) vandermonde.col(k) = t.pow(k);
  Matrix powers = divide(vandermonde, points.rowwise() - points.row(0));
  powers.row(0) += points.row(0);
  powers.conservativeResizeLike(Matrix::Zero(terms, 3));
  return powers;
}

bool lies_on_chord(const std::vector<Matrix>& pieces, const Row& first, const Row& chord) {
  return std::all_of(pieces.begin(), pieces.end(), [&](const Matrix& piece) {
    const Matrix offsets = piece.rowwise() - first;
    const Matrix across = offsets - offsets * chord.transpose() * chord / chord.squaredNorm();
    return across.rowwise().norm().maxCoeff() < 1e-9 * chord.norm();
  });
}

}  // namespace

Curve::Curve(std::vector<Matrix> pieces) : pieces_(std::move(pieces)) {
  const Row first = pieces_.front().row(0), last = pieces_.back().bottomRows(1);
  straight_ = lies_on_chord(pieces_, first, last - first);
  if (straight_) pieces_ = {(Matrix(2, first.size()) << first, last).finished()};
  Eigen::Index terms = 0;
  for (const Matrix& piece : pieces_) terms = std::max(terms, piece.rows());
  const basis::Quadrature& rule = basis::quadrature(1, straight_ ? 1 : 19);
  table_ = {double(pieces_.size()), double(terms), double(rule.weights.size())};
  for (int q = 0; q < rule.weights.size(); ++q)
    table_.insert(table_.end(), {rule.points(q, 0), rule.weights[q]});
  for (const Matrix& piece : pieces_) {
    const Matrix powers = power_coefficients(piece, terms);
    table_.insert(table_.end(), powers.data(), powers.data() + powers.size());
  }
  table_.push_back(0);
  for (int piece = 0; piece < static_cast<int>(pieces_.size()); ++piece)
    table_.push_back(table_.back() + kernels::CurveTable(table_.data()).arc_on_piece(piece, 1));
}

Curve::Place Curve::at(double arc) const {
  const kernels::CurveTable::Place place = kernels::CurveTable(table_.data()).at(arc);
  const Eigen::Index d = pieces_[0].cols();
  return {Point::Map(place.position, d), Point::Map(place.tangent, d)};
}

double Curve::project(const Point& given) const {
  double point[3] = {};
  for (int c = 0; c < given.size(); ++c) point[c] = given[c];
  return kernels::CurveTable(table_.data()).project(point);
}

}  // namespace rankine::mesh
