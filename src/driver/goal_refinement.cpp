#include "driver/goal_refinement.hpp"

#include <algorithm>
#include <numeric>

#include "mesh/editing.hpp"
#include "mesh/shaping.hpp"
#include "tracking/layers/refinement.hpp"
#include "tracking/repair.hpp"
#include "tracking/thresholds.hpp"

namespace rankine::driver {

using namespace tracking;

namespace {

namespace limit = thresholds::accuracy;

/// The fewest cells that hold what the error must lose. One that stands far above the last of them
/// is at a singular point, and is halved again.
std::vector<int> count_bisections(const Eigen::ArrayXd& shares, double gain, int dimension) {
  std::vector<int> order(shares.size()), bisections(shares.size(), 0);
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return shares[a] > shares[b]; });
  double left = std::clamp(1 - 1 / gain, limit::least_share, limit::most_share) * shares.sum();
  const auto most = static_cast<size_t>(limit::most_marked * static_cast<double>(shares.size()));
  size_t count = 0;
  while (count == 0 || (left > 0 && count < most)) left -= shares[order[count++]];
  for (size_t k = 0; k < count; ++k) {
    const bool singular = shares[order[k]] > limit::singular * shares[order[count - 1]];
    bisections[order[k]] = singular && dimension == 2 ? 2 * dimension : dimension;
  }
  return bisections;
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

bool is_spread(const Eigen::ArrayXd& shares) {
  return shares.sum() * shares.sum() > limit::spread * shares.square().sum();
}

bool refine_cells(const dg::Model& model, const Settings& settings, const Eigen::ArrayXd& shares,
                  double gain, Progress& progress) {
  mesh::Mesh& mesh = progress.mesh;
  const int before = mesh.size();
  if (before > settings.most_elements) return false;
  const std::vector<int> bisections = count_bisections(shares, gain, mesh.dimension);
  if (mesh.dimension == 2 && (progress.viscous || progress.captured)) {
    refine_stretched(*model.physics, bisections, mesh);
  } else {
    mesh::refine(mesh, bisections);
  }
  go_on_from(model, progress);
  return mesh.size() > before;
}

bool raise_degree(const dg::Model& model, Settings& settings, Progress& progress) {
  settings.order = std::max(settings.order, ++settings.degree);
  mesh::set_degree(progress.mesh, settings.degree);
  if (!change_order(progress.mesh, settings.order)) return false;
  go_on_from(model, progress);
  return true;
}

}  // namespace rankine::driver
