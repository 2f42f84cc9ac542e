#include "geometry/normals.hpp"

#include <algorithm>

namespace rankine::geometry {
namespace {

constexpr int sweeps = 6;
/// The weight that holds a normal in place, beside 1 for each edge.
constexpr double inertia = 0.02;
/// Of the facets about a tip from their mean, in radians.
constexpr double least_tilt = 0.12;

/// The corners at a vertex between two creases.
struct Fan {
  Point position = Point::Zero(), normal = Point::Zero();
  std::vector<int> neighbours = {};
  double opening = 0;  ///< The sum of its angles.
  double tilt = 0;     ///< Of its facets from the normal, at most.
  double bend = 0;     ///< At their edges, at most.
  bool closed = true;  ///< Whether no crease bounds it.

  /// A cone falls short of a whole turn by π tilt². Slivers that fan out on a cylinder do not.
  bool is_tip() const {
    return tilt > std::max(least_tilt, 1.5 * bend) &&
           (!closed || std::abs(2 * M_PI - opening) > tilt * tilt);
  }
};

/// The weights are exact on a sphere (Max, 1999), and on the long facets of a cylinder.
std::vector<Fan> list_fans(const Facets& facets, const std::vector<int>& twins,
                           const std::vector<bool>& creases, const std::vector<int>& fan_of) {
  std::vector<Fan> fans(*std::max_element(fan_of.begin(), fan_of.end()) + 1);
  for (int c = 0; c < 3 * facets.size(); ++c) {
    Fan& fan = fans[fan_of[c]];
    fan.position = facets.at(c);
    const Point a = facets.edge(c), b = -facets.edge(previous(c));
    fan.normal += a.cross(b) / (a.squaredNorm() * b.squaredNorm() + 1e-300);
    fan.opening += std::atan2(a.cross(b).norm(), a.dot(b));
    fan.neighbours.push_back(fan_of[next(c)]);
    if (creases[previous(c)]) fan.neighbours.push_back(fan_of[previous(c)]);
    fan.closed = fan.closed && !creases[c];
    if (creases[c]) continue;
    const double bend = (facets.normal(c / 3) - facets.normal(twins[c] / 3)).norm();
    for (const int own : {c, next(c), previous(c)})
      fans[fan_of[own]].bend = std::max(fans[fan_of[own]].bend, bend);
  }
  for (Fan& fan : fans) fan.normal.normalize();
  for (int c = 0; c < 3 * facets.size(); ++c) {
    Fan& fan = fans[fan_of[c]];
    fan.tilt = std::max(fan.tilt, (facets.normal(c / 3) - fan.normal).norm());
  }
  return fans;
}

/// On any quadric, the sum of the normals at the ends of a chord is all but square to it.
Point fit_normal(const Fan& fan, const std::vector<Fan>& fans) {
  Eigen::Matrix3d matrix = inertia * Eigen::Matrix3d::Identity();
  Point miss = Point::Zero();
  for (const int k : fan.neighbours) {
    if (fans[k].is_tip()) continue;
    const Point chord = (fans[k].position - fan.position).normalized(),
                along = chord - chord.dot(fan.normal) * fan.normal;
    matrix += along * along.transpose();
    miss += (fan.normal + fans[k].normal).dot(chord) * along;
  }
  return (fan.normal - matrix.inverse() * miss).normalized();
}

}  // namespace

std::vector<Point> find_normals(const Facets& facets, const std::vector<int>& twins,
                                const std::vector<bool>& creases) {
  Sets joined(twins.size());
  for (int c = 0; c < 3 * facets.size(); ++c) {
    if (!creases[c]) joined.join(c, next(twins[c]));
  }
  const std::vector<int> fan_of = joined.number();
  std::vector<Fan> fans = list_fans(facets, twins, creases, fan_of);
  // A fan that sees only one side of its vertex is the furthest off, so it goes first.
  for (const auto& [widest, count] :
       {std::pair(0.7 * M_PI, 2), {1.4 * M_PI, 3}, {HUGE_VAL, sweeps}}) {
    for (int sweep = 0; sweep < count; ++sweep) {
      for (Fan& fan : fans) {
        if (fan.opening < widest && !fan.is_tip()) fan.normal = fit_normal(fan, fans);
      }
    }
  }
  std::vector<Point> normals;
  normals.reserve(fan_of.size());
  for (const int k : fan_of) normals.push_back(fans[k].is_tip() ? Point::Zero() : fans[k].normal);
  return normals;
}

}  // namespace rankine::geometry
