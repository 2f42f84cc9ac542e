#include "geometry/skin.hpp"

#include <algorithm>
#include <map>

#include "geometry/creases.hpp"
#include "geometry/normals.hpp"

namespace rankine::geometry {
namespace {

/// Two pieces are one sheet unless their normals differ by more where they meet, in radians, or
/// their curvatures by more, times the body's size.
constexpr double least_kink = 0.02, least_jump = 40;
/// The cosine between normals that tells a thin body's two sides apart.
constexpr double alike = 0.5;

/// By facet.
std::vector<int> number_sheets(const Facets& facets, const std::vector<int>& parts,
                               const std::vector<int>& twins, const std::vector<bool>& creases,
                               const std::vector<Point>& normals) {
  Sets joined(facets.size());
  for (int c = 0; c < 3 * facets.size(); ++c) {
    if (!creases[c]) joined.join(c / 3, twins[c] / 3);
  }
  const auto curvature = [&](int c) {
    const Point across = facets.normal(c / 3).cross(facets.edge(c)).normalized();
    if (normals[c].isZero() || normals[next(c)].isZero() || normals[previous(c)].isZero())
      return 0.0;
    return (normals[previous(c)] - normals[c]).dot(across) / facets.edge(previous(c)).dot(across);
  };
  std::map<Edge, Point> seams;  // The length, and the integrals of the kink and of the jump.
  for (int c = 0; c < 3 * facets.size(); ++c) {
    const int other = twins[c];
    if (!creases[c] || normals[c].isZero() || normals[next(other)].isZero() ||
        parts[facets.triangles[c / 3].label] != parts[facets.triangles[other / 3].label])
      continue;
    const Edge pieces = std::minmax({joined.find(c / 3), joined.find(other / 3)});
    seams.try_emplace(pieces, Point::Zero()).first->second +=
        facets.edge(c).norm() * Point(1, (normals[c] - normals[next(other)]).norm(),
                                      std::abs(curvature(c) - curvature(other)));
  }
  const double size = facets.box().diagonal().norm();
  for (const auto& [pieces, sums] : seams) {
    if (sums[1] < least_kink * sums[0] && sums[2] * size < least_jump * sums[0])
      joined.join(pieces.first, pieces.second);
  }
  return joined.number();
}

Skin::Sheet measure_sheet(const Facets& facets, const std::vector<int>& own, double rounding) {
  Skin::Sheet sheet;
  Point normal = Point::Zero();
  for (const int t : own) {
    sheet.area += facets.area(t).norm();
    sheet.centre += facets.area(t).norm() * (facets.centre(t) - facets.centre(own[0]));
    sheet.box.extend(facets.box(t));
    normal += facets.area(t);
  }
  sheet.centre = facets.centre(own[0]) + sheet.centre / (sheet.area + 1e-300);
  sheet.tree = Tree(own, [&](int t) { return facets.box(t); });
  const double tolerance = std::max(4 * rounding, same_place * sheet.box.diagonal().norm());
  const auto is_off = [&](int t) {
    return std::abs((facets.centre(t) - sheet.centre).dot(normal)) > tolerance * normal.norm();
  };
  if (normal.norm() > 0.999 * sheet.area && std::none_of(own.begin(), own.end(), is_off))
    sheet.normal = normal.normalized();
  return sheet;
}

}  // namespace

void Skin::add(const Facets& shells, const std::vector<int>& parts) {
  const std::vector<int> twins = find_twins(shells);
  const std::vector<bool> creases = find_creases(shells, twins);
  const std::vector<Point> normals = find_normals(shells, twins, creases);
  const std::vector<int> sheet_of = number_sheets(shells, parts, twins, creases, normals);
  const int first = facets_.size();
  facets_.append(shells);
  normals_.insert(normals_.end(), normals.begin(), normals.end());
  for (int c = 0; c < 3 * shells.size(); c += 3)
    creased_.push_back(creases[c] || creases[c + 1] || creases[c + 2]);
  std::map<int, std::vector<int>> members;
  for (int t = 0; t < shells.size(); ++t) members[sheet_of[t]].push_back(first + t);
  const double rounding = shells.rounding();
  for (const auto& [number, own] : members) {
    for (const int t : own) facets_.triangles[t].label = static_cast<int>(sheets_.size());
    sheets_.push_back(measure_sheet(facets_, own, rounding));
    sheets_.back().part = parts[shells.triangles[own[0] - first].label];
  }
}

bool Skin::is_tip(int facet, const Point& x) const {
  int nearest = 3 * facet;
  for (int c = nearest + 1; c < 3 * facet + 3; ++c) {
    if ((facets_.at(c) - x).norm() < (facets_.at(nearest) - x).norm()) nearest = c;
  }
  return normals_[nearest].isZero();
}

Point Skin::corner_normal(int corner, int toward) const {
  if (!normals_[corner].isZero()) return normals_[corner];
  if (normals_[toward].isZero()) return facets_.normal(corner / 3);
  return carry(normals_[toward], facets_.at(corner) - facets_.at(toward));
}

Point Skin::lift(int facet, const Point& weights) const {
  Point x = facets_.point(facet, weights);
  for (int k = 0; k < 3; ++k) {
    const int a = 3 * facet + k, b = next(a);
    const double wa = weights[k], wb = weights[b % 3], wc = 1 - wa - wb;
    const Point na = corner_normal(a, b), nb = corner_normal(b, a), chord = facets_.edge(a);
    // The factor puts the middle of the edge on a circle, and toward a tip it makes a cone.
    const double cosine = std::max((na + nb).norm() / 2, 0.7),
                 factor = 2 / (cosine * (1 + cosine)) /
                          (normals_[previous(a)].isZero() ? wa + wb + 1e-300 : 1);
    x += factor * wa * wb *
         ((wb + wc / 2) * nb.dot(chord) * nb - (wa + wc / 2) * na.dot(chord) * na);
  }
  return x;
}

Point Skin::normal_at(int facet, const Point& weights) const {
  const Point inner = weights.array() + 1e-9;
  Point normal = Point::Zero();
  for (int c = 3 * facet; c < 3 * facet + 3; ++c) {
    const double a = inner[next(c) % 3], b = inner[previous(c) % 3];
    normal += inner[c % 3] / (a + b) *
              (a * corner_normal(c, next(c)) + b * corner_normal(c, previous(c)));
  }
  return normal.normalized();
}

double Skin::sag(int facet) const {
  double most = 0;
  for (int k = 0; k < 3; ++k) {
    const Point middle = (Point::Ones() - Point::Unit(k)) / 2;
    most = std::max(most, (lift(facet, middle) - facets_.point(facet, middle)).norm());
  }
  return most;
}

Skin::Side Skin::side_at(int facet, const Point& x) const {
  const int sheet = facets_.triangles[facet].label;
  return {sheet, sheets_[sheet].normal.value_or(normal_at(facet, facets_.nearest(facet, x)))};
}

double Skin::distance(int facet, const Point& x, const Point& normal) const {
  if (facets_.normal(facet).dot(normal) < alike * normal.squaredNorm()) return HUGE_VAL;
  return (facets_.point(facet, facets_.nearest(facet, x)) - x).squaredNorm();
}

int Skin::find(const Point& x, const Point& normal) const {
  std::pair<double, int> best = {HUGE_VAL, -1};
  for (const Sheet& sheet : sheets_) {
    if (sheet.box.squaredExteriorDistance(x) > best.first ||
        sheet.normal.value_or(normal).dot(normal) < alike)
      continue;
    const int facet = sheet.tree.nearest(x, [&](int t) { return distance(t, x, normal); });
    if (facet >= 0) best = std::min(best, {distance(facet, x, normal), facet});
  }
  return best.second;
}

Point Skin::project(const Point& x, Side& side) const {
  constexpr int steps = 4;
  const Sheet& sheet = sheets_[side.sheet];
  if (sheet.normal) {
    side.normal = *sheet.normal;
    return x - (x - sheet.centre).dot(side.normal) * side.normal;
  }
  Point guess = x, on = x;
  const Point hint = side.normal;
  for (int step = 0; step < steps; ++step) {
    const auto nearest = [&](const Point& normal) {
      return sheet.tree.nearest(guess, [&](int t) { return distance(t, guess, normal); });
    };
    int facet = nearest(hint);
    if (facet < 0) facet = nearest(Point::Zero());
    const Point weights = facets_.nearest(facet, guess), lifted = lift(facet, weights);
    side.normal = normal_at(facet, weights);
    on = x - (x - lifted).dot(side.normal) * side.normal;
    guess = facets_.point(facet, weights) + on - lifted;
  }
  return on;
}

Point Skin::meet(const Point& x, std::vector<Side>& sides) const {
  constexpr int steps = 3;
  // Sides that meet at a smaller angle than these hardly say where.
  constexpr double shallow = 0.03, parallel = 1e-3;
  if (sides.size() == 1) return project(x, sides[0]);
  Point point = x;
  // The planes come last, and hold exactly.
  for (int step = 0; step < 2 * steps; ++step) {
    const bool planes = step >= steps;
    Eigen::Matrix3d matrix = std::pow(planes ? parallel : shallow, 2) * Eigen::Matrix3d::Identity();
    Point miss = Point::Zero();
    for (Side& side : sides) {
      if (planes && !sheets_[side.sheet].normal) continue;
      miss += project(point, side) - point;
      matrix += side.normal * side.normal.transpose();
    }
    point += matrix.inverse() * miss;
  }
  return point;
}

}  // namespace rankine::geometry
