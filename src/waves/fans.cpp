#include "waves/fans.hpp"

#include <algorithm>

namespace rankine::waves {
namespace {

constexpr int angles = 240;
/// In a centred fan the gas crosses each ray at the speed of sound. A captured one is this far off.
constexpr double sonic_slack = 0.25;
/// The fall of log p of the weakest fan that gets rays.
constexpr double least_fall = 0.08;
/// What lies between two rays at most: of the fall of log p, and in radians.
constexpr double sector_fall = 0.5, sector_angle = 0.3;
/// A fan with the first number of sectors is strong.
constexpr int strong_sectors = 7, most_sectors = 10;
/// In sectors: a wall is near a fan within the first, and one more ray lies the second beyond it.
constexpr double near_wall = 4, beyond = 0.6;
/// The captured head and tail are rounded, and this part of the fall lies beyond each.
constexpr double rounding = 0.04;
/// A fan that by theory ends nearer to a wall than this part of the captured gap has left the wall.
constexpr double least_gap = 0.35;
/// The rise of log p between two rays about a cone, and their clearance.
constexpr double cone_rise = 0.05, cone_clearance = 0.92;
constexpr int most_cone_sectors = 3;
/// A ray goes this part of the way to whatever is in its path, and the second in a strong fan.
constexpr double clearance = 0.75, strong_clearance = 0.92;

Point rotated(const Point& a, double angle) {
  return std::cos(angle) * a + std::sin(angle) * turned(a);
}

/// Prandtl and Meyer's angle, of a flow with this Mach angle.
double turn_from_sonic(double gamma, double mach_angle) {
  const double k = std::sqrt((gamma + 1) / (gamma - 1));
  return k * std::atan2(std::cos(mach_angle), k * std::sin(mach_angle)) + mach_angle - M_PI / 2;
}

/// The Mach angle once the flow has turned through a fan; 0 if that leaves a vacuum.
double mach_angle_after(double gamma, double mach, double turn) {
  double low = 0, high = std::asin(1 / mach);
  const double wanted = turn_from_sonic(gamma, high) + turn;
  for (int halving = 0; halving < 30; ++halving) {
    const double middle = (low + high) / 2;
    (turn_from_sonic(gamma, middle) > wanted ? low : high) = middle;
  }
  return low;
}

class FanFinder {
 public:
  FanFinder(const Gas& gas, const Triangulation& mesh, const Corner& corner, Graph& graph)
      : gas_(gas), mesh_(mesh), corner_(corner), centre_(mesh.at(corner.vertex)), graph_(graph) {}

  void add_fans(const std::vector<Corner>& corners) {
    // Far enough out for the captured fan to be sharp, and near enough to meet nothing else.
    radius_ = mesh_.vertices[corner_.vertex].given_size;
    for (const Corner& other : corners) {
      if (other.vertex != corner_.vertex)
        radius_ = std::min(radius_, (mesh_.at(other.vertex) - centre_).norm() / 2);
    }
    for (const Ridge& wave : graph_.waves) {
      const double distance = nearest_on(wave, centre_).distance;
      if (distance > 0 && wave.kind != WaveKind::fan_edge)
        radius_ = std::min(radius_, std::max(distance / 2, radius_ / 4));
    }
    std::vector<double> fall(angles, 0);  // Along the flow, from one angle to the next.
    State before = state_at(mesh_, reach(0.5, radius_));
    for (int k = 1; k < angles; ++k) {
      const State state = state_at(mesh_, reach(k + 0.5, radius_));
      Point across = turned(direction(k));
      const double sense = gas_.transport(state).dot(across) > 0 ? 1 : -1;
      across *= sense;
      const double sound = gas_.sound(state) * gas_.parts(across).space.norm();
      if (std::abs(gas_.slowest_rate(state, across)) < sonic_slack * sound)
        fall[k] = sense * std::log(before[3] / state[3]);
      before = state;
    }
    for (int first = 0, last = 0; first < angles; first = last + 1) {
      const auto falls = [](double part) { return part > least_fall / angles; };
      last = static_cast<int>(std::find_if_not(fall.begin() + first, fall.end(), falls) -
                              fall.begin());
      add_fan(first, {fall.begin() + first, fall.begin() + last});
    }
  }

  void add_cone() {
    const auto starts_here = [&](const Ridge& wave) {
      return wave.kind == WaveKind::shock && nearest_on(wave, centre_).distance == 0;
    };
    const auto found = std::find_if(graph_.waves.begin(), graph_.waves.end(), starts_here);
    if (found == graph_.waves.end()) return;
    const bool wall_is_first = gas_.transport(found->stations[0].low).dot(corner_.first) > 0;
    const double wall = wall_is_first ? 0 : angles;
    const double length = mesh_.lines[corner_.patches[wall_is_first ? 0 : 1]].length();
    const Station middle = found->stations[nearest_on(*found, reach(wall, length / 2).x).station()];
    const Point out = middle.place.x - centre_;
    const double shock = std::abs(std::atan2(cross(corner_.first, out), corner_.first.dot(out))) /
                         corner_.angle * angles;
    const double rise = std::log(state_at(mesh_, reach(wall, out.norm()))[3] / middle.high[3]);
    // A wall that curves away from its tangent makes the flow no cone's.
    if (!(rise > 0)) return;
    const int sectors = std::min(static_cast<int>(std::ceil(rise / cone_rise)), most_cone_sectors);
    for (int ray = 1; ray < sectors; ++ray) {
      const double k = wall + (shock - wall) * ray / sectors;
      add_ray(reach(k, cone_clearance * free_length(k, length / cone_clearance)));
    }
  }

 private:
  Point direction(double k) const { return rotated(corner_.first, corner_.angle * k / angles); }

  /// The place at a distance along a ray, or where the boundary stops it.
  Place reach(double k, double distance) const {
    const std::vector<int>& around = mesh_.vertices[corner_.vertex].cells;
    // The walk starts in the triangle that holds the ray, or comes nearest to.
    const auto lean = [&](int t) {
      const Triangle& triangle = mesh_.cells[t];
      const int own = triangle.find(corner_.vertex);
      return std::min(cross((mesh_.at(triangle.from(own)) - centre_).normalized(), direction(k)),
                      cross(direction(k), (mesh_.at(triangle.to(own)) - centre_).normalized()));
    };
    const int first = *std::max_element(around.begin(), around.end(),
                                        [&](int a, int b) { return lean(a) < lean(b); });
    return walk(mesh_, centre_of(mesh_, first), centre_ + distance * direction(k)).place;
  }

  /// How far a ray runs until it meets the boundary or comes close to a wave.
  double free_length(double k, double most) const {
    double length = (reach(k, most).x - centre_).norm();
    for (const Ridge& wave : graph_.waves) {
      for (size_t s = 1; s < wave.stations.size(); ++s) {
        const Point a = wave.stations[s - 1].place.x - centre_,
                    b = wave.stations[s].place.x - centre_;
        const double right = cross(direction(k), a), left = cross(direction(k), b);
        const double distance = direction(k).dot(a + right / (right - left) * (b - a));
        if (right * left < 0 && distance > 0) length = std::min(length, distance);
      }
    }
    return length;
  }

  /// The captured gas along a wall is too hot, and so the end of a strong fan lies too far from it.
  /// Returns where the gas from beyond the fan's other end would have that end, if it reaches this
  /// wall.
  double draw_to_wall(double end, double other, double wall) const {
    const State ahead =
        state_at(mesh_, reach(std::clamp(other + (other - end) / 8, 0.5, angles - 0.5), radius_));
    const Point flow = gas_.transport(ahead).normalized();
    const double sense = wall == 0 ? 1 : -1,
                 turn = std::atan2(sense * cross(direction(wall), flow), direction(wall).dot(flow));
    if (gas_.unsteady || gas_.mach(ahead) <= 1 || turn <= 0) return end;
    const double gap =
                     mach_angle_after(gas_.gamma, gas_.mach(ahead), turn) / corner_.angle * angles,
                 captured = std::abs(end - wall);
    return gap < captured && gap > least_gap * captured ? wall + sense * gap : end;
  }

  void add_fan(int first, const std::vector<double>& fall) {
    std::vector<double> sums = {0};
    for (const double part : fall) sums.push_back(sums.back() + part);
    if (sums.back() < least_fall) return;
    const auto angle_at = [&](double part) {
      const auto after = std::lower_bound(sums.begin(), sums.end(), part * sums.back());
      return first + double(after - sums.begin()) - 0.5 -
             (*after - part * sums.back()) / (*after - *(after - 1));
    };
    double head = angle_at(rounding), tail = angle_at(1 - rounding);
    if (sums.back() > (strong_sectors - 1) * sector_fall) {
      head = draw_to_wall(head, tail, 0);
      tail = draw_to_wall(tail, head, angles);
    }
    const double span = (tail - head) * corner_.angle / angles;
    const int sectors = std::min(
        static_cast<int>(std::ceil(std::max(sums.back() / sector_fall, span / sector_angle))),
        most_sectors);
    // Rays are needed until they are an element apart.
    const double wanted = mesh_.vertices[corner_.vertex].given_size * sectors / span;
    const double sector = (tail - head) / sectors;
    const bool strong = sectors >= strong_sectors;
    const double part = strong ? strong_clearance : clearance;
    const auto add = [&](double k) {
      // One that hugs a wall would leave only a sliver.
      if (std::min(k, angles - k) >= sector / 6)
        add_ray(reach(k, part * free_length(k, wanted / part)));
    };
    for (int ray = 0; ray <= sectors; ++ray) add(head + ray * sector);
    // The kink at a strong fan's end lies a little past its last ray. One more keeps it out of the
    // cells on a wall that is near.
    if (!strong) return;
    if (head < near_wall * sector) add(std::max(head - beyond * sector, head / 2));
    if (angles - tail < near_wall * sector)
      add(std::min(tail + beyond * sector, (angles + tail) / 2));
  }

  void add_ray(const Place& end) {
    const auto is_centre = [&](const Node& node) { return node.corner == corner_.vertex; };
    const auto centre = std::find_if(graph_.nodes.begin(), graph_.nodes.end(), is_centre);
    Ridge ray{WaveKind::fan_edge, {{centre->place}, {end}}};
    ray.stations[0].node = static_cast<int>(centre - graph_.nodes.begin());
    ray.stations[1].node = static_cast<int>(graph_.nodes.size());
    graph_.nodes.push_back({end});
    graph_.waves.push_back(ray);
  }

  const Gas& gas_;
  const Triangulation& mesh_;
  const Corner& corner_;
  Point centre_;
  Graph& graph_;
  double radius_ = 0;
};

}  // namespace

void add_fans(const Gas& gas, const Triangulation& mesh, const Corner& corner,
              const std::vector<Corner>& corners, Graph& graph) {
  FanFinder(gas, mesh, corner, graph).add_fans(corners);
}

void add_conical_rays(const Gas& gas, const Triangulation& mesh, const Corner& apex, Graph& graph) {
  FanFinder(gas, mesh, apex, graph).add_cone();
}

}  // namespace rankine::waves
