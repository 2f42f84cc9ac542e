#include "remeshing/remesher.hpp"

#include <algorithm>
#include <utility>

#include "profile.hpp"
#include "remeshing/cavities.hpp"
#include "remeshing/quality.hpp"
#include "remeshing/smoothing.hpp"

namespace rankine::remeshing {
namespace {

/// Edges are split above the first length and collapsed under the second, if that makes none
/// longer than the third.
constexpr double long_edge = 1.5, short_edge = 0.72, longest_made = 1.55;
/// A collapse may halve the least quality about it, or leave it above this.
template <int D>
constexpr double fair = D == 2 ? 0.35 : 0.12;
/// A cell under this is worth any collapse that helps, up to this length.
constexpr double poor = 0.1, longest_new_edge = 2.2;
/// The normals of a shock are unsure at a kink or a tip, and must not keep its facets tiny there.
/// So an edge under this length may go with a worse fit.
constexpr double tiny_edge = 0.45, least_fit_of_shock = 0.3;
/// A wave is joined to an earlier one across a gap of this length, or across this on the boundary.
constexpr double widest_gap = 0.6, widest_strip = 0.3;
/// A cell of this quality is upright beyond doubt.
constexpr double upright = 1e-7;
/// A vertex that moves by less gives its neighbours no reason to try again.
constexpr double slight = 0.1;

template <int D>
class Remesher {
 public:
  Remesher(const Background<D>& background, const Plan<D>& plan, Simplices<D>& mesh)
      : background_(background), plan_(plan), mesh_(mesh), stirred_(mesh.vertices.size(), 0) {}

  /// If `late`, the short edges that are left between waves are knots, and must go. Returns
  /// whether the mesh has settled.
  bool resize_edges(bool late) {
    int count = 0;
    if (plan_.joins_waves) {
      for (const auto& [a, b] : edges_beyond(widest_gap, -1, true))
        count += weld(a, b, late) || weld(b, a, late) ? 1 : 0;
    }
    for (const Edge& edge : edges_beyond(short_edge, -1)) count += shorten(edge) ? 1 : 0;
    bool coarse = false;
    for (const Edge& edge : edges_beyond(long_edge, 1)) {
      if (!split(edge)) continue;
      ++count;
      coarse = coarse || length(mesh_, edge) > 2 * long_edge;
    }
    return !coarse && count < plan_.settled * mesh_.vertex_count();
  }

  void polish() {
    for (int t = 0; t < mesh_.cell_count(); ++t) {
      if (mesh_.cells[t].removed() || !is_stirred(mesh_.cells[t].vertex)) continue;
      const double own = quality(mesh_, mesh_.cells[t].vertex);
      if (own < plan_.good) mend(t, own);
    }
    size_t kept = 0;
    for (int v = 0; v < mesh_.vertex_count(); ++v) {
      if (!mesh_.vertices[v].cells.empty()) stirred_[kept++] = stirred_[v];
    }
    stirred_.resize(kept);
    mesh_.compact();
    for (int v = 0; v < mesh_.vertex_count(); ++v) {
      if (mesh_.vertices[v].astray || is_stirred(std::array{v})) move(v);
    }
    ++pass_;
  }

 private:
  /// Keeps the best of the changes that it is shown.
  struct Choice {
    double merit = 0;
    std::optional<Change<D>> change = {};
  };

  /// Whether anything has changed about one of these vertices, in this pass or the last. Elsewhere
  /// an edit would only be refused again.
  template <class List>
  bool is_stirred(const List& vertices) const {
    return std::any_of(vertices.begin(), vertices.end(),
                       [&](int v) { return stirred_[v] + 1 >= pass_; });
  }

  void stir(const Corners<D>& cell) {
    for (const int v : cell) stirred_[v] = pass_;
  }

  void apply(const Change<D>& change) {
    mesh_.apply(change);
    stirred_.resize(mesh_.vertices.size());
    for (const Corners<D>& cell : change.cells) stir(cell);
  }

  void move(int v) {
    const Vertex<D>& vertex = mesh_.vertices[v];
    const Point<D> from = vertex.x;
    const bool astray = vertex.astray;
    if (astray) bring_home(v);
    if (smooth(v, plan_.good, mesh_)) describe(v);
    if (!astray && length_in(vertex.metric, vertex.x - from) < slight) return;
    for (const int t : vertex.cells) stir(mesh_.cells[t].vertex);
  }

  void describe(int v) {
    background_.describe(mesh_.vertices[v]);
    if (plan_.resize) plan_.resize(mesh_.vertices[v]);
  }

  /// Those above the bound, the longest first; or with the sign −1, the reverse.
  std::vector<Edge> edges_beyond(double bound, double sign, bool everywhere = false) const {
    std::vector<std::pair<double, Edge>> found;
    const auto is_open = [&](int v) { return everywhere || is_stirred(std::array{v}); };
    for (const Edge& edge : mesh_.edges(is_open)) {
      const double excess = sign * (length(mesh_, edge) - bound);
      // The rounding keeps the order of equal edges from depending on the units.
      if (excess > 0) found.emplace_back(-std::round(1e3 * excess), edge);
    }
    std::sort(found.begin(), found.end());
    std::vector<Edge> edges;
    edges.reserve(found.size());
    for (const auto& entry : found) edges.push_back(entry.second);
    return edges;
  }

  /// The least quality of the new cells, or 0 if that is under the bound or a facet strays.
  double judge(const Change<D>& change, double bound, bool tiny = false) const {
    double least = 1;
    for (const Corners<D>& cell : change.cells) {
      least = std::min(least, quality(mesh_, cell));
      if (!(least > std::max(bound, upright))) return 0;
    }
    const auto strays = [&](const Facet<D>& facet) {
      const bool lax = tiny && !mesh_.is_boundary(facet.surface);
      const double own = fit(mesh_, facet);
      const auto was_as_bad = [&](int f) {
        return mesh_.facets[f].surface == facet.surface && fit(mesh_, mesh_.facets[f]) < own + 1e-9;
      };
      return own < (lax ? least_fit_of_shock : least_fit) &&
             std::none_of(change.old_facets.begin(), change.old_facets.end(), was_as_bad);
    };
    return std::any_of(change.facets.begin(), change.facets.end(), strays) ? 0 : least;
  }

  /// Of two that are alike but for rounding, the first stays.
  void consider(std::optional<Change<D>> change, double bound, Choice& best,
                bool tiny = false) const {
    if (!change) return;
    const double merit = judge(*change, std::max(bound, (1 + 1e-6) * best.merit), tiny);
    if (merit > 0) best = {merit, std::move(change)};
  }

  bool apply(const Choice& best) {
    if (best.change) apply(*best.change);
    return best.change.has_value();
  }

  /// It makes no edge longer than `longest`, unless it removes a longer one.
  std::optional<Change<D>> plan_short_collapse(int remove, int keep, double longest) const {
    double before = 0, after = 0;
    for (const int other : mesh_.neighbours(remove)) {
      if (other == keep) continue;
      const double made = length(mesh_, {keep, other});
      if (made <= longest) continue;
      before = std::max(before, length(mesh_, {remove, other}));
      after = std::max(after, made);
    }
    return after > before ? std::nullopt : plan_collapse(mesh_, remove, keep);
  }

  bool shorten(const Edge& edge) {
    if (mesh_.vertices[edge[0]].cells.empty() || mesh_.vertices[edge[1]].cells.empty())
      return false;
    Choice best;
    for (const int end : {0, 1}) {
      std::optional<Change<D>> change = plan_short_collapse(edge[end], edge[1 - end], longest_made);
      if (!change) continue;
      const double bound = std::min(fair<D>, least_quality(mesh_, change->old_cells) / 2);
      consider(std::move(change), bound, best, length(mesh_, edge) < tiny_edge);
    }
    return apply(best);
  }

  bool weld(int remove, int keep, bool forced) {
    const double gap = length(mesh_, {remove, keep});
    if (gap > widest_strip && !is_loose(mesh_, remove)) return false;
    const double bound = std::min(fair<D>, least_quality(mesh_, mesh_.vertices[remove].cells)) / 2;
    Choice only;
    consider(plan_weld(mesh_, remove, keep, forced && gap < widest_strip), bound, only, forced);
    return apply(only);
  }

  bool split(const Edge& edge) {
    const Change<D> change = plan_fan(mesh_, edge, mesh_.vertex_count());
    if (change.cells.empty()) return false;
    // The two parts are equally long in the metric.
    const Point<D> along = mesh_.at(edge[1]) - mesh_.at(edge[0]);
    const double ratio = length_in(mesh_.vertices[edge[0]].metric, along) /
                         length_in(mesh_.vertices[edge[1]].metric, along);
    const int middle = mesh_.add_between(edge, std::clamp(1 / (1 + std::sqrt(ratio)), 0.2, 0.8));
    // Among triangles a vertex that is in the way can be removed, so none need be left astray.
    if (D == 2 && !change.facets.empty()) {
      mesh_.put_on_surfaces(mesh_.vertices[middle]);
      const auto is_upright = [&](const Corners<D>& cell) {
        return quality(mesh_, cell) > upright;
      };
      if (!std::all_of(change.cells.begin(), change.cells.end(), is_upright)) {
        mesh_.vertices.pop_back();
        return mesh_.is_boundary(change.facets[0].surface) && clear(edge, change.old_cells[0]);
      }
    }
    apply(change);
    if (D == 3 && !change.facets.empty()) bring_home(middle);
    describe(middle);
    return true;
  }

  /// Removes the other vertex of a triangle, at any cost in quality.
  bool clear(const Edge& edge, int t) {
    Choice best;
    for (const int apex : mesh_.cells[t].vertex) {
      if (holds(edge, apex)) continue;
      for (const int end : edge) consider(plan_collapse(mesh_, apex, end), 0, best);
    }
    return apply(best);
  }

  /// Moves a vertex toward its surfaces, as far as its cells allow. Those are then mended.
  void bring_home(int v) {
    Vertex<D>& vertex = mesh_.vertices[v];
    const Point<D> from = vertex.x;
    const double bound = std::min(fair<D>, least_quality(mesh_, vertex.cells)) / 4;
    mesh_.put_on_surfaces(vertex);
    constexpr int halvings = 3;
    for (int k = 0; k <= halvings && least_quality(mesh_, vertex.cells) < bound; ++k) {
      vertex.x = k == halvings ? from : Point<D>((from + vertex.x) / 2);
      vertex.astray = vertex.curved;
    }
  }

  /// Makes the swap that helps a cell most, or for a poor one also a collapse.
  void mend(int t, double own) {
    const Corners<D> cell = mesh_.cells[t].vertex;
    const double bound = 1.05 * own;
    Choice best;
    if constexpr (D == 3) {
      for (int k = 1; k <= D; ++k) {
        for (int j = 0; j < k; ++j) {
          const Edge edge = {cell[j], cell[k]};
          for (const int apex : ring(edge)) consider(plan_swap(mesh_, edge, apex), bound, best);
        }
      }
    }
    for (int face = 0; face <= D; ++face) consider(plan_piercing(mesh_, t, face), bound, best);
    for (const int remove : cell) {
      for (const int keep : cell) {
        if (own < poor && !best.change && remove != keep)
          consider(plan_short_collapse(remove, keep, longest_new_edge), bound, best);
      }
    }
    apply(best);
  }

  /// The vertices about an edge of tetrahedra, or none if they are too many for a fan to be good.
  std::vector<int> ring(const Edge& edge) const {
    constexpr size_t most = 6;
    std::vector<int> list;
    list.reserve(2 * most);
    for (const int t : mesh_.vertices[edge[0]].cells) {
      if (!holds(mesh_.cells[t].vertex, edge[1])) continue;
      for (const int v : mesh_.cells[t].vertex) {
        if (!holds(edge, v) && !holds(list, v)) list.push_back(v);
      }
    }
    // All fans in a closed ring of three are the same.
    const bool closed = mesh_.surfaces(edge[0], edge[1]).empty();
    list.resize(list.size() > most ? 0 : list.size() - (closed && list.size() <= 4 ? 2 : 0));
    return list;
  }

  const Background<D>& background_;
  const Plan<D>& plan_;
  Simplices<D>& mesh_;
  int pass_ = 0;
  std::vector<int> stirred_;  ///< By vertex: the last pass that changed one of its cells.
};

}  // namespace

template <int D>
void remesh(const Background<D>& background, const Plan<D>& plan, Simplices<D>& mesh) {
  const kernels::Region region("remeshing");
  Remesher<D> remesher(background, plan, mesh);
  for (int pass = 0; pass < plan.passes; ++pass) {
    const bool settled = remesher.resize_edges(2 * pass > plan.passes + 2);
    remesher.polish();
    if (settled) break;
  }
  remesher.polish();
}

template void remesh(const Background<2>&, const Plan<2>&, Simplices<2>&);
template void remesh(const Background<3>&, const Plan<3>&, Simplices<3>&);

}  // namespace rankine::remeshing
