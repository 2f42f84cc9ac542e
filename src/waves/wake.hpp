#pragma once

#include "waves/gas.hpp"

namespace rankine::waves {

/// The region in and about dead gas, which is slow and spent, as behind a blunt base. Inviscid flow
/// has no one steady state there, so nothing in it is worth tracking.
class Wake {
 public:
  /// The gas about a vertex of a captured solution.
  struct Parcel {
    Row x, state;  ///< The state is primitive.
    double volume, given_size;
  };

  Wake(const dg::Gas& gas, const std::vector<Parcel>& parcels);
  Wake(const Gas& gas, const Triangulation& mesh);

  bool contains(const mesh::Point& point) const;

 private:
  std::vector<mesh::Point> dead_;
  mesh::Point flow_;  ///< The direction of the mean flow.
  double radius_ = 0;
};

}  // namespace rankine::waves
