#include "waves/space/cutting.hpp"

#include <algorithm>

#include "profile.hpp"
#include "waves/field_samples.hpp"
#include "waves/space/curving.hpp"
#include "waves/space/sizes.hpp"
#include "waves/space/slicing.hpp"

namespace rankine::waves::space {
namespace {

/// Most of the edges go in the first passes. The rest give the few that remain a good shape.
constexpr Remeshing coarsening = {3, 0.05}, shaping = {8, 0.55};
/// Cells cost little up to this number, so a mesh gets as many, or this part of the user's.
constexpr double few_cells = 220, few_share = 0.6;
/// In widths from the middle of a captured shock: within this, states are those of its sides.
constexpr double smear = 0.5;
constexpr int most_rounds = 6;
/// Where shorter edges do not mend a curved cell, each round would multiply the cells there.
constexpr double most_growth = 2;

/// Which shock a cell touches, if any, and whether it lies behind that.
struct Side {
  int shock = none;
  bool behind = false;
};

std::vector<Side> find_sides(const Tetrahedralization& mesh) {
  std::vector<Side> sides(mesh.cells.size());
  std::vector<int> queue;
  const auto visit = [&](int t, const Side& side) {
    const auto touches = [&](int v) {
      const std::vector<int> own = mesh.surfaces(v, v);
      return std::count(own.begin(), own.end(), mesh.patch_count() + side.shock) > 0;
    };
    if (t == none || sides[t].shock != none ||
        std::none_of(mesh.cells[t].vertex.begin(), mesh.cells[t].vertex.end(), touches))
      return;
    sides[t] = side;
    queue.push_back(t);
  };
  for (int t = 0; t < mesh.cell_count(); ++t) {
    for (int k = 0; k < 4; ++k) {
      const std::array<int, 3> face = face_of(mesh.cells[t].vertex, k);
      const int f = mesh.facet_on(face);
      if (f == none || mesh.facets[f].surface < mesh.patch_count()) continue;
      visit(t, {mesh.facets[f].surface - mesh.patch_count(),
                mesh.normal(face).dot(mesh.normal(mesh.facets[f].vertex)) < 0});
    }
  }
  for (size_t next = 0; next < queue.size(); ++next) {
    const int t = queue[next];
    for (const int other : mesh.cells[t].neighbour) visit(other, sides[t]);
  }
  return sides;
}

/// The captured state at a point on one side of a shock, as it would be if that were sharp.
State sharp_state(const Shock& shock, bool behind, const Point& point, const State& captured) {
  const Station& nearest =
      *std::min_element(shock.begin(), shock.end(), [&](const Station& a, const Station& b) {
        return (a.x - point).squaredNorm() < (b.x - point).squaredNorm();
      });
  const double depth = (behind ? 1 : -1) * (point - nearest.x).dot(nearest.normal);
  if (depth > smear * nearest.width) return captured;
  return behind ? nearest.behind : nearest.ahead;
}

void take_field(const dg::Physics& physics, const Background& background,
                const std::vector<Shock>& shocks, const Wake& wake,
                const Tetrahedralization& straight, mesh::Mesh& mesh) {
  const std::vector<Side> sides = find_sides(straight);
  const FieldSamples samples(physics, mesh);
  for (int e = 0; e < mesh.size(); ++e) {
    int hint = straight.vertices[straight.cells[e].vertex[0]].origin;
    samples.fit(wake, mesh.cells[e], [&](const Point& x) {
      State w = background.state_at(x, hint);
      if (sides[e].shock != none) w = sharp_state(shocks[sides[e].shock], sides[e].behind, x, w);
      return Row(w.transpose());
    });
  }
  mesh.degree = 1;
}

/// That which a quarter of its stations exceed.
double typical_strength(const Shock& shock) {
  std::vector<double> strengths;
  for (const Station& station : shock) strengths.push_back(station.strength());
  std::sort(strengths.begin(), strengths.end());
  return strengths[3 * strengths.size() / 4];
}

void coarsen(const Background& background, double least_cells, Tetrahedralization& mesh) {
  const auto make = [&](const Background& sizes, Tetrahedralization fine) {
    fine.remesh(sizes, coarsening);
    fine.remesh(sizes, shaping);
    return fine;
  };
  Tetrahedralization coarse = make(background, mesh);
  const double shortfall = least_cells / coarse.cell_count();
  if (shortfall > 1.2) {
    // The cells lie in layers along the shocks, and so go as the metric itself.
    for (Vertex& vertex : mesh.vertices) vertex.metric *= std::min(shortfall, 3.0);
    const Background finer(mesh);
    coarse = make(finer, mesh);
  }
  mesh = std::move(coarse);
}

}  // namespace

Cut cut_along_shocks(const dg::Model& model, const mesh::Mesh& given, Captured captured,
                     const CutPlan& plan) {
  const kernels::Region region("cut");
  const dg::Gas& gas = *model.physics->gas();
  Tetrahedralization& mesh = captured.mesh;
  const Wake wake(model, captured.groups, mesh);
  std::vector<Shock> shocks = find_shocks(gas, mesh, Background(mesh), wake);
  set_sizes_for_flow(gas, shocks, wake, plan.scale, plan.resolves_fans, mesh);
  const auto is_weak = [&](const Shock& shock) {
    return typical_strength(shock) < std::log(plan.weakest);
  };
  shocks.erase(std::remove_if(shocks.begin(), shocks.end(), is_weak), shocks.end());
  slice(model, shocks, captured);
  limit_sizes_by_surfaces(model, plan.scale, captured);
  double most_cells = 0;
  for (int round = 1;; ++round) {
    const Background background(mesh);
    Tetrahedralization coarse = mesh;
    coarsen(background, std::min(few_cells, few_share * given.size()), coarse);
    coarse.split_ears();
    Cut cut{make_curved_mesh(given, coarse), static_cast<int>(shocks.size())};
    take_field(*model.physics, background, shocks, wake, coarse, cut.mesh);
    if (round == 1) most_cells = most_growth * cut.mesh.size();
    if (round == most_rounds || cut.mesh.size() > most_cells ||
        !shorten_bulging_edges(cut.mesh, plan.mend, coarse, mesh))
      return cut;
  }
}

}  // namespace rankine::waves::space
