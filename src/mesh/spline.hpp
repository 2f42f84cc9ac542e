#pragma once

#include "basis/simplex.hpp"

namespace rankine::mesh {

/// Cubic pieces in Bézier's form, with a continuous curvature.
struct Spline {
  Matrix controls;            ///< Three rows for each piece, and one more.
  std::vector<double> knots;  ///< The parameter at the ends of the pieces.

  int pieces() const { return static_cast<int>(knots.size()) - 1; }
  /// The pieces from `first` on.
  Spline part(int first, int count) const;
  /// At the part t of a piece: the position, and under it two derivatives in t.
  Matrix at(int piece, double t) const;
};

/// A spline of few pieces from the first point to the last, which passes each within `tolerance`.
/// One through all of them would turn their rounding errors into curvature. It takes two points,
/// for a line, or four and more.
Spline fit_spline(const Matrix& points, double tolerance);

}  // namespace rankine::mesh
