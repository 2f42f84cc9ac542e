// Straight paths through a triangulation, and the search for a point.
#pragma once

#include <optional>

#include "waves/triangulation.hpp"

namespace rankine::waves {

struct Place {
  int triangle = 0;
  Point x = Point::Zero();
};

/// The weights of a triangle's vertices at a place, which is first brought into the triangle.
Eigen::Vector3d weights_at(const Triangulation& mesh, const Place& place);

/// The value at a place of a field that `of` gives by vertex.
template <class Of>
auto interpolate(const Triangulation& mesh, const Place& place, const Of& of) {
  const Eigen::Vector3d w = weights_at(mesh, place);
  const std::array<int, 3>& v = mesh.cells[place.triangle].vertex;
  return std::decay_t<decltype(of(0))>(w[0] * of(v[0]) + w[1] * of(v[1]) + w[2] * of(v[2]));
}

State state_at(const Triangulation& mesh, const Place& place);

/// Where a ray leaves a triangle.
struct Crossing {
  int triangle = none, side = none;
  double part = 0;      ///< Of the way along the edge.
  double distance = 0;  ///< Along the ray.
  bool on_boundary = false;
};

class Ray {
 public:
  /// `direction` has length 1.
  Ray(const Triangulation& mesh, const Place& start, const Point& direction);

  /// The next crossing. There is none after one on the boundary.
  Crossing next();
  Place place(const Crossing& crossing) const {
    return {crossing.triangle, origin_ + crossing.distance * direction_};
  }

 private:
  const Triangulation& mesh_;
  Point origin_, direction_;
  int triangle_;
};

/// The end of a straight walk to `goal`, or to where the boundary is in the way.
struct Walk {
  Place place;
  std::optional<Crossing> blocked;
};
Walk walk(const Triangulation& mesh, const Place& start, const Point& goal);

Place centre_of(const Triangulation& mesh, int triangle);

/// The triangle that holds a point, or else is nearest to it. The search starts at `hint`.
Place locate(const Triangulation& mesh, const Point& point, int hint);

}  // namespace rankine::waves
