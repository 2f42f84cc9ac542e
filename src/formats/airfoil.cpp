#include "formats/airfoil.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "rankine/error.hpp"

namespace rankine::formats {
namespace {

using Point = Eigen::RowVector2d;
using Points = std::vector<Point>;

/// Over the chord. Inviscid flow does not set the pressure on a base, so a thinner one is removed.
constexpr double thin_base = 0.02;
constexpr size_t most_points = 20000;

/// The pairs of numbers. Titles come before them, and notes after.
Points read_pairs(const std::string& text) {
  Points points;
  size_t line_number = 0, note = 0;
  for (const std::string_view whole : split(text, "\n", true)) {
    ++line_number;
    std::string line(whole.substr(0, whole.find_first_of("#!")));
    // Beside another separator, a comma is a decimal one.
    if (split(line, " \t;").size() > 1 && line.find('.') == std::string::npos &&
        line.find(", ") == std::string::npos)
      std::replace(line.begin(), line.end(), ',', '.');
    const std::vector<std::string_view> words = split(line, " \t,;()\"");
    // Printed tables have dots where one side has no ordinate.
    if (words.empty() ||
        (words.size() == 2 && words[1].find_first_not_of('.') == std::string::npos))
      continue;
    const std::optional<double> x = to_number(words[0]),
                                y = words.size() > 1 ? to_number(words[1]) : std::nullopt;
    const bool pair =
        x && y && (words.size() == 2 || (words.size() == 3 && to_number(words[2]) == 0.0));
    if (!pair && !points.empty() && note == 0) note = line_number;
    if (!pair) continue;
    if (note > 0 || *x == 999) {
      throw InputError(fmt::format(
          "line {} is not the x and y of a point of one airfoil. Correct it, or remove it",
          note > 0 ? note : line_number));
    }
    points.emplace_back(*x, *y);
    if (points.size() > most_points) {
      throw InputError(fmt::format(
          "it has more than {} points, which is the limit. A few hundred describe any airfoil",
          most_points));
    }
  }
  if (points.size() < 4) {
    throw InputError(
        "it is no airfoil: it needs four lines or more with the x and y of a point. Give them in "
        "Selig's or Lednicer's order");
  }
  return points;
}

bool by_x(const Point& a, const Point& b) { return a[0] < b[0]; }

/// Removes Lednicer's line of counts, if there is one.
void drop_counts(Points& points) {
  const Point first = points[0];
  const auto [front, back] = std::minmax_element(points.begin() + 1, points.end(), by_x);
  const bool whole = first.minCoeff() > 1 && (first.array() == first.array().floor()).all();
  const auto count = static_cast<double>(points.size() - 1);
  if (!whole || (first.sum() != count && (first - *back).norm() < (*back - *front).norm() / 4))
    return;
  if (first.sum() != count) {
    throw InputError(fmt::format("it announces {} and {} points, and has {}. Correct the counts",
                                 first[0], first[1], count));
  }
  points.erase(points.begin());
}

/// From the trailing edge along one side to the nose, and back along the other.
Points order_around(Points points) {
  const auto [front, back] = std::minmax_element(points.begin(), points.end(), by_x);
  const double middle = ((*front)[0] + (*back)[0]) / 2, chord = (*back)[0] - (*front)[0];
  const bool starts_ahead = points.front()[0] < middle, ends_ahead = points.back()[0] < middle;
  if (starts_ahead && ends_ahead) {
    // Once around from the nose. Two points at the end may be those of a base.
    const auto tail = std::max_element(points.begin(), points.end(), by_x);
    const bool base = std::next(tail) != points.end() && (*tail)[0] - tail[1][0] < 1e-9 * chord;
    if (!base) points.push_back(*tail);
    const auto cut = std::max_element(points.begin(), points.end(), by_x) + 1;
    if (!base) std::rotate(cut, points.end() - 1, points.end());
    std::rotate(points.begin(), cut, points.end());
  } else if (starts_ahead != ends_ahead) {
    // One side after the other, both the same way.
    if (!starts_ahead) std::reverse(points.begin(), points.end());
    const auto jump = std::adjacent_find(points.begin(), points.end(),
                                         [&](auto& a, auto& b) { return a[0] - b[0] > chord / 2; });
    if (jump == points.end())
      throw InputError("it has only one side of an airfoil. Give the upper and the lower one");
    std::reverse(points.begin(), jump + 1);
  }
  const auto same = [&](const Point& a, const Point& b) { return (a - b).norm() < 1e-9 * chord; };
  points.erase(std::unique(points.begin(), points.end(), same), points.end());
  if (points.size() < 4)
    throw InputError("its points enclose nothing. Give both sides of the airfoil");
  return points;
}

double cross(const Point& a, const Point& b) { return a[0] * b[1] - a[1] * b[0]; }

/// A point near which the ring meets itself, if it does.
std::optional<Point> find_crossing(const Points& points) {
  const size_t n = points.size();
  const auto parts = [](const Point& a, const Point& b, const Point& c, const Point& d) {
    const double one = cross(b - a, c - a), other = cross(b - a, d - a);
    // Points in line with a side fall on either side of it by rounding.
    return one * other < 0 && std::abs(one - other) > 1e-9 * (b - a).norm() * (d - c).norm();
  };
  for (size_t i = 0; i < n; ++i) {
    for (size_t j = i + 1; j < n; ++j) {
      const Point &a = points[i], &b = points[i + 1], &c = points[j], &d = points[(j + 1) % n];
      if (a == c || (parts(a, b, c, d) && parts(c, d, a, b))) return a;
    }
  }
  return std::nullopt;
}

/// Of the ring, along y.
double thickness_at(const Points& points, double x) {
  double low = HUGE_VAL, high = -HUGE_VAL;
  for (size_t k = 0; k < points.size(); ++k) {
    const Point &a = points[k], &b = points[(k + 1) % points.size()];
    if ((a[0] < x) == (b[0] < x)) continue;
    const double y = a[1] + (b[1] - a[1]) * (x - a[0]) / (b[0] - a[0]);
    low = std::min(low, y);
    high = std::max(high, y);
  }
  return high - low;
}

/// Whether the end at +x is round, and much thicker than the other. Over four times the distance
/// from an end, the thickness doubles if that is round. It stays if that is a base, and grows
/// fourfold if it is sharp.
bool points_to_plus_x(const Points& ring) {
  const auto [front, back] = std::minmax_element(ring.begin(), ring.end(), by_x);
  const double step = ((*back)[0] - (*front)[0]) / 40, near = thickness_at(ring, (*back)[0] - step),
               growth = thickness_at(ring, (*back)[0] - 4 * step) / near;
  return growth > 1.2 && growth < 3 && near > 2.5 * thickness_at(ring, (*front)[0] + step);
}

Points mirror(Points points) {
  for (Point& point : points) point[0] = -point[0];
  return points;
}

/// Draws the two ends together, by a shift that grows as this power of the distance from the nose.
Points close_tail(Points points, size_t nose, int power) {
  const Point front = points[nose], tail = (points.front() + points.back()) / 2,
              gap = points.front() - points.back(), chord = tail - front;
  for (size_t k = 0; k < points.size(); ++k) {
    const double part = std::clamp((points[k] - front).dot(chord) / chord.squaredNorm(), 0.0, 1.0);
    points[k] += (k < nose ? -0.5 : 0.5) * std::pow(part, power) * gap;
  }
  points.pop_back();
  points[0] = tail;
  return points;
}

/// The fourth power gives the usual closed form of NACA's sections. A thin or flared tail needs a
/// higher one, and gets twice the least that serves, which leaves it some thickness.
std::optional<Points> close_tail(const Points& points, size_t nose) {
  for (int power = 4; power <= 256; power *= 2) {
    if (!find_crossing(close_tail(points, nose, power)))
      return close_tail(points, nose, power == 4 ? power : 2 * power);
  }
  return std::nullopt;
}

/// The thickness of a round nose grows as the root of the distance, and that of a sharp one in
/// proportion. Few points can make either turn by the same angle.
bool has_round_nose(const Points& points, size_t nose, const Point& along) {
  if (nose < 3 || nose + 3 >= points.size()) return false;
  const auto reach = [&](size_t steps) {
    const Point a = points[nose - steps] - points[nose], b = points[nose + steps] - points[nose];
    return Point((a + b).dot(along), std::abs(cross(a - b, along)));
  };
  const Point near = reach(1), far = reach(2);
  return near[1] > near[0] || std::log(far[1] / near[1]) < 0.75 * std::log(far[0] / near[0]);
}

}  // namespace

Airfoil parse_airfoil(const std::string& text, const Notice& notice) {
  Points points = read_pairs(text);
  drop_counts(points);
  const bool reversed = points_to_plus_x(order_around(points));
  points = reversed ? mirror(order_around(mirror(points))) : order_around(points);
  if (reversed) notice("the airfoil's nose is at +x, so a stream meets it head on at 180 degrees");
  const Point tail = (points.front() + points.back()) / 2, gap = points.front() - points.back();
  const size_t nose = std::max_element(points.begin(), points.end(),
                                       [&](auto& a, auto& b) {
                                         return (a - tail).squaredNorm() < (b - tail).squaredNorm();
                                       }) -
                      points.begin();
  const Point front = points[nose], chord = tail - front;
  if (std::abs(gap.dot(chord)) > thin_base * chord.squaredNorm())
    throw InputError("one side ends far ahead of the other. Give both up to the trailing edge");
  const std::optional<Points> closed =
      gap.norm() < thin_base * chord.norm() ? close_tail(points, nose) : std::nullopt;
  points = closed.value_or(points);
  if (closed && gap.norm() > 1e-6 * chord.norm()) {
    notice(fmt::format("closed the trailing edge, which was open by {:.2g}% of the chord",
                       100 * gap.norm() / chord.norm()));
  }
  if (!closed && points.front() == points.back()) points.pop_back();
  if (const std::optional<Point> crossing = find_crossing(points)) {
    throw InputError("its sides meet or cross near " + mesh::describe_point(*crossing) +
                     ". Correct the points there, or their order");
  }

  Airfoil airfoil{{}, front, tail};
  mesh::Ring& ring = airfoil.ring;
  ring.points = Eigen::Map<const Matrix>(points[0].data(), Eigen::Index(points.size()), 2);
  if (std::abs(ring.area()) < 1e-6 * chord.squaredNorm())
    throw InputError("it has no thickness. Give the upper and the lower side");
  ring.groups.assign(points.size(), {0});
  ring.bends.assign(points.size(), mesh::Bend::unknown);
  ring.bends[0] = mesh::Bend::corner;
  if (!closed) ring.bends.back() = mesh::Bend::corner;
  if (has_round_nose(points, nose, chord.normalized())) {
    // Such a section has no other corner, and its table may be coarse or have misprints.
    std::replace(ring.bends.begin(), ring.bends.end(), mesh::Bend::unknown, mesh::Bend::smooth);
  }
  return airfoil;
}

mesh::Ring far_field(const Airfoil& airfoil, double radius) {
  constexpr int size = 64;
  mesh::Ring ring{Matrix(size, 2), std::vector(size, mesh::Bend::smooth),
                  std::vector(size, std::vector{1})};
  for (int k = 0; k < size; ++k) {
    const double angle = 2 * M_PI * k / size;
    const Point point = (airfoil.nose + airfoil.tail) / 2 +
                        radius * airfoil.chord() * Point(std::cos(angle), std::sin(angle));
    ring.points.row(k) = point;
  }
  return ring;
}

}  // namespace rankine::formats
