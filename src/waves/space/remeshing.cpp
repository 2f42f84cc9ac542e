#include "waves/space/remeshing.hpp"

#include <Eigen/LU>
#include <algorithm>

#include "profile.hpp"
#include "waves/space/tensors.hpp"

namespace rankine::waves::space {
namespace {

/// Edges are split above the first length and collapsed under the second, if that makes none
/// longer than the third.
constexpr double long_edge = 1.5, short_edge = 0.72, longest_made = 1.55;
/// A collapse may halve the least quality about it, or leave it above this.
constexpr double fair = 0.12;
/// A cell under this is worth any collapse that helps, up to this length.
constexpr double poor = 0.1, longest_new_edge = 2.2;
/// No edit turns a facet further from the normals at its vertices than this cosine allows.
constexpr double least_fit = 0.92;
/// The normals of a shock are unsure at a kink or a tip, and must not keep its facets tiny there.
/// So an edge under this length may go with a worse fit.
constexpr double tiny_edge = 0.45, least_fit_of_shock = 0.3;
/// A shock is joined to an earlier one across a gap of this length, or across this on the boundary.
constexpr double widest_gap = 0.6, widest_strip = 0.3;
/// Scales the quality of a cell that has all its vertices on one surface, and would be flat if its
/// edges followed that.
constexpr double on_one_surface = 0.02;

class Remesher {
 public:
  Remesher(const Background& background, const std::vector<Sheet>& sheets, double good,
           Tetrahedralization& mesh)
      : background_(background), sheets_(sheets), good_(good), mesh_(mesh) {}

  /// If `late`, the short edges that are left between shocks are knots, and must go.
  void pass(bool late) {
    if (sheets_.size() > 1) {
      for (const auto& [a, b] : edges_beyond(widest_gap, -1)) {
        if (!weld(a, b, late)) weld(b, a, late);
      }
    }
    for (const Edge& edge : edges_beyond(short_edge, -1)) shorten(edge);
    for (const Edge& edge : edges_beyond(long_edge, 1)) split(edge);
    polish();
  }

  void polish() {
    mesh_.compact();
    for (int t = 0; t < mesh_.cell_count(); ++t) {
      if (mesh_.cells[t][0] == none) continue;
      const double own = quality(mesh_.cells[t]);
      if (own < good_) mend(t, own);
    }
    mesh_.compact();
    for (int v = 0; v < mesh_.vertex_count(); ++v) {
      if (mesh_.vertices[v].astray) bring_home(v);
      smooth(v);
    }
  }

 private:
  double length(const Edge& edge) const {
    const Point along = mesh_.at(edge[1]) - mesh_.at(edge[0]);
    return std::sqrt(length_in(mesh_.vertices[edge[0]].metric, along) *
                     length_in(mesh_.vertices[edge[1]].metric, along));
  }

  /// Those above the bound, the longest first; or with the sign −1, the reverse.
  std::vector<Edge> edges_beyond(double bound, double sign) const {
    std::vector<std::pair<double, Edge>> found;
    for (const Edge& edge : mesh_.edges()) {
      const double excess = sign * (length(edge) - bound);
      // The rounding keeps the order of equal edges from depending on the units.
      if (excess > 0) found.emplace_back(-std::round(1e6 * excess), edge);
    }
    std::sort(found.begin(), found.end());
    std::vector<Edge> edges;
    edges.reserve(found.size());
    for (const auto& entry : found) edges.push_back(entry.second);
    return edges;
  }

  bool lies_on_one_surface(const Tetrahedron& cell) const {
    const auto is_inside = [&](int v) { return mesh_.vertices[v].facets.empty(); };
    if (std::any_of(cell.begin(), cell.end(), is_inside)) return false;
    for (const int first : cell) {
      for (const auto& entry : mesh_.vertices[first].normals) {
        const Point& normal = entry.second;
        const auto is_on = [&](int v) {
          const Vertex& vertex = mesh_.vertices[v];
          if (const Point* own = vertex.normal(entry.first)) return own->dot(normal) > 0;
          return std::any_of(vertex.facets.begin(), vertex.facets.end(),
                             [&](int f) { return mesh_.facets[f].surface == entry.first; });
        };
        if (std::all_of(cell.begin(), cell.end(), is_on)) return true;
      }
    }
    return false;
  }

  /// 1 for a regular cell in the mean of its metrics, and negative for an inverted one.
  double quality(const Tetrahedron& cell) const {
    const std::vector<Vertex>& all = mesh_.vertices;
    const Tensor metric =
        all[cell[0]].metric + all[cell[1]].metric + all[cell[2]].metric + all[cell[3]].metric;
    const Point centre = (all[cell[0]].x + all[cell[1]].x + all[cell[2]].x + all[cell[3]].x) / 4;
    double squares = 0;  // A quarter of the sum over the edges.
    for (const int v : cell) squares += (all[v].x - centre).dot(metric * (all[v].x - centre));
    const double regular = 9 * std::sqrt(3.0);
    return regular * mesh_.volume(cell) *
           std::sqrt(metric.determinant() / (squares * squares * squares)) *
           (lies_on_one_surface(cell) ? on_one_surface : 1);
  }

  double least_quality(const std::vector<int>& cells) const {
    double least = 1;
    for (const int t : cells) least = std::min(least, quality(mesh_.cells[t]));
    return least;
  }

  double fit(const Facet& facet) const {
    const Point own = mesh_.normal(facet.vertex).normalized();
    double least = 1;
    for (const int v : facet.vertex) {
      if (const Point* normal = mesh_.vertices[v].normal(facet.surface))
        least = std::min(least, own.dot(*normal));
    }
    return least;
  }

  double fit_asked(const std::vector<int>& facets) const {
    double least = least_fit;
    for (const int f : facets) least = std::min(least, fit(mesh_.facets[f]));
    return least - 1e-9;
  }

  /// The least quality of the new cells, or 0 if that is under the bound or a facet strays.
  double judge(const Change& change, double bound, bool tiny = false) const {
    double least = 1;
    for (const Tetrahedron& cell : change.cells) {
      least = std::min(least, quality(cell));
      if (least <= bound) return 0;
    }
    const auto strays = [&](const Facet& facet) {
      const bool lax = tiny && facet.surface >= mesh_.patch_count();
      const double own = fit(facet);
      const auto was_as_bad = [&](int f) {
        return mesh_.facets[f].surface == facet.surface && fit(mesh_.facets[f]) < own + 1e-9;
      };
      return own < (lax ? least_fit_of_shock : least_fit) &&
             std::none_of(change.old_facets.begin(), change.old_facets.end(), was_as_bad);
    };
    return std::any_of(change.facets.begin(), change.facets.end(), strays) ? 0 : least;
  }

  std::optional<Change> plan_collapse(int remove, int keep, double longest) const {
    double before = 0, after = 0;
    for (const int other : mesh_.neighbours(remove)) {
      if (other == keep) continue;
      const double made = length({keep, other});
      if (made <= longest) continue;
      before = std::max(before, length({remove, other}));
      after = std::max(after, made);
    }
    return after > before ? std::nullopt : mesh_.plan_collapse(remove, keep);
  }

  void shorten(const Edge& edge) {
    if (mesh_.vertices[edge[0]].cells.empty() || mesh_.vertices[edge[1]].cells.empty()) return;
    std::optional<Change> best;
    double most = 0;
    for (const int end : {0, 1}) {
      std::optional<Change> change = plan_collapse(edge[end], edge[1 - end], longest_made);
      if (!change) continue;
      const double bound = std::min(fair, least_quality(change->old_cells) / 2);
      const double merit = judge(*change, std::max(bound, most), length(edge) < tiny_edge);
      if (merit > 0) std::tie(most, best) = std::pair(merit, std::move(change));
    }
    if (best) mesh_.apply(*best);
  }

  bool weld(int remove, int keep, bool forced) {
    const double gap = length({remove, keep});
    if (gap > widest_strip && !mesh_.is_loose(remove)) return false;
    const std::optional<Change> change =
        mesh_.plan_weld(remove, keep, forced && gap < widest_strip);
    if (!change ||
        judge(*change, std::min(fair, least_quality(change->old_cells)) / 2, forced) == 0)
      return false;
    mesh_.apply(*change);
    return true;
  }

  void split(const Edge& edge) {
    const int middle = mesh_.add_between(edge, 0.5);
    mesh_.apply(mesh_.plan_fan(edge, middle));
    if (!mesh_.vertices[middle].facets.empty()) bring_home(middle);
    background_.describe(mesh_.vertices[middle]);
  }

  /// Moves a vertex toward its surfaces, as far as its cells allow. Those are then mended.
  void bring_home(int v) {
    Vertex& vertex = mesh_.vertices[v];
    const Point from = vertex.x;
    const double bound = std::min(fair, least_quality(vertex.cells)) / 4;
    put_on_surfaces(mesh_, sheets_, vertex);
    constexpr int halvings = 3;
    for (int k = 0; k <= halvings && least_quality(vertex.cells) < bound; ++k) {
      vertex.x = k == halvings ? from : Point((from + vertex.x) / 2);
      vertex.astray = vertex.support.curved();
    }
  }

  /// Makes the swap that helps a cell most, or for a poor one also a collapse.
  void mend(int t, double own) {
    const Tetrahedron cell = mesh_.cells[t];
    std::optional<Change> best;
    double most = 1.05 * std::max(own, 0.0);
    const auto consider = [&](std::optional<Change> change) {
      const double merit = change ? judge(*change, most) : 0;
      if (merit > 0) std::tie(most, best) = std::pair(merit, std::move(change));
    };
    for (int k = 1; k < 4; ++k) {
      for (int j = 0; j < k; ++j) {
        const Edge edge = {cell[j], cell[k]};
        for (const int apex : ring(edge)) consider(mesh_.plan_swap(edge, apex));
      }
    }
    for (int face = 0; face < 4; ++face) consider(plan_piercing(t, face));
    for (int k = 0; k < 16 && !best && own < poor; ++k) {
      if (k / 4 != k % 4) consider(plan_collapse(cell[k / 4], cell[k % 4], longest_new_edge));
    }
    if (best) mesh_.apply(*best);
  }

  /// The vertices about an edge, or none if they are too many for a fan to be good.
  std::vector<int> ring(const Edge& edge) const {
    constexpr size_t most = 6;
    std::vector<int> list;
    for (const int t : mesh_.vertices[edge[0]].cells) {
      if (!holds(mesh_.cells[t], edge[1])) continue;
      for (const int v : mesh_.cells[t]) {
        if (!holds(edge, v) && std::count(list.begin(), list.end(), v) == 0) list.push_back(v);
      }
    }
    // All fans in a closed ring of three are the same.
    const bool closed = mesh_.surfaces(edge[0], edge[1]).empty();
    list.resize(list.size() > most ? 0 : list.size() - (closed && list.size() <= 4 ? 2 : 0));
    return list;
  }

  /// Three cells about the edge between the apexes of two.
  std::optional<Change> plan_piercing(int t, int face) const {
    const int other = mesh_.across(t, face);
    if (other == none || mesh_.facet_on(face_of(mesh_.cells[t], face)) != none) return std::nullopt;
    const Tetrahedron &near = mesh_.cells[t], &far = mesh_.cells[other];
    const int apex = *std::find_if(far.begin(), far.end(), [&](int v) { return !holds(near, v); });
    Change change{{t, other}, {}, {}, {}};
    for (int k = 0; k < 4; ++k) {
      if (k != face) change.cells.emplace_back(near)[k] = apex;
    }
    return change;
  }

  /// Where a vertex would make one of its cells regular.
  Point best_place_in(const Tetrahedron& cell, int v) const {
    const auto face = face_of(cell, int(std::find(cell.begin(), cell.end(), v) - cell.begin()));
    const Tensor& metric = mesh_.vertices[v].metric;
    Point centre = Point::Zero();
    double side = 0;
    for (int k = 0; k < 3; ++k) {
      centre += mesh_.at(face[k]) / 3;
      side += length_in(metric, mesh_.at(face[k]) - mesh_.at(face[(k + 1) % 3])) / 3;
    }
    const Point inward = -metric.inverse() * mesh_.normal(face);
    return centre + std::sqrt(2.0 / 3) * side / length_in(metric, inward) * inward;
  }

  /// Takes from a motion what would leave the vertex's surfaces. False if it cannot move at all.
  bool restrain(int v, Point& motion) const {
    const Vertex& vertex = mesh_.vertices[v];
    if (vertex.facets.empty()) return true;
    const std::vector<int> ends = mesh_.creases(v);
    if (ends.empty() && vertex.normals.size() == 1) {
      motion -= motion.dot(vertex.normals[0].second) * vertex.normals[0].second;
    } else if (ends.size() == 2 && mesh_.surfaces(v, ends[0]) == mesh_.surfaces(v, ends[1])) {
      const Point along = (mesh_.at(ends[1]) - mesh_.at(ends[0])).normalized();
      motion = motion.dot(along) * along;
    } else {
      return false;
    }
    return !vertex.support.corner;
  }

  void smooth(int v) {
    Vertex& vertex = mesh_.vertices[v];
    std::pair<double, int> worst = {HUGE_VAL, none};
    for (const int t : vertex.cells) worst = std::min(worst, {quality(mesh_.cells[t]), t});
    if (worst.first > std::sqrt(good_)) return;
    Point to_all = Point::Zero();
    for (const int t : vertex.cells)
      to_all += (best_place_in(mesh_.cells[t], v) - vertex.x) / double(vertex.cells.size());
    const Point to_worst = best_place_in(mesh_.cells[worst.second], v) - vertex.x;
    const double asked = fit_asked(vertex.facets);
    const Point x = vertex.x;
    const auto normals = vertex.normals;
    const bool astray = vertex.astray;
    for (Point motion : {to_all, Point(0.3 * to_worst), Point(0.08 * to_worst)}) {
      if (!restrain(v, motion)) return;
      const auto helps = [&](int t) { return quality(mesh_.cells[t]) > worst.first + 1e-6; };
      vertex.x = x + motion;
      // Most trials fail, so they are judged before the costly projection too.
      if (std::all_of(vertex.cells.begin(), vertex.cells.end(), helps)) {
        if (vertex.facets.empty()) return background_.describe(vertex);
        put_on_surfaces(mesh_, sheets_, vertex);
        if (std::all_of(vertex.cells.begin(), vertex.cells.end(), helps) &&
            fit_asked(vertex.facets) >= asked)
          return background_.describe(vertex);
        vertex.normals = normals;
        vertex.astray = astray;
      }
      vertex.x = x;
      if (worst.first > good_) return;
    }
  }

  const Background& background_;
  const std::vector<Sheet>& sheets_;
  double good_;
  Tetrahedralization& mesh_;
};

}  // namespace

void remesh(const Background& background, const std::vector<Sheet>& sheets,
            const Remeshing& remeshing, Tetrahedralization& mesh) {
  const kernels::Region region("remeshing");
  Remesher remesher(background, sheets, remeshing.good, mesh);
  for (int pass = 0; pass < remeshing.passes; ++pass)
    remesher.pass(2 * pass > remeshing.passes + 2);
  remesher.polish();
}

}  // namespace rankine::waves::space
