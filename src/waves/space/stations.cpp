#include "waves/space/stations.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <utility>

#include "waves/space/metric.hpp"

namespace rankine::waves::space {
namespace {

/// Of log p.
constexpr double least_strength = 0.03;
/// A line has this many samples on each side of its vertex, at this part of the cells' thickness.
constexpr int reach = 16;
constexpr double spacing = 0.5;
/// Parts of the steepest slope: a shock ends where it has fallen to the first two, and a vertex
/// lies within it above the last. The gas behind may go on compressing.
constexpr double foot = 0.08, shoulder = 0.25, within = 0.2;
/// The normal Mach number must pass through 1 to within this part of its change, and this part of
/// the whole Mach number, for the error of the normal.
constexpr double slack = 0.3, tilt = 0.05;
/// Stations are of one shock if the pressures ahead differ by under this part of the strength.
constexpr double same_gas = 0.3;
/// The least area of a shock, in squares of the user's size.
constexpr double least_area = 2;
/// A smooth compression passes all the other tests. Behind the first shock, one is taken for that
/// unless log p rises at this rate over the user's size. Shocks that matter have 2 or more.
constexpr double least_slope = 0.7;

using Samples = std::array<double, 2 * reach + 1>;

struct Line {
  Line(const Background& background, const Vertex& vertex, const Point& step) {
    for (const int way : {-1, 1}) {
      int hint = vertex.origin;
      for (int k = 0; k <= reach; ++k) {
        const int i = reach + way * k;
        states[i] = background.state_at(vertex.x + way * k * step, hint);
        pressure[i] = states[i][4];
        log_pressure[i] = std::log(pressure[i]);
      }
    }
  }

  std::array<State, 2 * reach + 1> states;
  Samples pressure{}, log_pressure{};
};

double slope(const Samples& values, int i) { return values[i + 1] - values[i - 1]; }

/// The sample at which the slope peaks, uphill from the middle.
int find_peak(const Samples& values) {
  const int way = slope(values, reach + 1) > slope(values, reach - 1) ? 1 : -1;
  int i = reach;
  while (std::abs(i + way - reach) < reach && slope(values, i + way) > slope(values, i)) i += way;
  return i;
}

/// The sample at which a ramp ends, or `none` if it goes on beyond the line.
int find_end(const Samples& values, int way, double part) {
  const int peak = find_peak(values);
  for (int i = peak + way; std::abs(i - reach) < reach - 1; i += way) {
    const double own = slope(values, i) / slope(values, peak);
    const bool another_begins = own < 0.5 && slope(values, i + way) > 1.2 * slope(values, i);
    if (own < part || another_begins) return i + way;
  }
  return none;
}

std::optional<Station> find_station(const dg::Gas& gas, const Background& background, int v,
                                    const Vertex& vertex, const Point& normal) {
  const double step = spacing / remeshing::length_in(vertex.metric, normal);
  const Line line(background, vertex, step * normal);
  // A strong shock rises first in log p, and last in p.
  const int first = find_end(line.log_pressure, -1, foot),
            last = find_end(line.pressure, 1, shoulder);
  if (first == none || last == none || first >= reach || last <= reach) return std::nullopt;
  const auto is_within = [](const Samples& values) {
    return slope(values, reach) > within * slope(values, find_peak(values));
  };
  Station station{v, vertex.x, normal, line.states[first], line.states[last], (last - first) * step,
                  0};
  if (station.strength() < least_strength ||
      !(is_within(line.log_pressure) || is_within(line.pressure)))
    return std::nullopt;
  const auto mach = [&](const State& w) -> Point {
    return w.segment<3>(1) / std::sqrt(gas.gamma * w[4] / w[0]);
  };
  const double ahead = mach(station.ahead).dot(normal), behind = mach(station.behind).dot(normal);
  const double margin = slack * (ahead - behind) + tilt * mach(station.ahead).norm();
  if (ahead <= behind || ahead < 1 - margin || behind > 1 + margin) return std::nullopt;
  station.level = 2 * std::log((std::sqrt(station.ahead[4]) + std::sqrt(station.behind[4])) / 2);
  int i = first + 1;
  while (line.log_pressure[i] < station.level) ++i;
  const double back =
      (line.log_pressure[i] - station.level) / (line.log_pressure[i] - line.log_pressure[i - 1]);
  station.x += (i - reach - back) * step * normal;
  return station;
}

/// By vertex: whether its station meets the gas that comes in.
std::vector<bool> find_foremost(const Tetrahedralization& mesh,
                                const std::vector<std::optional<Station>>& stations) {
  Point flow = Point::Zero();
  for (const Vertex& vertex : mesh.vertices) flow += vertex.state.segment<3>(1);
  const Vertex& first =
      *std::min_element(mesh.vertices.begin(), mesh.vertices.end(),
                        [&](auto& a, auto& b) { return flow.dot(a.x - b.x) < 0; });
  std::vector<bool> foremost;
  foremost.reserve(stations.size());
  for (const std::optional<Station>& station : stations) {
    foremost.push_back(station && std::abs(std::log(station->ahead[4] / first.state[4])) <
                                      same_gas * station->strength());
  }
  return foremost;
}

/// The station of `first` and those that are joined to it, which are taken out of the list.
Shock take_shock(const Tetrahedralization& mesh, int first, const std::vector<bool>& foremost,
                 std::vector<std::optional<Station>>& stations) {
  Shock shock = {*std::exchange(stations[first], std::nullopt)};
  for (size_t k = 0; k < shock.size(); ++k) {
    const Station own = shock[k];
    for (const int v : mesh.neighbours(own.vertex)) {
      const std::optional<Station>& other = stations[v];
      if (other && foremost[v] == foremost[first] && other->normal.dot(own.normal) > 0.5 &&
          std::abs(std::log(other->ahead[4] / own.ahead[4])) <
              same_gas * std::min(own.strength(), other->strength()))
        shock.push_back(*std::exchange(stations[v], std::nullopt));
    }
  }
  return shock;
}

/// In squares of the user's size: the slope integrates to the strength across a shock.
double area(const Tetrahedralization& mesh, const std::vector<Point>& slopes, const Shock& shock) {
  double sum = 0;
  for (const Station& station : shock) {
    const Vertex& vertex = mesh.vertices[station.vertex];
    for (const int t : vertex.cells) {
      sum += mesh.volume(mesh.cells[t].vertex) / 4 * slopes[station.vertex].norm() /
             (station.strength() * vertex.given_size * vertex.given_size);
    }
  }
  return sum;
}

bool is_steep(const Tetrahedralization& mesh, const Shock& shock) {
  const auto steep = [&](const Station& station) {
    return station.strength() * mesh.vertices[station.vertex].given_size >
           least_slope * station.width;
  };
  return 2 * std::count_if(shock.begin(), shock.end(), steep) > static_cast<long>(shock.size());
}

}  // namespace

std::vector<Shock> find_shocks(const dg::Gas& gas, const Tetrahedralization& mesh,
                               const Background& background, const Wake& wake) {
  const std::vector<Point> slopes = pressure_slopes(mesh);
  std::vector<std::optional<Station>> stations(mesh.vertices.size());
  for (int v = 0; v < mesh.vertex_count(); ++v) {
    const Vertex& vertex = mesh.vertices[v];
    if (slopes[v].norm() * vertex.given_size < least_strength ||
        wake.surrounds(vertex.x.transpose()))
      continue;
    Point normal = 2 * slopes[v];
    for (const int other : mesh.neighbours(v)) {
      if (slopes[other].dot(slopes[v]) > 0) normal += slopes[other];
    }
    stations[v] = find_station(gas, background, v, vertex, normal.normalized());
  }
  const std::vector<bool> foremost = find_foremost(mesh, stations);
  std::vector<Shock> shocks;
  for (int v = 0; v < mesh.vertex_count(); ++v) {
    if (!stations[v]) continue;
    Shock shock = take_shock(mesh, v, foremost, stations);
    if (area(mesh, slopes, shock) > least_area && (foremost[v] || is_steep(mesh, shock)))
      shocks.push_back(std::move(shock));
  }
  // Each shock raises the entropy of the gas that the next one meets.
  const auto entropy = [&](const Shock& shock) {
    double sum = 0;
    for (const Station& station : shock) sum += gas.entropy(station.ahead.transpose());
    return sum / double(shock.size());
  };
  std::stable_sort(shocks.begin(), shocks.end(),
                   [&](const Shock& a, const Shock& b) { return entropy(a) < entropy(b); });
  return shocks;
}

}  // namespace rankine::waves::space
