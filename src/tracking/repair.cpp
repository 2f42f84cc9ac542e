#include "tracking/repair.hpp"

#include <fmt/format.h>

#include <Eigen/LU>
#include <algorithm>
#include <cmath>

#include <map>
#include <set>

#include "adapt/transfer.hpp"
#include "basis/square.hpp"
#include "element/digest.hpp"
#include "mesh/editor.hpp"
#include "mesh/geometry.hpp"
#include "mesh/shaping.hpp"
#include "mesh/tetrahedra.hpp"
#include "profile.hpp"
#include "tracking/assessment.hpp"
#include "tracking/shocks.hpp"
#include "tracking/thresholds.hpp"

namespace rankine::tracking {
namespace {

using mesh::Cell;
using mesh::Mesh;

namespace limit = thresholds::repair;
using limit::largest_gap;
using limit::least_evenness;

void stiffen(Cell& cell) {
  cell.stiffness = std::min(limit::stiffening * cell.stiffness, limit::most_stiffness);
}

double widest_gap(const Mesh& mesh, const Cell& cell) {
  double gap = 0;
  for (int face = 0; face < mesh.faces(); ++face)
    gap = std::max(gap, boundary_gap(mesh, cell, face));
  return gap;
}

/// 1 for a copy of the target, falling to 0 as the straight cell flattens.
double shape_quality(const Mesh& mesh, const Cell& cell, const Matrix& target) {
  if (mesh.dimension == 3) {
    const Eigen::Matrix3d g =
        Eigen::Matrix3d(mesh::affine_jacobian(mesh, cell)) * Eigen::Matrix3d(target).inverse();
    return g.determinant() * std::pow(3 / g.squaredNorm(), 1.5);
  }
  const Eigen::Matrix2d g = mesh::affine_jacobian(mesh, cell) * inverse_of(target);
  return 2 * g.determinant() / g.squaredNorm();
}

double absolute_quality(const Mesh& mesh, const Cell& cell) {
  return shape_quality(mesh, cell, mesh::equilateral_target(mesh.dimension, 1));
}

/// The widest spread of a component among the states that the cells around a vertex have there, or
/// that over their size.
double jump_at(const Mesh& mesh, int vertex, bool relative = false) {
  Row low = Row::Constant(mesh.cells[0].field.cols(), HUGE_VAL), high = -low;
  for (const int e : mesh::cells_around(mesh, vertex)) {
    const Cell& cell = mesh.cells[e];
    const auto state =
        cell.field.row(mesh.field_basis().vertex_node(mesh::local_vertex(cell, vertex)));
    low = low.cwiseMin(state);
    high = high.cwiseMax(state);
  }
  return (high - low).maxCoeff() /
         (relative ? (high.cwiseAbs() + low.cwiseAbs()).maxCoeff() + 0.1 : 1);
}

/// Under 1, the cell is crushed: flat, or a small part of its undistorted size.
double health(const Mesh& mesh, const Cell& cell, bool cut) {
  const double size = mesh::volume(mesh, cell) / std::pow(mesh::target_size(cell), mesh.dimension);
  const double shape =
      std::max(shape_quality(mesh, cell, cell.target), absolute_quality(mesh, cell));
  if (mesh.dimension == 2 || cut)
    return cell.crush_allowance * std::min(size / limit::least_volume, shape / limit::least_shape);
  const double margin =
      cell.crush_allowance * std::min(size / limit::least_volume, shape / limit::least_shape_in_3d);
  const double early = cell.crush_allowance *
                       std::min(size / limit::least_volume_on_jump, shape / limit::least_shape);
  const auto on_jump = [&](int vertex) { return jump_at(mesh, vertex, true) > limit::jump; };
  return early < 1 && mesh.degree > 0 &&
                 std::all_of(cell.vertex.begin(), cell.vertex.end(), on_jump)
             ? early
             : margin;
}

double worst_quality(const Mesh& mesh, const std::vector<Cell>& cells) {
  double worst = 1;
  for (const Cell& cell : cells) {
    const mesh::DeterminantRange range = mesh::determinant_range(mesh, cell);
    worst = std::min({worst, absolute_quality(mesh, cell), 2 * range.low / range.high});
  }
  return worst;
}

/// Gives each new triangle a regular target if that suits it better than the one that it inherits.
/// Past degree 0 the cells also stiffen, so that a run of collapses dies out.
void retarget(const Mesh& mesh, bool cut, mesh::Edit& edit) {
  for (Cell& cell : edit.added) {
    if (mesh.degree > 0) cell.stiffness *= limit::new_cell_stiffening;
    if (mesh.dimension == 3) continue;
    const Matrix regular = mesh::equilateral_target(mesh.dimension, mesh::target_size(cell));
    if (shape_quality(mesh, cell, regular) > shape_quality(mesh, cell, cell.target))
      cell.target = regular;
    if (cut && shape_quality(mesh, cell, cell.target) < limit::good_shape) {
      const Matrix own = mesh::affine_jacobian(mesh, cell);
      cell.target = own * std::sqrt(determinant_of(cell.target) / determinant_of(own));
    }
  }
}

/// By face of a cell: whether it carries a jump that is worth keeping.
std::array<bool, 4> find_jumps(const dg::Physics& physics, const Mesh& mesh,
                               const mesh::Neighbours& neighbours, int e) {
  std::array<bool, 4> jumps{};
  for (int face = 0; face < mesh.faces(); ++face) {
    const mesh::Side other = neighbours[e][face];
    jumps[face] =
        other.exists() && measure_jump(physics, mesh, {e, face}, other).strength > limit::jump;
  }
  return jumps;
}

struct Candidate {
  mesh::Edit edit;
  double merit = 0;
  bool flip = false;
};

/// The best way to be rid of a cell: a needle loses its short edge, and a cap or a sliver a long
/// one.
std::optional<Candidate> plan_removal(const Mesh& mesh, const mesh::Neighbours& neighbours, int e,
                                      const std::array<bool, 4>& kept) {
  const Cell& cell = mesh.cells[e];
  const std::vector<std::array<int, 2>> edges = basis::edges(mesh.dimension);
  std::vector<double> length(edges.size()), jump(mesh.faces());
  for (size_t k = 0; k < edges.size(); ++k) length[k] = mesh::edge_length(mesh, cell, edges[k]);
  for (int v = 0; v < mesh.faces(); ++v) jump[v] = jump_at(mesh, cell.vertex[v]) + 1e-3;
  const double shortest = *std::min_element(length.begin(), length.end());
  const int longest =
      static_cast<int>(std::max_element(length.begin(), length.end()) - length.begin());
  std::optional<Candidate> best;
  const auto consider = [&](std::optional<mesh::Edit> edit, double preference, bool flip) {
    if (!edit) return;
    double gap_before = largest_gap;
    for (const int old : edit->removed)
      gap_before = std::max(gap_before, widest_gap(mesh, mesh.cells[old]));
    const auto blunts = [&](const Cell& added) {
      return mesh.order > 1 && widest_gap(mesh, added) > 2 * gap_before;
    };
    if (std::any_of(edit->added.begin(), edit->added.end(), blunts)) return;
    const double quality = worst_quality(mesh, edit->added);
    if (quality < std::min(limit::least_new_shape, absolute_quality(mesh, cell))) return;
    const double merit = preference * std::sqrt(std::min(quality, limit::good_shape));
    if (!best || merit > best->merit) best = Candidate{*edit, merit, flip};
  };
  for (size_t k = 0; k < edges.size(); ++k) {
    for (const int turn : {0, 1}) {
      const int remove = edges[k][turn], keep = edges[k][1 - turn];
      consider(mesh::plan_collapse(mesh, cell.vertex[remove], cell.vertex[keep]),
               shortest / length[k] * std::min(1.0, jump[keep] / jump[remove]), false);
    }
  }
  const auto consider_flip = [&](const std::optional<mesh::Edit>& edit) {
    if (edit && worst_quality(mesh, edit->added) > limit::flip_gain * absolute_quality(mesh, cell))
      consider(edit,
               (mesh.dimension == 3 ? limit::flip_preference_in_3d : limit::flip_preference) *
                   shortest / length[longest],
               true);
  };
  if (absolute_quality(mesh, cell) >= limit::good_shape) return best;
  if (mesh.dimension == 2 && !kept[longest])
    consider_flip(mesh::plan_flip(mesh, neighbours, {e, longest}));
  if (mesh.dimension == 2) return best;
  for (const std::array<int, 2>& edge : edges) {
    const int a = cell.vertex[edge[0]], b = cell.vertex[edge[1]];
    // Face k is opposite vertex k, so the other two faces hold the edge.
    if (std::count(kept.begin(), kept.end(), true) > int{kept[edge[0]]} + int{kept[edge[1]]})
      continue;
    for (const int apex : cell.vertex) {
      if (apex != a && apex != b) consider_flip(mesh::plan_fan(mesh, a, b, apex));
    }
  }
  return best;
}

bool all_valid(const Mesh& mesh, const mesh::Neighbours& neighbours, int e) {
  for (int face = 0; face < 3; ++face) {
    const mesh::Side other = neighbours[e][face];
    if (other.exists() && !mesh::is_valid(mesh, mesh.cells[other.cell])) return false;
  }
  return mesh::is_valid(mesh, mesh.cells[e]);
}

/// Straightens a cell no more than it needs, and its faces with a jump last of all.
bool even_out(Mesh& mesh, const mesh::Neighbours& neighbours, int e,
              const std::array<bool, 4>& jumps) {
  if (mesh.dimension == 3) {
    std::vector<int> on_jumps;
    for (int face = 0; face < 4; ++face) {
      for (const int vertex : mesh::side_vertices(mesh, {e, face})) {
        if (jumps[face]) on_jumps.push_back(vertex);
      }
    }
    mesh::even_out_tetrahedron(mesh, e, limit::restored_evenness, on_jumps);
    return mesh::is_valid(mesh, mesh.cells[e]);
  }
  std::vector<std::pair<int, Cell>> before = {{e, mesh.cells[e]}};
  for (int face = 0; face < 3; ++face) {
    const int other = neighbours[e][face].cell;
    if (other >= 0) before.emplace_back(other, mesh.cells[other]);
  }
  for (const std::array<bool, 4>& keep : {jumps, std::array<bool, 4>{}}) {
    for (const double amount : limit::straightenings) {
      mesh::straighten(mesh, neighbours, e, amount, keep);
      if (all_valid(mesh, neighbours, e) &&
          evenness(mesh, mesh.cells[e]) > limit::restored_evenness)
        return true;
      for (const auto& [index, cell] : before) mesh.cells[index] = cell;
    }
  }
  return false;
}

/// The cells about one, which is all that its repair touches.
struct Site : mesh::Editor::Excerpt {
  Site(const mesh::Editor& editor, int e)
      : Excerpt(editor.around(e)), cell(find(e)), neighbours(mesh::find_neighbours(mesh)) {}

  std::array<bool, 4> jumps(const dg::Physics& physics) const {
    return find_jumps(physics, mesh, neighbours, cell);
  }

  int cell;
  mesh::Neighbours neighbours;
};

void mend_cells(const dg::Physics& physics, int doomed, bool cut, Mesh& mesh, Repairs& repairs) {
  mesh::Editor editor(mesh);
  for (int e = 0; e < mesh.size() && repairs.flips < mesh.size(); ++e) {
    if (!editor.has(e) || (health(mesh, mesh.cells[e], cut) >= 1 && (e != doomed || repairs.any())))
      continue;
    const Site site(editor, e);
    std::optional<Candidate> removal = plan_removal(
        site.mesh, site.neighbours, site.cell, cut ? site.jumps(physics) : std::array<bool, 4>{});
    if (!removal) continue;
    retarget(mesh, cut, removal->edit);
    editor.apply(site, removal->edit);
    ++(removal->flip ? repairs.flips : repairs.collapses);
  }
  for (int e = 0; e < mesh.size(); ++e) {
    if (!editor.has(e) || evenness(mesh, mesh.cells[e]) > least_evenness) continue;
    Site site(editor, e);
    even_out(site.mesh, site.neighbours, site.cell, site.jumps(physics));
    editor.store(site);
    stiffen(mesh.cells[e]);
    ++repairs.straightenings;
  }
}

/// A crushed segment is absorbed from the side where the solution jumps less.
Repairs repair_segments(Mesh& mesh, int doomed) {
  Repairs repairs;
  for (int e = 0; e < mesh.size() && !repairs.any(); ++e) {
    const Cell& cell = mesh.cells[e];
    if (e != doomed && cell.crush_allowance * mesh::volume(mesh, cell) >
                           limit::least_length * mesh::target_size(cell))
      continue;
    const int face = jump_at(mesh, cell.vertex[0]) < jump_at(mesh, cell.vertex[1]) ? 1 : 0;
    const auto edit = mesh::plan_absorption(mesh, {e, face}, mesh::find_neighbours(mesh)[e][face]);
    if (!edit) continue;
    mesh::apply(mesh, *edit);
    repairs.culprits.push_back(e);
    ++repairs.collapses;
  }
  return repairs;
}

}  // namespace

std::string Repairs::describe() const {
  return fmt::format("mesh repair: {} collapsed, {} flipped, {} straightened", collapses, flips,
                     straightenings);
}

void spare(const std::vector<int>& cells, Mesh& mesh) {
  for (const int e : cells) {
    Cell& cell = mesh.cells[e];
    if (mesh.degree > 0) stiffen(cell);
    cell.crush_allowance = std::min(2 * cell.crush_allowance, limit::most_stiffness);
  }
}

bool may_need_repair(const Mesh& mesh, const Matrix& cell_measures) {
  constexpr double margin = 1 + 1e-6;  // For rounding.
  for (int e = 0; e < mesh.size(); ++e) {
    const double least_health =
        mesh.cells[e].crush_allowance *
        std::min(cell_measures(e, kernels::least_volume) / limit::least_volume,
                 cell_measures(e, kernels::likeness) / limit::least_shape);
    if (!(least_health > margin && cell_measures(e, kernels::evenness) > margin * least_evenness))
      return true;
  }
  return false;
}

Repairs repair(const dg::Physics& physics, Mesh& mesh, int doomed, bool cut) {
  const kernels::Region region("mesh repair");
  if (mesh.dimension == 1) return repair_segments(mesh, doomed);
  Repairs repairs;
  for (int e = 0; e < mesh.size(); ++e) {
    const Cell& cell = mesh.cells[e];
    if (e == doomed || health(mesh, cell, cut) < 1 || evenness(mesh, cell) <= least_evenness)
      repairs.culprits.push_back(e);
  }
  if (repairs.culprits.empty()) return repairs;
  mend_cells(physics, doomed, cut, mesh, repairs);
  if (repairs.any()) restore_admissibility(physics, mesh);
  return repairs;
}

void restore_admissibility(const dg::Physics& physics, Mesh& mesh, bool strictly) {
  const Matrix& to_bounds = basis::bernstein_bounds(mesh.dimension, mesh.degree);
  for (Cell& cell : mesh.cells) {
    const auto admissible = [&](const Matrix& field) {
      const Matrix bounds = to_bounds * field;
      for (int k = 0; k < bounds.rows(); ++k) {
        if (!(strictly ? physics.physical(bounds.row(k)) : physics.admissible(bounds.row(k))))
          return false;
      }
      return true;
    };
    if (admissible(cell.field)) continue;

    const Row mean = cell.field.colwise().mean();
    Matrix variation = cell.field.rowwise() - mean;
    for (int k = 0; k < 40 && !admissible((limit::field_margin * variation).rowwise() + mean); ++k)
      variation *= limit::field_shrinking;
    cell.field = variation.rowwise() + mean;
  }
}

int resolve_boundary(const dg::Model& model, Mesh& mesh, double least_size) {
  const int before = mesh.size();
  for (int round = 0; mesh.order > 1 && round < limit::gap_rounds; ++round) {
    std::vector<int> bisections;
    for (const Cell& cell : mesh.cells) {
      double gap = 0;
      for (int face = 0; face < mesh.faces(); ++face)
        gap = std::max(gap, harmful_gap(model, mesh, cell, face));
      // Bisection spreads much further among tetrahedra, and never rounds the apex of a cone.
      const bool strays = gap > (mesh.dimension == 3 ? 2 : 1) * largest_gap &&
                          !(mesh.dimension == 3 &&
                            mesh::touches_sharp_edge(mesh, static_cast<int>(bisections.size())));
      bisections.push_back(
          strays && mesh::volume(mesh, cell) > std::pow(least_size, mesh.dimension) ? 1 : 0);
    }
    if (std::count(bisections.begin(), bisections.end(), 1) == 0) break;
    mesh::refine(mesh, bisections);
  }
  if (mesh.size() > before) restore_admissibility(*model.physics, mesh);
  return mesh.size() - before;
}

int split_stretched_edges(const dg::Physics& physics, const Mesh& first, Mesh& mesh) {
  const int before = mesh.size();
  const std::vector<std::array<int, 2>> edges = basis::edges(mesh.dimension);
  Matrix centres(first.size(), mesh.dimension);
  Eigen::VectorXd lengths = Eigen::VectorXd::Zero(first.size());
  for (int e = 0; e < first.size(); ++e) {
    centres.row(e) = first.cells[e].nodes.colwise().mean();
    for (const auto& edge : edges)
      lengths[e] += mesh::edge_length(first, first.cells[e], edge) / double(edges.size());
  }
  for (int round = 0; round < thresholds::search::stretch_rounds; ++round) {
    std::map<int, double> allowed;
    std::set<std::tuple<double, int, int>> stretched;  // The longest first.
    for (const Cell& cell : mesh.cells) {
      const Row mean = cell.field.colwise().mean();
      if ((cell.field.rowwise() - mean).norm() < thresholds::search::uniform * mean.norm())
        continue;  // A free stream.
      for (int v = 0; v < mesh.faces(); ++v) {
        if (allowed.count(cell.vertex[v]) > 0) continue;
        int nearest = 0;
        (centres.rowwise() - mesh::corners(mesh, cell).row(v))
            .rowwise()
            .squaredNorm()
            .minCoeff(&nearest);
        allowed[cell.vertex[v]] = thresholds::search::most_stretch * lengths[nearest];
      }
      for (const auto& edge : edges) {
        const auto [a, b] = std::minmax(cell.vertex[edge[0]], cell.vertex[edge[1]]);
        const double length = mesh::edge_length(mesh, cell, edge);
        if (length > std::min(allowed[a], allowed[b])) stretched.emplace(-length, a, b);
      }
    }
    mesh::Editor editor(mesh);
    for (const auto& [length, a, b] : stretched) editor.split(a, b);
  }
  restore_admissibility(physics, mesh);
  return mesh.size() - before;
}

bool take_field(const Mesh& from, int degree, int order, Mesh& to) {
  to.degree = degree;
  adapt::transfer(from, to);
  return change_order(to, order);
}

bool change_order(Mesh& mesh, int order) {
  mesh::set_order(mesh, order);
  if (mesh.dimension == 3) mesh::peel_flat_tetrahedra(mesh, least_evenness);
  mesh::Editor editor(mesh);
  // Curving a wall leaves many tetrahedra nearly inverted, and each may need its neighbours to
  // yield.
  for (int k = 0; k < (mesh.dimension == 3 ? 4 : mesh.dimension - 1) * mesh.size(); ++k) {
    const int e = k % mesh.size();
    if (evenness(mesh, mesh.cells[e]) > (mesh.dimension == 3 ? least_evenness : 0)) continue;
    Site site(editor, e);
    even_out(site.mesh, site.neighbours, site.cell, {});
    editor.store(site);
  }
  return std::all_of(mesh.cells.begin(), mesh.cells.end(),
                     [&](const Cell& cell) { return mesh::is_valid(mesh, cell); });
}

}  // namespace rankine::tracking
