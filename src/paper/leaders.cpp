#include "paper/leaders.hpp"

#include <algorithm>
#include <set>

#include "mesh/geometry.hpp"
#include "paper/indicators.hpp"
#include "tracking/shocks.hpp"

namespace rankine::paper {

using namespace tracking;

namespace {

/// By element: how much the solution varies within it and across its faces.
Eigen::VectorXd variation(const dg::Model& model, const Settings& settings,
                          const mesh::Mesh& mesh) {
  Eigen::VectorXd result = indicate(Indicator::deviation, model, settings.deviation, mesh);
  for (int e = 0; e < mesh.size(); ++e)
    result[e] = std::sqrt(result[e] / mesh::volume(mesh, mesh.cells[e]));
  return result;
}

/// The vertex, away from the ends of the domain in x, that has the most variation about it.
std::vector<int> steepest_vertex(const mesh::Mesh& mesh, const Eigen::VectorXd& variation) {
  std::vector<double> sum(mesh.vertex_limit, 0);
  for (int e = 0; e < mesh.size(); ++e) {
    for (int v = 0; v < mesh.faces(); ++v) sum[mesh.cells[e].vertex[v]] += variation[e] + 1e-30;
  }
  const Matrix bounds = mesh::bounding_box(mesh);
  for (const mesh::Cell& cell : mesh.cells) {
    const Matrix corners = mesh::corners(mesh, cell);
    for (int v = 0; v < mesh.faces(); ++v) {
      if ((bounds.col(0).array() - corners(v, 0)).abs().minCoeff() < 1e-9) sum[cell.vertex[v]] = 0;
    }
  }
  return {static_cast<int>(std::max_element(sum.begin(), sum.end()) - sum.begin())};
}

}  // namespace

std::vector<int> choose_leaders(const dg::Model& model, const Settings& settings,
                                const Progress& progress) {
  const mesh::Mesh& mesh = progress.mesh;
  const std::vector<int>& earlier = progress.leaders;
  if (!settings.restricted() || !settings.motion.leaders.empty()) return settings.motion.leaders;
  if (settings.motion.freedom == mesh::Freedom::one_node) {
    return earlier.empty() ? steepest_vertex(mesh, variation(model, settings, mesh)) : earlier;
  }
  std::set<int> vertices;
  if (progress.iterations > 0) {
    for (const mesh::Side side : tracked_faces(*model.physics, mesh)) {
      for (const int vertex : mesh::side_vertices(mesh, side)) vertices.insert(vertex);
    }
  }
  if (vertices.empty()) {
    const Eigen::VectorXd steepness = variation(model, settings, mesh);
    for (int e = 0; e < mesh.size(); ++e) {
      const int* first = mesh.cells[e].vertex.data();
      if (steepness[e] >= 0.2 * steepness.maxCoeff()) vertices.insert(first, first + mesh.faces());
    }
    // The flow is steep at a curved wall too, and its vertices would lower that by blunting it.
    for (auto vertex = vertices.begin(); vertex != vertices.end();) {
      const std::vector<int> patches = mesh::patches_at(mesh, *vertex);
      const bool curved = !patches.empty() && !mesh.patch(patches[0]).curve.straight();
      vertex = curved ? vertices.erase(vertex) : std::next(vertex);
    }
  }
  return {vertices.begin(), vertices.end()};
}

void lead_by_nearest_vertex(Progress& progress) {
  const mesh::Mesh &first = progress.initial, tracked = progress.mesh;
  const Row shock = mesh::vertex_position(tracked, progress.leaders[0]);
  const int nearest = mesh::nearest_vertex(first, shock);
  const Matrix ends = mesh::bounding_box(first);
  const double from = mesh::vertex_position(first, nearest)[0];
  if (nearest == progress.leaders[0] || first.size() != tracked.size() ||
      (ends.array() - from).abs().minCoeff() < 1e-9)
    return;
  progress.leaders = {nearest};
  for (int e = 0; e < first.size(); ++e) {
    Matrix corners = mesh::corners(first, first.cells[e]);
    for (double& x : corners.reshaped()) {
      const double end = ends(x < from ? 0 : 1, 0);
      x = end + (x - end) * (shock[0] - end) / (from - end);
    }
    mesh::Cell& cell = progress.mesh.cells[e];
    cell.nodes = basis::barycentric(tracked.geometry_basis().nodes()) * corners;
    cell.field = mesh::field_at(tracked, mesh::locate(tracked, corners.colwise().mean()));
  }
}

}  // namespace rankine::paper
