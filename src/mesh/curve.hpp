#pragma once

#include <vector>

#include "basis/simplex.hpp"

namespace rankine::mesh {

/// A Row of up to three coordinates, which needs no allocation.
using Point = Eigen::Matrix<double, 1, Eigen::Dynamic, Eigen::RowMajor, 1, 3>;

/// A curve of polynomial pieces, parametrized by arc length. It stands in for the CAD curve
/// or for the input mesh's own boundary, so that Gmsh is not needed once the mesh is read.
class Curve {
 public:
  struct Place {
    Point position, tangent;
  };

  Curve() = default;
  /// Each piece holds points at equal steps of its own parameter, and starts where the last ends.
  explicit Curve(std::vector<Matrix> pieces);

  const std::vector<Matrix>& pieces() const { return pieces_; }
  /// As kernels::CurveTable reads it.
  const std::vector<double>& table() const { return table_; }
  double length() const { return table_.back(); }
  bool straight() const { return straight_; }

  /// Beyond its ends the curve continues along its tangents.
  Place at(double arc) const;
  /// The arc length of the point of the curve that is nearest to the given one.
  double project(const Point& given) const;

 private:
  std::vector<Matrix> pieces_;
  std::vector<double> table_ = {0, 0, 0, 0};
  bool straight_ = true;
};

}  // namespace rankine::mesh
