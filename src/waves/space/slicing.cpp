#include "waves/space/slicing.hpp"

#include <algorithm>
#include <set>

#include "remeshing/cavities.hpp"

namespace rankine::waves::space {
namespace {

/// A shock is followed this many edges beyond its stations, which are missing near its borders.
constexpr int rings = 3;
constexpr int level_rounds = 4;
/// No edge is split nearer to an end than this part of it.
constexpr double margin = 0.08;
/// A wall compresses the gas if the sine of the angle at which it meets it is above this.
constexpr double least_incidence = 0.03;

class Slicer {
 public:
  Slicer(const dg::Model& model, Captured& captured, std::vector<bool>& taken)
      : model_(model),
        groups_(captured.groups),
        mesh_(captured.mesh),
        taken_(taken),
        band_(mesh_.vertices.size()) {}

  Sheet run(const Shock& shock, int surface) {
    mark_band(shock);
    for (int ring = 0; ring < rings; ++ring) widen_band();
    const std::vector<int> sources = attach();
    remove_islands();
    split_edges();
    add_facets(surface);
    taken_.resize(mesh_.vertices.size(), true);
    for (const Station& station : shock) taken_[station.vertex] = true;
    return {surface, sources, mesh_};
  }

 private:
  /// What is known of the shock at a vertex near it.
  struct Near {
    double level = 0;
    State ahead = State::Zero();
    double height = 0;  ///< Negative ahead of the shock, and 0 on it.
  };

  double log_pressure(int v) const { return std::log(mesh_.vertices[v].state[4]); }

  /// The mean over the neighbours that are in the band, and the least and greatest heights there.
  std::optional<Near> mean_about(int v, double& low, double& high) const {
    Near sum;
    int count = 0;
    for (const int other : mesh_.neighbours(v)) {
      if (!band_[other]) continue;
      sum.level += band_[other]->level;
      sum.ahead += band_[other]->ahead;
      low = std::min(low, band_[other]->height);
      high = std::max(high, band_[other]->height);
      ++count;
    }
    if (count == 0) return std::nullopt;
    return Near{sum.level / count, sum.ahead / count, log_pressure(v) - sum.level / count};
  }

  void mark_band(const Shock& shock) {
    for (const Station& station : shock) {
      if (!taken_[station.vertex]) band_[station.vertex] = Near{station.level, station.ahead};
    }
    for (int round = 0; round < level_rounds; ++round) {
      for (const Station& station : shock) {
        double low = 0, high = 0;
        if (band_[station.vertex]) band_[station.vertex] = mean_about(station.vertex, low, high);
      }
    }
  }

  /// A vertex beside only one side of the shock is on that side, whatever wave it lies in.
  void widen_band() {
    std::vector<std::optional<Near>> wider = band_;
    for (int v = 0; v < mesh_.vertex_count(); ++v) {
      double low = HUGE_VAL, high = -HUGE_VAL;
      if (band_[v] || taken_[v]) continue;
      wider[v] = mean_about(v, low, high);
      if (!wider[v]) continue;
      double& height = wider[v]->height;
      if (low * high > 0 && height * low <= 0) height = low > 0 ? low : high;
    }
    band_ = std::move(wider);
  }

  /// The sine of the angle at which a facet meets the gas, if it is a wall's, and else 0.
  double incidence(const Facet& facet, const Point& stream) const {
    if (facet.surface >= mesh_.patch_count() ||
        model_.conditions[groups_[facet.surface]].kind != kernels::BoundaryKind::slip_wall)
      return 0;
    return mesh_.normal(facet.vertex).normalized().dot(stream.normalized());
  }

  /// Whether a wall that compresses the gas begins at a vertex: at a tip, or at an edge that the
  /// gas crosses faster than sound.
  bool leads(int v) const {
    const Vertex& vertex = mesh_.vertices[v];
    if (vertex.support.curve == nullptr && !vertex.support.corner) return false;
    const State& w = band_[v]->ahead;
    const Point mach = w.segment<3>(1) / model_.physics->gas()->sound(w.transpose());
    const std::vector<int> ends = mesh_.creases(v);
    bool any = false, all_downstream = true;
    for (const int f : vertex.facets) {
      const Facet& facet = mesh_.facets[f];
      if (incidence(facet, mach) < least_incidence) continue;
      any = true;
      const Point centre =
          (mesh_.at(facet.vertex[0]) + mesh_.at(facet.vertex[1]) + mesh_.at(facet.vertex[2])) / 3;
      for (const int other : facet.vertex) {
        if (other == v) continue;
        const Point along = (mesh_.at(other) - vertex.x).normalized();
        all_downstream = all_downstream && along.dot(mach) > 0;
        const Point away = centre - vertex.x - (centre - vertex.x).dot(along) * along;
        if (std::count(ends.begin(), ends.end(), other) > 0 && away.normalized().dot(mach) > 1)
          return true;
      }
    }
    return any && all_downstream && vertex.support.corner;
  }

  /// Whether the gas upstream of a vertex is still ahead of the shock.
  bool is_attached(int v) const {
    const Point stream = band_[v]->ahead.segment<3>(1).normalized();
    double sum = 0;
    for (const int other : mesh_.neighbours(v)) {
      const double upstream = (mesh_.at(v) - mesh_.at(other)).normalized().dot(stream);
      if (band_[other] && upstream > 0.3) sum += upstream * band_[other]->height;
    }
    return sum <= 0;
  }

  /// The leading vertices of those edges and tips at which the shock is mostly attached.
  std::vector<int> find_sources() const {
    std::vector<bool> left(band_.size());
    for (int v = 0; v < mesh_.vertex_count(); ++v) left[v] = band_[v] && leads(v);
    std::vector<int> sources;
    for (int first = 0; first < mesh_.vertex_count(); ++first) {
      if (!left[first]) continue;
      std::vector<int> edge = {first};
      left[first] = false;
      for (size_t k = 0; k < edge.size(); ++k) {
        for (const int v : mesh_.creases(edge[k])) {
          if (left[v]) edge.push_back(v);
          left[v] = false;
        }
      }
      const size_t votes =
          std::count_if(edge.begin(), edge.end(), [&](int v) { return is_attached(v); });
      if (2 * votes >= edge.size()) sources.insert(sources.end(), edge.begin(), edge.end());
    }
    return sources;
  }

  /// Puts the vertices of a facet's patch on one side of the shock, within a few rings of it.
  void force_side(int first, double sign) {
    const int patch = mesh_.facets[first].surface;
    std::set<int> reached(mesh_.facets[first].vertex.begin(), mesh_.facets[first].vertex.end());
    for (int ring = 1; ring < rings; ++ring) {
      for (const int v : std::set(reached)) {
        for (const int f : mesh_.vertices[v].facets) {
          const Facet& facet = mesh_.facets[f];
          if (facet.surface == patch) reached.insert(facet.vertex.begin(), facet.vertex.end());
        }
      }
    }
    for (const int v : reached) {
      if (band_[v]) band_[v]->height = sign * std::abs(band_[v]->height);
    }
  }

  /// Puts the shock through the vertices at which it begins, with the wall that makes it behind it,
  /// and the boundary across a leading edge ahead. Returns those vertices.
  std::vector<int> attach() {
    std::vector<int> sources = find_sources();
    for (const int v : sources) band_[v]->height = 0;
    const auto is_source = [&](int v) { return band_[v] && band_[v]->height == 0; };
    for (const bool compresses : {false, true}) {
      for (const int v : sources) {
        for (const int f : mesh_.vertices[v].facets) {
          const Facet& facet = mesh_.facets[f];
          if (facet.surface >= mesh_.patch_count() ||
              compresses != (incidence(facet, band_[v]->ahead.segment<3>(1)) >= least_incidence))
            continue;
          if (compresses || std::count_if(facet.vertex.begin(), facet.vertex.end(), is_source) == 2)
            force_side(f, compresses ? 1 : -1);
        }
      }
    }
    return sources;
  }

  /// A few vertices that are cut off from the rest of their side go over to the other.
  void remove_islands() {
    constexpr size_t smallest = 10;
    std::vector<bool> seen(band_.size(), false);
    for (int first = 0; first < mesh_.vertex_count(); ++first) {
      if (seen[first] || !band_[first]) continue;
      std::vector<int> island = {first};
      seen[first] = true;
      for (size_t k = 0; k < island.size(); ++k) {
        for (const int v : mesh_.neighbours(island[k])) {
          if (seen[v] || !band_[v] || band_[v]->height * band_[first]->height <= 0) continue;
          seen[v] = true;
          island.push_back(v);
        }
      }
      for (const int v : island) band_[v]->height *= island.size() < smallest ? -1 : 1;
    }
  }

  void split_edges() {
    for (const Edge& edge : mesh_.edges()) {
      if (!band_[edge[0]] || !band_[edge[1]]) continue;
      const double from = band_[edge[0]]->height, to = band_[edge[1]]->height;
      if (from * to >= 0) continue;
      const int middle =
          mesh_.add_between(edge, std::clamp(from / (from - to), margin, 1 - margin));
      mesh_.apply(remeshing::plan_fan(mesh_, edge, middle));
      band_.emplace_back(Near{});
    }
    mesh_.compact();
  }

  void add_facets(int surface) {
    remeshing::Change<3> change;
    for (int t = 0; t < mesh_.cell_count(); ++t) {
      const Tetrahedron& cell = mesh_.cells[t].vertex;
      const auto is_on = [&](int v) { return band_[v] && band_[v]->height == 0; };
      if (std::count_if(cell.begin(), cell.end(), is_on) != 3) continue;
      const int k =
          static_cast<int>(std::find_if_not(cell.begin(), cell.end(), is_on) - cell.begin());
      const int other = mesh_.cells[t].neighbour[k];
      const auto is_behind = [&](int v) { return band_[v] && band_[v]->height > 0; };
      if (band_[cell[k]] && !is_behind(cell[k]) && other != none &&
          std::any_of(mesh_.cells[other].vertex.begin(), mesh_.cells[other].vertex.end(),
                      is_behind))
        change.facets.push_back({face_of(cell, k), surface});
    }
    mesh_.apply(change);
  }

  const dg::Model& model_;
  const std::vector<int>& groups_;
  Tetrahedralization& mesh_;
  std::vector<bool>& taken_;  ///< By vertex: whether it lies in an earlier shock.
  std::vector<std::optional<Near>> band_;
};

}  // namespace

void slice(const dg::Model& model, const std::vector<Shock>& shocks, Captured& captured) {
  Tetrahedralization& mesh = captured.mesh;
  std::vector<bool> taken(mesh.vertices.size(), false);
  for (const Shock& shock : shocks) {
    const int surface = mesh.patch_count() + static_cast<int>(mesh.sheets.size());
    mesh.sheets.push_back(Slicer(model, captured, taken).run(shock, surface));
  }
}

}  // namespace rankine::waves::space
