#include "tracking/assessment.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "dg/discretization.hpp"
#include "mesh/geometry.hpp"
#include "mesh/support.hpp"
#include "tracking/thresholds.hpp"
#include "tracking/walls.hpp"

namespace rankine::tracking {
namespace {

/// By element: 1 if it touches a corner of the domain, 2 if it touches one that does, and else 0.
std::vector<int> corner_layers(const mesh::Mesh& mesh) {
  std::map<int, int> patch_of;
  std::set<int> vertices;
  for (int e = 0; e < mesh.size(); ++e) {
    for (int face = 0; face < mesh.faces(); ++face) {
      const int patch = mesh.cells[e].patch[face];
      if (patch == mesh::interior) continue;
      for (const int vertex : mesh::side_vertices(mesh, {e, face})) {
        if (patch_of.emplace(vertex, patch).first->second != patch) vertices.insert(vertex);
      }
    }
  }
  // In 3D most such vertices are on plain ridges, which must hide no shock.
  if (mesh.dimension == 3) {
    for (const auto& entry : patch_of) {
      vertices.erase(entry.first);
      if (mesh::vertex_support(mesh, entry.first).sharp) vertices.insert(entry.first);
    }
  }
  std::vector<int> layers(mesh.size(), 0);
  for (const int layer : {1, 2}) {
    const std::set<int> inner = vertices;
    for (int e = 0; e < mesh.size(); ++e) {
      const int *first = mesh.cells[e].vertex.data(), *last = first + mesh.faces();
      if (layers[e] > 0 || std::none_of(first, last, [&](int v) { return inner.count(v) > 0; }))
        continue;
      layers[e] = layer;
      vertices.insert(first, last);
    }
  }
  return layers;
}

/// The local error above which an element is rough.
double roughness_limit(int degree, int corner_layer) {
  if (degree == 0 || corner_layer == 1) return HUGE_VAL;
  return (corner_layer == 2 ? thresholds::roughness::limit_near_corner
                            : thresholds::roughness::limit) /
         (degree + 1);
}

/// Each doubling of the distance from a body counts alike, or its far field would be all that does.
double nearness(const std::optional<Body>& body, const mesh::Cell& cell) {
  if (!body) return 1;
  const double distance = (cell.nodes.colwise().mean() - body->centre).norm();
  return 1 / (1 + std::pow(distance / body->size, 2));
}

}  // namespace

// R is the error in the flux, times the size of the faces and the slope of the test modes. By this
// measure of size, a tetrahedron has less surface than a triangle.
double residual_scale(const dg::Physics& physics, const mesh::Mesh& mesh, const mesh::Cell& cell) {
  const Row mean = mesh::mean_field(mesh, cell);
  const double flux =
      std::max(mean.norm() * physics.wave_speed(mean), thresholds::roughness::least_flux);
  const double size = std::pow(mesh::affine_jacobian(mesh, cell).norm(),
                               mesh.dimension - (physics.has_flux() ? 1 : 0));
  return flux * size * (mesh.degree + 1) * (mesh.dimension == 3 ? 0.2 : 1);
}

Eigen::ArrayXd captured_weights(const Eigen::ArrayXd& strength) {
  namespace limit = thresholds::capture;
  return (1 + limit::discount * strength).inverse().max(limit::least_weight);
}

double harmful_gap(const dg::Model& model, const mesh::Mesh& mesh, const mesh::Cell& cell,
                   int face) {
  if (cell.patch[face] == mesh::interior) return 0;
  const kernels::BoundaryKind kind = model.conditions[mesh.patch(cell.patch[face]).group].kind;
  const bool open = model.physics->gas() && kind != kernels::BoundaryKind::slip_wall;
  return open ? 0 : mesh::boundary_gap(mesh, cell, face);
}

Assessment assess(const dg::Model& model, const mesh::Mesh& mesh, double roughness_factor) {
  const dg::Discretization discretization(model, mesh);
  Assessment result;
  result.residual_norm = HUGE_VAL;
  result.residual.setZero(mesh.size());
  result.capturing.setZero(mesh.size());
  if (const kernels::Vector z = discretization.pack(mesh); discretization.valid(z)) {
    result.capturing = discretization.capturing_strength(z);
    const kernels::Residuals residuals = discretization.evaluate(mesh);
    result.residual_norm = kernels::norm_2(residuals.constraint);
    result.residual = discretization.parts(residuals).residual;
  }
  result.local_error = result.share = result.scale = result.volume = result.residual;
  const std::vector<int> layers = corner_layers(mesh);
  const auto& physics = model.physics;
  const std::optional<Body> body = find_body_in_far_field(model, mesh);
  const Eigen::ArrayXd weights = captured_weights(result.capturing);
  double domain = 0;
  for (int e = 0; e < mesh.size(); ++e) {
    const mesh::Cell& cell = mesh.cells[e];
    result.residual[e] *= cell.residual_weight() * weights[e];
    result.scale[e] = residual_scale(*physics, mesh, cell);
    double& error = result.local_error[e] = result.residual[e] / result.scale[e];
    for (int face = 0; mesh.order > 1 && face < mesh.faces(); ++face)
      error = std::hypot(error, harmful_gap(model, mesh, cell, face));
    const double volume = result.volume[e] = mesh::volume(mesh, cell) * nearness(body, cell);
    result.share[e] = volume * error * error;
    domain += volume;
    bool physical = true;
    for (const auto state : cell.field.rowwise()) physical = physical && physics->physical(state);
    if (!physical || error > roughness_factor * roughness_limit(mesh.degree, layers[e]))
      result.rough.push_back(e);
    if (!physical) result.unphysical.push_back(e);
    if (layers[e] > 0) result.near_corners.push_back(e);
    if (layers[e] == 1) result.at_corners.push_back(e);
  }
  result.share /= domain;
  result.estimate = std::sqrt(result.share.sum());
  return result;
}

std::vector<int> mark_largest_errors(const Eigen::VectorXd& share, double fraction, int dimension,
                                     double most) {
  std::vector<int> order(share.size()), bisections(share.size(), 0);
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return share[a] > share[b]; });
  double left = fraction * share.sum();
  for (int k = 0; k < most * static_cast<double>(share.size()) && left > 0; ++k) {
    bisections[order[k]] = dimension;
    left -= share[order[k]];
  }
  return bisections;
}

}  // namespace rankine::tracking
