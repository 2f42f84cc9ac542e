#pragma once

#include "waves/gas.hpp"

namespace rankine::waves {

/// The region in and about dead gas, which is slow and spent, as behind a blunt base. Inviscid flow
/// has no one steady state there, so nothing in it is worth tracking.
class Wake {
 public:
  Wake(const Gas& gas, const Triangulation& mesh);

  bool contains(const Point& point) const;

 private:
  std::vector<Point> dead_;
  Point flow_ = Point::Zero();  ///< The direction of the mean flow.
  double radius_ = 0;
};

}  // namespace rankine::waves
