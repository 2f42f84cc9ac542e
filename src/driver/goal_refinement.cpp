#include "driver/goal_refinement.hpp"

#include <algorithm>

#include "adapt/remesh.hpp"
#include "adapt/shear.hpp"
#include "adapt/tetrahedra.hpp"
#include "driver/precursor.hpp"
#include "driver/solve.hpp"
#include "mesh/editing.hpp"
#include "mesh/shaping.hpp"
#include "tracking/assessment.hpp"
#include "tracking/layers/refinement.hpp"
#include "tracking/repair.hpp"
#include "tracking/thresholds.hpp"

namespace rankine::driver {

using namespace tracking;

namespace {

namespace limit = thresholds::accuracy;

/// The fewest cells that hold what the error must lose. A tetrahedron is bisected once: its
/// neighbours split too, and three times would make five times the cells.
std::vector<int> count_bisections(const Eigen::ArrayXd& shares, double gain, int dimension) {
  const double part = std::clamp(1 - 1 / gain, limit::least_share, limit::most_share);
  return mark_largest_errors(shares, part, dimension == 3 ? 1 : dimension, limit::most_marked);
}

/// By vertex: how often its cells are halved again. Where the shares stand far above the least that
/// is refined, the flow is singular, and they fall only about as the size does. Only a corner takes
/// many levels: tiny cells would hold back a shock that has to move.
std::vector<int> count_levels(const mesh::Mesh& mesh, const Eigen::ArrayXd& shares,
                              const std::vector<int>& bisections) {
  double least = HUGE_VAL;
  Eigen::ArrayXd sums = Eigen::ArrayXd::Zero(mesh.vertex_limit);
  for (int e = 0; e < mesh.size(); ++e) {
    if (bisections[e] > 0) least = std::min(least, shares[e]);
    for (int v = 0; v < mesh.faces(); ++v) sums[mesh.cells[e].vertex[v]] += shares[e];
  }
  std::vector<int> levels(mesh.vertex_limit);
  for (int v = 0; v < mesh.vertex_limit; ++v) {
    const double wanted = 1 + std::log2(sums[v] / (limit::singular * least));
    if (!(wanted >= 1)) continue;
    levels[v] = mesh::patches_at(mesh, v).size() > 1
                    ? static_cast<int>(std::min(wanted, limit::most_levels))
                    : 1;
  }
  for (const mesh::Cell& cell : mesh.cells) {
    for (int a = 0; a < mesh.faces(); ++a) {
      for (int b = 0; b < mesh.faces(); ++b) {
        if (sums[cell.vertex[a]] < sums[cell.vertex[b]]) levels[cell.vertex[a]] = 0;
      }
    }
  }
  return levels;
}

void bisect(const Eigen::ArrayXd& shares, double gain, mesh::Mesh& mesh) {
  std::vector<int> bisections = count_bisections(shares, gain, mesh.dimension);
  const std::vector<int> levels = count_levels(mesh, shares, bisections);
  mesh::refine(mesh, bisections);
  // Each level about a vertex would add hundreds of tetrahedra.
  for (int level = 0; level < limit::most_levels && mesh.dimension == 2; ++level) {
    bisections.assign(mesh.size(), 0);
    for (int v = 0; v < static_cast<int>(levels.size()); ++v) {
      if (levels[v] <= level) continue;
      for (const int e : mesh::cells_around(mesh, v)) bisections[e] = mesh.dimension;
    }
    mesh::refine(mesh, bisections);
  }
}

/// By cell: the factor on its size that makes the shares alike, with `growth` times the cells.
Eigen::ArrayXd equalize(const Eigen::ArrayXd& shares, const mesh::Mesh& mesh, double growth) {
  const Eigen::ArrayXd sizes = (shares / shares.mean() + 1e-12).pow(-1.0 / (mesh.degree + 2));
  const auto scaled = [&](double factor) -> Eigen::ArrayXd {
    return (factor * sizes)
        .max(limit::least_resizing)
        .min(mesh.dimension == 3 ? limit::most_resizing_in_3d : limit::most_resizing);
  };
  double low = 1e-3, high = 1e1;
  for (int halving = 0; halving < 12; ++halving) {
    const double factor = std::sqrt(low * high);
    (scaled(factor).pow(-mesh.dimension).mean() > growth ? low : high) = factor;
  }
  return scaled(high);
}

bool remesh(const dg::Model& model, const Settings& settings, const Eigen::ArrayXd& shares,
            const mesh::Mesh& other, double gain, Progress& progress) {
  const mesh::Mesh& old = progress.mesh;
  const double growth = std::clamp(std::pow(gain, old.dimension / (old.degree + 1.0)),
                                   limit::least_growth, limit::most_growth);
  const dg::Model solved = model_as_solved(model, settings, progress);
  const Eigen::ArrayXd factors = equalize(shares, old, growth);
  mesh::Mesh mesh = old.dimension == 2 ? adapt::resize(solved, progress.initial, old, factors)
                                       : adapt::resize_tetrahedra(
                                             solved, old, other.degree > old.degree ? other : old,
                                             factors, mender_for(old.order));
  if (!take_field(old, old.degree, old.order, mesh)) return false;
  if (progress.mixes) {
    restore_admissibility(*model.physics, mesh, true);
    adapt::damp_shear_layers(model, mesh);
  }
  progress.mesh = std::move(mesh);
  return true;
}

void go_on_from(const dg::Model& model, Progress& progress) {
  restore_admissibility(*model.physics, progress.mesh, progress.captured);
  progress.solved = progress.captured ? progress.mesh : mesh::Mesh();
  progress.stage = {};
  progress.phase = progress.captured ? Phase::finish : Phase::track;
  progress.last_mesh = true;
  progress.continued = false;
  ++progress.refinements;
}

}  // namespace

bool prefers_degree(const dg::Model& model, const Progress& progress,
                    const Eigen::ArrayXd& shares) {
  if (progress.mesh.degree < 2) return true;
  // A captured shock is as thick as its cells, at any degree.
  if (progress.captured &&
      (assess(model, progress.mesh).capturing > thresholds::capture::noticeable).any())
    return false;
  return shares.sum() * shares.sum() > limit::spread * shares.square().sum();
}

bool refine_cells(const dg::Model& model, const Settings& settings, const Eigen::ArrayXd& shares,
                  const mesh::Mesh& other, double gain, Progress& progress) {
  mesh::Mesh& mesh = progress.mesh;
  const int before = mesh.size();
  if (progress.captured || progress.has_free_tetrahedra()) {
    if (!remesh(model, settings, shares, other, gain, progress)) return false;
  } else if (mesh.dimension == 2 && progress.viscous) {
    refine_stretched(*model.physics, count_bisections(shares, gain, 2), mesh);
  } else {
    bisect(shares, gain, mesh);
  }
  go_on_from(model, progress);
  return progress.captured || progress.has_free_tetrahedra() || mesh.size() > before;
}

bool raise_degree(const dg::Model& model, Settings& settings, Progress& progress) {
  settings.order = std::max(settings.order, ++settings.degree);
  mesh::set_degree(progress.mesh, settings.degree);
  if (!change_order(progress.mesh, settings.order)) return false;
  go_on_from(model, progress);
  return true;
}

}  // namespace rankine::driver
