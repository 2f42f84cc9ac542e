#include "mesh/outline.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "mesh/geometry.hpp"
#include "rankine/error.hpp"

namespace rankine::mesh {
namespace {

/// No mesh of a curve turns by more at a vertex; and a kink under the other is no corner.
constexpr double sharp_turn = 50 * M_PI / 180, least_turn = 0.1 * M_PI / 180;
/// A corner turns this many times more than the curvature beside it would.
constexpr double corner_contrast = 3;
/// A curve leaves a line where three vertices turn this many times less than the next ones.
constexpr double line_contrast = 50;
/// Fewer edges between corners are taken as they are.
constexpr int least_curved_edges = 4;
/// Of a stroke's length: how closely it is followed at best, and at worst.
constexpr double least_tolerance = 3e-8, most_tolerance = 5e-5;

/// The step of the last digit that the coordinates were written with, at the largest of them. They
/// may have a fixed number of decimals or of digits, or have been stored in single precision.
double last_digit(const Matrix& points) {
  int digits = 1, decimals = -300;
  bool single = true;
  for (const double value : points.reshaped()) {
    if (value == 0) continue;
    single = single && static_cast<float>(value) == value;
    const std::string text = fmt::format("{:.14e}", std::abs(value));
    const size_t mark = text.find('e');
    const int own = std::max(1, static_cast<int>(text.find_last_not_of("0.", mark - 1)));
    digits = std::max(digits, own);
    decimals = std::max(decimals, own - 1 - std::stoi(text.substr(mark + 1)));
  }
  const double largest = points.cwiseAbs().maxCoeff();
  const double by_digits = std::pow(10, std::floor(std::log10(0.999 * largest)) + 1 - digits);
  return std::max({std::pow(10, -decimals), by_digits, single ? 1.2e-7 * largest : 0});
}

class CornerFinder {
 public:
  explicit CornerFinder(const Ring& ring)
      : ring_(ring), size_(static_cast<int>(ring.points.rows())), digit_(last_digit(ring.points)) {}

  /// In rising order, with the other places at which a stroke must end.
  std::vector<int> find() const {
    std::vector<int> breaks;
    for (int k = 0; k < size_; ++k) {
      if (ring_.groups[k] != ring_.groups[wrap(k - 1)] || is_corner(k)) breaks.push_back(k);
    }
    return breaks;
  }

  /// The points from one on, which may lead past the last.
  Matrix points(int first, int edges) const {
    Matrix run(edges + 1, 2);
    for (int k = 0; k <= edges; ++k) run.row(k) = ring_.points.row(wrap(first + k));
    return run;
  }

  double tolerance(double length) const {
    return std::clamp(digit_, least_tolerance * length, most_tolerance * length);
  }

 private:
  int wrap(int k) const { return (k % size_ + size_) % size_; }
  Eigen::RowVector2d edge(int k) const {
    return ring_.points.row(wrap(k + 1)) - ring_.points.row(wrap(k));
  }
  double span(int k) const { return (edge(k - 1).norm() + edge(k).norm()) / 2; }
  double turn(int k) const {
    const Eigen::RowVector2d a = edge(k - 1), b = edge(k);
    return std::abs(std::atan2(a[0] * b[1] - a[1] * b[0], a.dot(b)));
  }
  /// The turn that the rounding of the coordinates can give.
  double noise(int k) const {
    return 3 * tolerance(20 * span(k)) / std::min(edge(k - 1).norm(), edge(k).norm());
  }
  bool is_sharp(int k) const {
    const Bend known = ring_.bends[wrap(k)];
    return known == Bend::corner || (known == Bend::unknown && turn(k) > sharp_turn);
  }
  double curvature(int k) const { return is_sharp(k) ? 0 : turn(k) / span(k); }

  /// Whether a line ends here, and a curve goes on in the direction `way`.
  bool ends_line(int k, int way) const {
    const double next = turn(k + way);
    if (is_sharp(k + way) || next < least_turn || turn(k) < next / 10) return false;
    return std::max({turn(k - way), turn(k - 2 * way), turn(k - 3 * way)}) < next / line_contrast;
  }

  bool is_corner(int k) const {
    if (ring_.bends[k] != Bend::unknown || is_sharp(k)) return is_sharp(k);
    if (turn(k) < std::max(noise(k), least_turn / 10)) return false;
    const double expected = span(k) * std::max(curvature(k - 1), curvature(k + 1));
    return turn(k) > std::max(least_turn, corner_contrast * expected) || ends_line(k, 1) ||
           ends_line(k, -1);
  }

  const Ring& ring_;
  int size_;
  double digit_;
};

double distance_from_chord(const Matrix& points) {
  const Row chord = (points.bottomRows(1) - points.row(0)).normalized();
  const Matrix offsets = points.rowwise() - points.row(0);
  if (chord.isZero(0)) return HUGE_VAL;
  return (offsets.col(0) * chord[1] - offsets.col(1) * chord[0]).cwiseAbs().maxCoeff();
}

}  // namespace

double Ring::area() const {
  double sum = 0;
  for (Eigen::Index k = 1; k + 1 < points.rows(); ++k) {
    const Row a = points.row(k) - points.row(0), b = points.row(k + 1) - points.row(0);
    sum += (a[0] * b[1] - a[1] * b[0]) / 2;
  }
  return sum;
}

std::vector<Ring> trace_boundary(const RawMesh& raw) {
  const Mesh& mesh = raw.mesh;
  std::map<int, Side> leaving;
  for (const Side side : boundary_sides(mesh)) {
    const int start = side_vertices(mesh, side)[0];
    if (leaving.emplace(start, side).second) continue;
    throw InputError("its boundary touches itself at " +
                     describe_point(vertex_position(mesh, start)) +
                     ". Open a gap there, or close it");
  }
  std::vector<Ring> rings;
  while (!leaving.empty()) {
    Ring& ring = rings.emplace_back();
    std::vector<double> coordinates;
    for (auto next = leaving.begin(); next != leaving.end();) {
      const Side side = next->second;
      const Matrix nodes = face_nodes(mesh, mesh.cells[side.cell], side.face);
      const TaggedFace* tag = find_tag(raw, side);
      for (int k = 0; k < mesh.order; ++k) {
        coordinates.insert(coordinates.end(), {nodes(k, 0), nodes(k, 1)});
        ring.bends.push_back(k == 0 ? Bend::unknown : Bend::smooth);
        ring.groups.push_back(tag == nullptr ? std::vector<int>() : tag->groups);
      }
      leaving.erase(next);
      next = leaving.find(side_vertices(mesh, side)[1]);
    }
    ring.points = Eigen::Map<Matrix>(coordinates.data(), Eigen::Index(ring.bends.size()), 2);
  }
  return rings;
}

Loop smooth_ring(const Ring& ring) {
  const int size = static_cast<int>(ring.points.rows());
  const CornerFinder finder(ring);
  std::vector<int> breaks = finder.find();
  if (breaks.empty()) breaks = {0, size / 2};
  breaks.push_back(breaks[0] + size);
  Loop loop;
  for (size_t k = 1; k < breaks.size(); ++k) {
    const int edges = breaks[k] - breaks[k - 1];
    const Matrix points = finder.points(breaks[k - 1], edges);
    const double length = (points.bottomRows(edges) - points.topRows(edges)).rowwise().norm().sum();
    const double tolerance = finder.tolerance(length);
    const std::vector<int>& groups = ring.groups[breaks[k - 1]];
    if (distance_from_chord(points) <= tolerance) {
      loop.push_back(
          {fit_spline(points(std::array{0, edges}, Eigen::indexing::all), 0), true, groups});
    } else if (edges >= least_curved_edges) {
      loop.push_back({fit_spline(points, tolerance), false, groups});
    } else {
      for (int e = 0; e < edges; ++e)
        loop.push_back({fit_spline(points.middleRows(e, 2), 0), true, groups});
    }
  }
  return loop;
}

std::set<int> find_faceted_groups(const RawMesh& raw) {
  std::set<int> groups;
  if (raw.mesh.dimension != 2 || raw.mesh.order > 1) return groups;
  try {
    for (const Ring& ring : trace_boundary(raw)) {
      for (const Stroke& stroke : smooth_ring(ring)) {
        if (!stroke.straight) groups.insert(stroke.groups.begin(), stroke.groups.end());
      }
    }
  } catch (const InputError&) {
    return {};  // A boundary that touches itself can only be taken as it is.
  }
  return groups;
}

}  // namespace rankine::mesh
