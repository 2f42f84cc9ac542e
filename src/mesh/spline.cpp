#include "mesh/spline.hpp"

#include <Eigen/SparseCholesky>
#include <algorithm>
#include <array>

namespace rankine::mesh {
namespace {

/// The cubic B-splines on knots whose ends count four times.
class Basis {
 public:
  explicit Basis(const std::vector<double>& knots) : knots_(knots) {}

  int size() const { return static_cast<int>(knots_.size()) + 2; }
  int piece_at(double t) const {
    const auto above = std::upper_bound(knots_.begin() + 1, knots_.end() - 1, t);
    return static_cast<int>(above - knots_.begin()) - 1;
  }

  /// The weights of the four functions from `piece` on, by de Boor's steps at three parameters.
  /// Equal ones give the values there, and the ends of the piece give Bézier's points.
  Eigen::RowVector4d blossom(int piece, const std::array<double, 3>& t) const {
    Eigen::Matrix4d weights = Eigen::Matrix4d::Identity();
    for (int step = 1; step <= 3; ++step) {
      for (int j = 3; j >= step; --j) {
        const double low = knot(piece + j - 3), high = knot(piece + j + 1 - step);
        const double part = (t[step - 1] - low) / (high - low);
        weights.row(j) = (1 - part) * weights.row(j - 1) + part * weights.row(j);
      }
    }
    return weights.row(3);
  }

 private:
  double knot(int k) const { return knots_[std::clamp(k, 0, size() - 3)]; }

  const std::vector<double>& knots_;
};

/// By least squares. `misses` gets the distance of each point from the spline at its parameter.
Spline fit_on_knots(const Matrix& points, const std::vector<double>& parameters,
                    const std::vector<double>& knots, Eigen::VectorXd& misses) {
  const Basis basis(knots);
  const int count = static_cast<int>(points.rows()), last = basis.size() - 1;
  // The first and the last coefficient are the ends, and the rest are unknown.
  std::vector<Eigen::Triplet<double>> entries;
  Eigen::MatrixXd wanted = points;
  for (int i = 0; i < count; ++i) {
    const double t = parameters[i];
    const int piece = basis.piece_at(t);
    const Eigen::RowVector4d weights = basis.blossom(piece, {t, t, t});
    for (int j = piece; j < piece + 4; ++j) {
      if (j == 0 || j == last) {
        wanted.row(i) -= weights[j - piece] * points.row(j == 0 ? 0 : count - 1);
      } else {
        entries.emplace_back(i, j - 1, weights[j - piece]);
      }
    }
  }
  Eigen::SparseMatrix<double> values(count, last - 1);
  values.setFromTriplets(entries.begin(), entries.end());
  const Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> normal(values.transpose() * values);
  const Eigen::MatrixXd inner = normal.solve(Eigen::MatrixXd(values.transpose() * wanted));
  misses = (values * inner - wanted).rowwise().norm();
  Matrix coefficients(last + 1, points.cols());
  coefficients << points.topRows(1), inner, points.bottomRows(1);

  Spline spline{Matrix(3 * knots.size() - 2, points.cols()), knots};
  for (int piece = 0; piece < spline.pieces(); ++piece) {
    std::array<double, 3> t = {knots[piece], knots[piece], knots[piece]};
    for (int k = 0; k < 3; t[k++] = knots[piece + 1])
      spline.controls.row(3 * piece + k) =
          basis.blossom(piece, t).lazyProduct(coefficients.middleRows(piece, 4));
  }
  spline.controls.bottomRows(1) = points.bottomRows(1);
  return spline;
}

}  // namespace

Spline Spline::part(int first, int count) const {
  return {controls.middleRows(Eigen::Index{3} * first, 3 * count + 1),
          {knots.begin() + first, knots.begin() + first + count + 1}};
}

Matrix Spline::at(int piece, double t) const {
  const double s = 1 - t;
  Eigen::Matrix<double, 3, 4> weights;
  weights.row(0) << s * s * s, 3 * s * s * t, 3 * s * t * t, t * t * t;
  weights.row(1) << -3 * s * s, 3 * s * (s - 2 * t), 3 * t * (2 * s - t), 3 * t * t;
  weights.row(2) << 6 * s, 6 * (t - 2 * s), 6 * (s - 2 * t), 6 * t;
  return weights.lazyProduct(controls.middleRows(Eigen::Index{3} * piece, 4));
}

Spline fit_spline(const Matrix& points, double tolerance) {
  const int last = static_cast<int>(points.rows()) - 1;
  std::vector<double> parameters = {0};
  for (int i = 0; i < last; ++i)
    parameters.push_back(parameters.back() + (points.row(i + 1) - points.row(i)).norm());
  if (last == 1) {
    const Row chord = points.row(1) - points.row(0);
    return {Eigen::Vector4d::LinSpaced(0, 1).lazyProduct(chord).rowwise() + points.row(0),
            parameters};
  }
  // The points that have knots. With all but the second and the last but one, it interpolates.
  std::vector<int> sites = {0, last};
  for (;;) {
    std::vector<double> knots;
    knots.reserve(sites.size());
    for (const int site : sites) knots.push_back(parameters[site]);
    Eigen::VectorXd misses;
    Spline spline = fit_on_knots(points, parameters, knots, misses);
    std::vector<int> more = {0};
    for (size_t k = 1; k < sites.size(); ++k) {
      const int from = sites[k - 1], to = sites[k];
      const int lowest = std::max(from + 1, 2), highest = std::min(to - 1, last - 2);
      // A piece that cannot be split is helped by those beside it.
      const int first = std::max(0, from - 1), end = std::min(last, to + 1);
      if (lowest <= highest && misses.segment(first, end - first + 1).maxCoeff() > tolerance)
        more.push_back(std::clamp((from + to) / 2, lowest, highest));
      more.push_back(to);
    }
    if (more.size() == sites.size()) return spline;
    sites = more;
  }
}

}  // namespace rankine::mesh
