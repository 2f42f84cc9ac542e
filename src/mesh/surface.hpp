#pragma once

#include <vector>

#include "basis/simplex.hpp"

namespace rankine::mesh {

using Vector3 = Eigen::RowVector3d;

/// A smooth surface of polynomial triangles. As a Curve does, it stands in for the CAD surface or
/// for the input mesh's own boundary.
class Surface {
 public:
  struct Place {
    Vector3 position, normal;
    double outside = 0;  ///< How far beyond its piece the place is, as a part of that piece.
  };

  Surface() = default;
  /// Each piece holds the Lagrange nodes of a triangle, of any degree.
  /// If there are `details`, they are the same surface in smaller pieces, which give its shape.
  explicit Surface(std::vector<Matrix> pieces, std::vector<Matrix> details = {});

  const std::vector<Matrix>& pieces() const { return pieces_; }
  const std::vector<Matrix>& details() const { return details_; }
  bool flat() const { return flat_; }

  /// Where the line through a point meets the surface. Beyond its border, the pieces go on.
  Place along(const Vector3& point, const Vector3& direction) const;
  /// The same for one piece.
  Place meet_piece(int piece, const Vector3& point, const Vector3& direction) const {
    return polynomials_[piece].meet(point, direction);
  }
  Place nearest(const Vector3& point) const { return along(point, Vector3::Zero()); }

 private:
  struct Piece {
    int degree;
    Matrix powers;  ///< (monomial, coordinate), in the order of the Lagrange nodes.
    Vector3 centre;
    double radius;

    /// The position, and under it the two tangents.
    Eigen::Matrix3d at(double a, double b) const;
    /// With no direction, the line is the normal.
    Place meet(const Vector3& point, const Vector3& direction) const;
  };

  std::vector<Matrix> pieces_, details_;
  std::vector<Piece> polynomials_;
  Place plane_{Vector3::Zero(), Vector3::UnitZ()};
  bool flat_ = true;
};

/// The least degree at which a triangle has this many nodes.
int triangle_degree(Eigen::Index nodes);

}  // namespace rankine::mesh
