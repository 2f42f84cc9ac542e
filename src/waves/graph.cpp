#include "waves/graph.hpp"

#include <algorithm>

#include "waves/fans.hpp"

namespace rankine::waves {
namespace {

// Lengths are in widths of the ridge.
/// A ridge is lost this close to the boundary or to another ridge.
constexpr double blur = 2.5;
/// The longest extension, which a shock in a thin layer needs to reach its corner.
constexpr double longest_extension = 60;
/// How far an end reaches for a node or for another end, with nothing else in its way.
constexpr double free_reach = 6;
/// How far an extension may miss a node, over its length.
constexpr double spread = 0.12;

/// The jump in log ρ of a slip line that is followed beyond its ridge, in steps of its width.
constexpr double strong_slip = 0.15;
constexpr int most_streamline_steps = 60;

/// A ridge, seen from one of its ends.
struct End {
  int ridge;
  bool last;
  Place place;
  Point direction;  ///< Onward.
  double width;
  bool upstream;  ///< Whether a wave could begin there.
};

/// What an extension runs into: the boundary, a ridge, or the extension of another.
struct Obstacle {
  double distance = HUGE_VAL;
  bool close = false;  ///< Whether it is what stopped the ridge.
  Place place;
  int patch = none, ridge = none, segment = none;
};

class Joiner {
 public:
  Joiner(const Gas& gas, const Triangulation& mesh, const Wake& wake,
         const std::vector<Corner>& corners)
      : gas_(gas), mesh_(mesh), wake_(wake) {
    for (const Corner& corner : corners) {
      nodes_.push_back(
          {{mesh.vertices[corner.vertex].cells[0], mesh.at(corner.vertex)}, corner.vertex});
    }
  }

  void add_shocks(const std::vector<Ridge>& shocks) {
    ridges_ = shocks;
    // Ends with a clear goal come first, and leave nodes for the rest to find.
    for (const bool insist : {false, true}) {
      for (int r = 0; r < static_cast<int>(ridges_.size()); ++r) {
        for (const bool last : {false, true}) {
          if (tip(r, last).node == none) join(describe(r, last), insist);
        }
      }
    }
  }

  /// A slip line begins at a corner or a junction. Other layers of entropy are smooth.
  void add_slip_line(const Ridge& ridge) {
    ridges_.push_back(ridge);
    const int r = static_cast<int>(ridges_.size()) - 1;
    const End start = describe(r, describe(r, true).upstream);
    const int node = find_node(start, find_obstacle(start));
    if (node == none) return ridges_.pop_back();
    attach(start, node);
    follow_streamline(r, !start.last);
    join(describe(r, !start.last), true);
  }

  Graph graph() const {
    Graph result{nodes_, {}};
    for (const Ridge& ridge : ridges_) {
      Ridge wave{ridge.kind, {}};
      for (const Station& station : ridge.stations) {
        wave.stations.push_back(station);
        if (station.node == none) continue;
        if (station.node != wave.stations[0].node) result.waves.push_back(wave);
        wave.stations = {station};
      }
    }
    return result;
  }

 private:
  Station& tip(int ridge, bool last) {
    return last ? ridges_[ridge].stations.back() : ridges_[ridge].stations.front();
  }

  /// Capture smears a slip line until it is lost, but a strong one goes on with the gas.
  void follow_streamline(int ridge, bool last) {
    std::vector<Station>& stations = ridges_[ridge].stations;
    Station next = tip(ridge, last);
    if (std::abs(std::log(next.high[0] / next.low[0])) < strong_slip) return;
    const auto heading = [&](const Place& place) -> Point {
      return gas_.transport(state_at(mesh_, place)).normalized();
    };
    for (int step = 0; step < most_streamline_steps; ++step) {
      const Point x = next.place.x;
      const Walk half = walk(mesh_, next.place, x + next.width / 2 * heading(next.place));
      const Point direction = heading(half.place);
      const Walk whole = walk(mesh_, next.place, x + next.width * direction);
      const Point aside =
          next.width * turned(direction) * (cross(direction, next.normal) > 0 ? 1 : -1);
      const Walk low = walk(mesh_, whole.place, whole.place.x - aside),
                 high = walk(mesh_, whole.place, whole.place.x + aside);
      if (whole.blocked || wake_.surrounds(whole.place.x)) return;
      next = {whole.place, aside.normalized(), next.width, state_at(mesh_, low.place),
              state_at(mesh_, high.place)};
      stations.insert(last ? stations.end() : stations.begin(), next);
    }
  }

  End describe(int ridge, bool last) const {
    std::vector<Station> stations = ridges_[ridge].stations;
    if (last) std::reverse(stations.begin(), stations.end());
    const Station& end = stations[0];
    // The last stations feel whatever stopped the ridge, so the direction is that of a longer part.
    const auto far = std::find_if(stations.begin() + 1, stations.end() - 1, [&](const Station& s) {
      return (s.place.x - end.place.x).norm() > 4 * end.width;
    });
    const Point direction = (end.place.x - far->place.x).normalized();
    const double against = -gas_.transport(end.low).normalized().dot(direction);
    return {ridge, last, end.place, direction, end.width, against > 0.3};
  }

  Obstacle find_boundary(const End& end) const {
    const Walk onward =
        walk(mesh_, end.place, end.place.x + longest_extension * end.width * end.direction);
    if (!onward.blocked) return {};
    const Crossing& edge = *onward.blocked;
    const Triangle& triangle = mesh_.cells[edge.triangle];
    const Point along = mesh_.at(triangle.to(edge.side)) - mesh_.at(triangle.from(edge.side));
    const double gap =
        onward.blocked->distance * std::abs(cross(along.normalized(), end.direction));
    return {onward.blocked->distance, gap < blur * end.width, onward.place,
            triangle.surface[edge.side]};
  }

  Obstacle find_obstacle(const End& end) const {
    Obstacle first = find_boundary(end);
    const auto consider = [&](const Point& a, const Point& b, double width, int ridge,
                              int segment) {
      const double sine = cross(end.direction, b - a);
      const double distance = cross(a - end.place.x, b - a) / sine;
      const double part = cross(a - end.place.x, end.direction) / sine;
      if (!(part >= 0 && part <= 1 && distance > 0 &&
            distance < std::min(first.distance, longest_extension * end.width)))
        return;
      const double gap = distance * std::abs(sine) / (b - a).norm();
      first = {distance,
               gap < blur * std::max(width, end.width),
               walk(mesh_, end.place, a + part * (b - a)).place,
               none,
               ridge,
               segment};
    };
    for (int r = 0; r < static_cast<int>(ridges_.size()); ++r) {
      if (r == end.ridge) continue;
      const std::vector<Station>& stations = ridges_[r].stations;
      for (int k = 0; k + 1 < static_cast<int>(stations.size()); ++k)
        consider(stations[k].place.x, stations[k + 1].place.x, stations[k].width, r, k);
    }
    for (int r = 0; r < static_cast<int>(ridges_.size()); ++r) {
      for (const bool last : {false, true}) {
        const Station& other = last ? ridges_[r].stations.back() : ridges_[r].stations.front();
        // Two ridges that meet on the boundary may seem to meet just short of it.
        const bool on_boundary = first.patch != none && first.close;
        if (r == end.ridge || other.node != none || on_boundary) continue;
        const Point reach = free_reach * other.width * describe(r, last).direction;
        consider(other.place.x, other.place.x + reach, other.width, none, none);
      }
    }
    return first;
  }

  /// Whether the way to a point is free of walls, but for a graze.
  bool can_see(const End& end, const Point& point) const {
    const Walk there = walk(mesh_, end.place, point);
    if (!there.blocked) return true;
    const Crossing& edge = *there.blocked;
    const Triangle& triangle = mesh_.cells[edge.triangle];
    const Point along = mesh_.at(triangle.to(edge.side)) - mesh_.at(triangle.from(edge.side));
    return std::abs(cross(along.normalized(), point - there.place.x)) < end.width / 2;
  }

  /// Whether, half way to a point, the gas behind a shock's extension has been compressed.
  bool goes_on(const End& end, const Point& point) const {
    const Ridge& ridge = ridges_[end.ridge];
    if (ridge.kind != WaveKind::shock) return true;
    const Station& last = end.last ? ridge.stations.back() : ridge.stations.front();
    const Place half = walk(mesh_, end.place, (end.place.x + point) / 2).place;
    const auto pressure = [&](double side) {
      return state_at(mesh_, walk(mesh_, half, half.x + side * end.width * last.normal).place)[3];
    };
    return std::log(pressure(1) / pressure(-1)) > std::log(last.high[3] / last.low[3]) / 4;
  }

  /// The node that an end points at, or none.
  int find_node(const End& end, const Obstacle& obstacle) const {
    const std::vector<Station>& own = ridges_[end.ridge].stations;
    int best = none;
    double least = HUGE_VAL;
    for (int n = 0; n < static_cast<int>(nodes_.size()); ++n) {
      const bool corner = nodes_[n].corner != none;
      const auto is_it = [&](const Station& station) { return station.node == n; };
      if ((corner && !end.upstream) || std::any_of(own.begin(), own.end(), is_it)) continue;
      const Point offset = nodes_[n].place.x - end.place.x;
      const double along = offset.dot(end.direction),
                   aside = std::abs(cross(offset, end.direction));
      double reach = (corner ? 2 : 1) * free_reach * end.width;
      if (obstacle.close)
        reach = corner && obstacle.patch != none ? longest_extension * end.width
                                                 : reach + (corner ? 4 : 2) * obstacle.distance;
      if (along < -end.width || along > reach || aside > end.width + spread * along) continue;
      const double cost = (std::abs(along) + 4 * aside) / (corner ? 4 : 1);
      if (cost >= least || !can_see(end, nodes_[n].place.x)) continue;
      if (along > 2 * free_reach * end.width && !goes_on(end, nodes_[n].place.x)) continue;
      least = cost;
      best = n;
    }
    return best;
  }

  int add_node(const Node& node) {
    nodes_.push_back(node);
    return static_cast<int>(nodes_.size()) - 1;
  }

  /// Stations that are beside the node or past it go.
  void attach(const End& end, int node) {
    std::vector<Station>& stations = ridges_[end.ridge].stations;
    if (!end.last) std::reverse(stations.begin(), stations.end());
    Station added = stations.back();
    added.place = nodes_[node].place;
    added.node = node;
    while (stations.size() > 1 && stations.back().node == none &&
           (added.place.x - stations.back().place.x).dot(end.direction) < end.width)
      stations.pop_back();
    stations.push_back(added);
    if (!end.last) std::reverse(stations.begin(), stations.end());
  }

  /// Unless `insist`, only an end at a node or at the boundary is joined.
  void join(const End& end, bool insist) {
    const Obstacle obstacle = find_obstacle(end);
    int node = find_node(end, obstacle);
    if (node == none && obstacle.close && (insist || obstacle.patch != none)) {
      node = add_node({obstacle.place, none, obstacle.patch});
      if (obstacle.ridge != none) {
        std::vector<Station>& stations = ridges_[obstacle.ridge].stations;
        Station junction = stations[obstacle.segment];
        junction.place = obstacle.place;
        junction.node = node;
        stations.insert(stations.begin() + obstacle.segment + 1, junction);
      }
    }
    if (node == none && insist) node = add_node({end.place});
    if (node != none) attach(end, node);
  }

  const Gas& gas_;
  const Triangulation& mesh_;
  const Wake& wake_;
  std::vector<Node> nodes_;
  std::vector<Ridge> ridges_;
};

bool is_apex(const dg::Model& model, const Triangulation& mesh, const Corner& corner) {
  const Point& x = mesh.at(corner.vertex);
  const Point inside = x + turned(corner.first);
  return !model.area.empty() && dg::evaluate(model.area, x.transpose()) <
                                    1e-6 * dg::evaluate(model.area, inside.transpose());
}

}  // namespace

Graph extract_waves(const dg::Model& model, const Captured& captured) {
  const Gas gas(*model.physics->gas());
  const Triangulation& mesh = captured.mesh;
  const std::vector<Corner> corners = find_corners(model, captured.groups, mesh);
  const Wake wake(model, captured);
  std::vector<Corner> sources;
  std::copy_if(corners.begin(), corners.end(), std::back_inserter(sources),
               [&](const Corner& corner) {
                 return corner.emits && !wake.surrounds(mesh.at(corner.vertex));
               });
  Joiner joiner(gas, mesh, wake, sources);
  joiner.add_shocks(trace_ridges(gas, mesh, wake, WaveKind::shock));
  for (const Ridge& ridge : trace_ridges(gas, mesh, wake, WaveKind::slip_line))
    joiner.add_slip_line(ridge);
  Graph graph = joiner.graph();
  for (const Corner& source : sources) add_fans(gas, mesh, source, corners, graph);
  for (const Corner& source : sources) {
    if (is_apex(model, mesh, source)) add_conical_rays(gas, mesh, source, graph);
  }
  return graph;
}

}  // namespace rankine::waves
