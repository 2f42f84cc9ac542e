#include "waves/ridges.hpp"

#include <Eigen/LU>
#include <algorithm>

#include "remeshing/fields.hpp"

namespace rankine::waves {
namespace {

/// The rise of log p that starts a ridge, and that under which it has faded. A weaker shock does
/// less harm inside an element than a misplaced face would.
constexpr double seed_rise = 0.035, least_rise = 0.02;
/// The same for a slip line, whose rise is that of log ρ, are this many times larger.
constexpr double slip_factor = 2;
/// A wave ends where its slope is this part of the steepest.
constexpr double flank = 0.22;
/// The cosine of the most that a ridge turns in one step.
constexpr double straightness = 0.94;
/// A captured jump spans three to five edges. What spans this many is smooth.
constexpr double widest = 9;
/// In widths: a shorter ridge is a blot, as at a corner.
constexpr double shortest_ridge = 2.5;
/// The most that the direction of a ridge is off, in radians.
constexpr double direction_error = 0.05;

struct Sample {
  double distance, slope;
  State state;
  bool on_boundary;
};

class Tracer {
 public:
  Tracer(const Gas& gas, const Triangulation& mesh, const Wake& wake, WaveKind kind)
      : gas_(gas),
        mesh_(mesh),
        wake_(wake),
        kind_(kind),
        factor_(kind == WaveKind::shock ? 1 : slip_factor) {
    for (const Vertex& vertex : mesh.vertices) {
      level_.push_back(level(vertex.state));
      size_.push_back(remeshing::size_of(vertex.metric));
    }
    gradient_ = remeshing::gradients(mesh, level_);
  }

  std::vector<Ridge> run() {
    for (const int t : seeds()) {
      const Place place = centre_of(mesh_, t);
      const Point normal = gradient_at(place).normalized();
      if (is_taken(place.x, spacing(place, normal))) continue;
      const std::optional<Station> seed = measure(place, normal);
      if (!seed || rise(*seed) < factor_ * seed_rise || is_taken(seed->place.x, seed->width / 2))
        continue;
      Ridge ridge{kind_, follow(*seed, -1)};
      std::reverse(ridge.stations.begin(), ridge.stations.end());
      const std::vector<Station> rest = follow(*seed, 1);
      ridge.stations.insert(ridge.stations.end(), rest.begin() + 1, rest.end());
      if (ridge.stations.size() > 2 && length_of(ridge) > shortest_ridge * seed->width)
        ridges_.push_back(ridge);
    }
    return ridges_;
  }

 private:
  double level(const State& w) const {
    return kind_ == WaveKind::shock ? std::log(w[3]) : gas_.entropy(w) / gas_.gamma;
  }
  double rise(const Station& station) const { return level(station.high) - level(station.low); }
  Point gradient_at(const Place& place) const {
    return interpolate(mesh_, place, [&](int v) { return gradient_[v]; });
  }
  /// The size of the triangles at a place, in one direction.
  double spacing(const Place& place, const Point& direction) const {
    const Tensor size = interpolate(mesh_, place, [&](int v) { return size_[v]; });
    return 1 / (size.inverse() * direction).norm();
  }

  /// The triangles over which the level changes much, the most first.
  std::vector<int> seeds() const {
    std::vector<std::pair<double, int>> ranked;
    for (int t = 0; t < mesh_.cell_count(); ++t) {
      const std::array<int, 3>& v = mesh_.cells[t].vertex;
      const auto [low, high] = std::minmax({level_[v[0]], level_[v[1]], level_[v[2]]});
      if (high - low > factor_ * seed_rise / 5) ranked.emplace_back(low - high, t);
    }
    std::sort(ranked.begin(), ranked.end());
    std::vector<int> triangles;
    triangles.reserve(ranked.size());
    for (const auto& entry : ranked) triangles.push_back(entry.second);
    return triangles;
  }

  bool is_taken(const Point& point, double margin) const {
    return std::any_of(ridges_.begin(), ridges_.end(), [&](const Ridge& ridge) {
      const Nearest nearest = nearest_on(ridge, point);
      return nearest.distance < margin + ridge.stations[nearest.station()].width / 4;
    });
  }

  /// The solution wherever a line through the place crosses an edge, in order along `normal`.
  /// Returns which of them is at the place.
  int sample_across(const Place& place, const Point& normal, std::vector<Sample>& samples) const {
    constexpr int most_crossings = 28;
    int middle = 0;
    samples = {{0, gradient_at(place).dot(normal), state_at(mesh_, place), false}};
    for (const double sign : {-1.0, 1.0}) {
      Ray ray(mesh_, place, sign * normal);
      for (int k = 0; k < most_crossings; ++k) {
        const Crossing crossing = ray.next();
        const Triangle& triangle = mesh_.cells[crossing.triangle];
        const int a = triangle.from(crossing.side), b = triangle.to(crossing.side);
        const double t = crossing.part;
        samples.push_back({sign * crossing.distance,
                           ((1 - t) * gradient_[a] + t * gradient_[b]).dot(normal),
                           (1 - t) * mesh_.vertices[a].state + t * mesh_.vertices[b].state,
                           crossing.on_boundary});
        if (crossing.on_boundary) break;
      }
      if (sign > 0) break;
      std::reverse(samples.begin(), samples.end());
      middle = static_cast<int>(samples.size()) - 1;
    }
    return middle;
  }

  /// Where the wave whose slope peaks at a sample ends on one side, if it does.
  static std::optional<double> find_flank(const std::vector<Sample>& samples, int peak, int side) {
    const double steepest = samples[peak].slope;
    for (int k = peak + side; k >= 0 && k < static_cast<int>(samples.size()); k += side) {
      const Sample &inner = samples[k - side], &outer = samples[k];
      if (outer.slope < flank * steepest) {
        const double part = (inner.slope - flank * steepest) / (inner.slope - outer.slope);
        return inner.distance + part * (outer.distance - inner.distance);
      }
      // Another wave begins, or the boundary cuts this one off.
      if (inner.slope < steepest / 2 && outer.slope > 1.1 * inner.slope) return inner.distance;
      if (outer.on_boundary && outer.slope < steepest / 2) return outer.distance;
    }
    return std::nullopt;
  }

  static State state_along(const std::vector<Sample>& samples, double distance) {
    const auto after = std::find_if(samples.begin() + 1, samples.end() - 1,
                                    [&](const Sample& s) { return s.distance > distance; });
    const Sample &a = *(after - 1), &b = *after;
    const double part = (distance - a.distance) / (b.distance - a.distance + 1e-300);
    return a.state + std::clamp(part, 0.0, 1.0) * (b.state - a.state);
  }

  /// The wave that a line through the place crosses close by, if there is one.
  std::optional<Station> measure(const Place& place, const Point& normal) const {
    std::vector<Sample> samples;
    int peak = sample_across(place, normal, samples);
    const double reach = 1.5 * spacing(place, normal);
    for (int from = none; from != peak;) {
      from = peak;
      for (int k = 0; k < static_cast<int>(samples.size()); ++k) {
        const bool near = std::abs(samples[k].distance - samples[from].distance) < reach;
        if (near && samples[k].slope > samples[peak].slope) peak = k;
      }
    }
    if (!(samples[peak].slope > 0)) return std::nullopt;
    const std::optional<double> first = find_flank(samples, peak, -1),
                                last = find_flank(samples, peak, 1);
    if (!first || !last) return std::nullopt;
    Station station;
    station.width = *last - *first;
    station.low = state_along(samples, *first - station.width / 5);
    station.high = state_along(samples, *last + station.width / 5);
    // A sharp jump at the middle would hold the same mass.
    constexpr int steps = 16;
    double middle = *last;
    for (int k = 0; k < steps; ++k) {
      const double density = state_along(samples, *first + (k + 0.5) / steps * station.width)[0];
      const double part = (density - station.low[0]) / (station.high[0] - station.low[0]);
      middle -= std::clamp(part, 0.0, 1.0) * station.width / steps;
    }
    if (!std::isfinite(middle)) return std::nullopt;
    const Walk there = walk(mesh_, place, place.x + middle * normal);
    station.place = there.place;
    station.normal = gradient_at(station.place).normalized();
    const bool sharp = station.width < widest * spacing(station.place, normal);
    if (there.blocked || !sharp || rise(station) < factor_ * least_rise || !is_of_kind(station) ||
        wake_.surrounds(station.place.x))
      return std::nullopt;
    return station;
  }

  bool is_of_kind(const Station& station) const {
    const Point flow = gas_.transport(station.low), &n = station.normal;
    if (kind_ == WaveKind::slip_line) {
      const Point mean = (flow + gas_.transport(station.high)).normalized();
      return std::abs(mean.dot(n)) < 4 * direction_error &&
             std::abs(std::log(station.high[3] / station.low[3])) < rise(station) / 2;
    }
    // Lax's condition: sound runs into a shock from both sides.
    const double ahead = gas_.slowest_rate(station.low, n),
                 behind = gas_.slowest_rate(station.high, n);
    const double slack = direction_error * (std::abs(cross(flow, n)) + gas_.sound(station.low));
    return ahead > behind && ahead > -slack && behind < slack;
  }

  bool crosses_a_ridge(const Point& a, const Point& b) const {
    for (const Ridge& ridge : ridges_) {
      for (size_t k = 1; k < ridge.stations.size(); ++k) {
        const Point &c = ridge.stations[k - 1].place.x, &d = ridge.stations[k].place.x;
        if (cross(b - a, c - a) * cross(b - a, d - a) <= 0 &&
            cross(d - c, a - c) * cross(d - c, b - c) <= 0)
          return true;
      }
    }
    return false;
  }

  std::optional<Station> step(const Station& from, const Point& tangent, double length) const {
    const Walk ahead = walk(mesh_, from.place, from.place.x + length * tangent);
    if (ahead.blocked) return std::nullopt;
    std::optional<Station> next = measure(ahead.place, from.normal);
    if (!next) return std::nullopt;
    const double offset = (next->place.x - ahead.place.x).norm();
    const bool follows = offset < std::min(0.35 * from.width + 0.05 * length, 0.6 * length) &&
                         next->normal.dot(from.normal) > straightness;
    if (!follows || is_taken(next->place.x, next->width / 4) ||
        crosses_a_ridge(from.place.x, next->place.x))
      return std::nullopt;
    return next;
  }

  /// The stations from the seed on, in one direction. Steps grow while they find the ridge.
  std::vector<Station> follow(const Station& seed, double direction) const {
    constexpr size_t most_stations = 600;
    std::vector<Station> stations = {seed};
    for (double length = seed.width;
         length > 0.4 * stations.back().width && stations.size() < most_stations;) {
      const Station& last = stations.back();
      const std::optional<Station> next = step(last, direction * turned(last.normal), length);
      if (!next) {
        length /= 2;
        continue;
      }
      stations.push_back(*next);
      const double given =
          interpolate(mesh_, next->place, [&](int v) { return mesh_.vertices[v].given_size; });
      length = std::max(next->width, std::min({1.5 * length, given / 2, 6 * next->width}));
    }
    return stations;
  }

  const Gas& gas_;
  const Triangulation& mesh_;
  const Wake& wake_;
  WaveKind kind_;
  double factor_;
  std::vector<double> level_;  ///< By vertex: what jumps across this kind of wave.
  std::vector<Point> gradient_;
  std::vector<Tensor> size_;
  std::vector<Ridge> ridges_;
};

}  // namespace

std::vector<Ridge> trace_ridges(const Gas& gas, const Triangulation& mesh, const Wake& wake,
                                WaveKind kind) {
  return Tracer(gas, mesh, wake, kind).run();
}

Nearest nearest_on(const Ridge& ridge, const Point& point) {
  Nearest best;
  for (int k = 0; k + 1 < static_cast<int>(ridge.stations.size()); ++k) {
    const Point offset = point - ridge.stations[k].place.x,
                along = ridge.stations[k + 1].place.x - ridge.stations[k].place.x;
    const double part = std::clamp(offset.dot(along) / (along.squaredNorm() + 1e-300), 0.0, 1.0);
    const double square = (offset - part * along).squaredNorm();
    if (square < best.distance) best = {square, k, part};
  }
  best.distance = std::sqrt(best.distance);
  return best;
}

double length_of(const Ridge& ridge) {
  double length = 0;
  for (size_t k = 1; k < ridge.stations.size(); ++k)
    length += (ridge.stations[k].place.x - ridge.stations[k - 1].place.x).norm();
  return length;
}

}  // namespace rankine::waves
