#include "waves/space/metric.hpp"

namespace rankine::waves::space {
namespace {

/// Cells are at most this many times as long as they are thick.
constexpr double most_stretch = 12;
/// A change of log p by this over the user's size asks for half of that. A shock with a rise of 10%
/// then gets nearly all of it.
constexpr double half_change = 0.3;
/// What a slope counts for if it cannot be a shock's.
constexpr double smooth_share = 0.02;
/// In units of the length of the cells at a shock: the size where nothing happens.
constexpr double quiet_size = 3;
/// The turn of the boundary along an edge, in radians, and the least part of the user's size for
/// it.
constexpr double boundary_turn = 0.25, boundary_size = 0.06;
constexpr double capture_growth = 0.9;
/// A nose faces the stream with this cosine. Its shock layer scales with its radius, so the given
/// size there is at most this part of that, unless that takes under this part of the user's.
constexpr double head_on = 0.93, nose_size = 0.3, least_nose_size = 0.1, nose_growth = 0.4;
/// A leading edge has under this ratio of curvatures. Round cells along it would be very many, so
/// they keep this part of the user's size.
constexpr double edge_curvature = 0.1, least_edge_size = 0.7;

/// Replaces each value by the mean of it and its neighbours'.
void blur(const std::vector<Edge>& edges, std::vector<Tensor>& values) {
  const std::vector<Tensor> before = values;
  std::vector<double> count(values.size(), 1);
  for (const auto& [a, b] : edges) {
    values[a] += before[b];
    values[b] += before[a];
    ++count[a];
    ++count[b];
  }
  for (size_t v = 0; v < values.size(); ++v) values[v] /= count[v];
}

/// By vertex: the mean of n nᵀ about it, for the direction n in which the pressure rises. Each cell
/// counts with 0 to 1, as it is likely to lie in a shock.
std::vector<Tensor> find_compressions(const dg::Gas& gas, const Tetrahedralization& mesh) {
  std::vector<Tensor> sums(mesh.vertices.size(), Tensor::Zero());
  for (const Cell& own_cell : mesh.cells) {
    const Tetrahedron& cell = own_cell.vertex;
    Eigen::Vector4d levels;
    for (int k = 0; k < 4; ++k) levels[k] = std::log(mesh.vertices[cell[k]].state[4]);
    const Point slope = mesh.slopes(cell) * levels, normal = slope.normalized();
    double fastest = -HUGE_VAL, size = 0;
    for (const int v : cell) {
      const State& w = mesh.vertices[v].state;
      fastest = std::max(fastest, w.segment<3>(1).dot(normal) / std::sqrt(gas.gamma * w[4] / w[0]));
      size += mesh.vertices[v].given_size / 4;
    }
    // Gas enters a shock faster than sound, and leaves it at over 0.4 of that speed.
    const double change = std::clamp(2 * (fastest - 0.4), smooth_share, 1.0) * slope.norm() * size;
    const Tensor own = change / (change + 3 * half_change) * normal * normal.transpose();
    for (const int v : cell) sums[v] += own / double(mesh.vertices[v].cells.size());
  }
  blur(mesh.edges(), sums);
  return sums;
}

/// By vertex: Sᵀ S for the gradient S of a surface's normal, by least squares over the edges
/// nearby.
std::vector<Tensor> squared_curvatures(int surface, const Tetrahedralization& mesh) {
  std::vector<Tensor> turns(mesh.vertices.size(), Tensor::Zero()), spans = turns;
  std::vector<Edge> edges;
  for (const Facet& facet : mesh.facets) {
    for (int k = 0; k < 3 && facet.surface == surface; ++k) {
      const Edge edge = {facet.vertex[k], facet.vertex[(k + 1) % 3]};
      const Point *from = mesh.vertices[edge[0]].normal(surface),
                  *to = mesh.vertices[edge[1]].normal(surface);
      if (from == nullptr || to == nullptr) continue;
      const Point along = mesh.at(edge[1]) - mesh.at(edge[0]);
      for (const int v : edge) {
        turns[v] += (*to - *from) * along.transpose();
        spans[v] += along * along.transpose();
      }
      edges.push_back(edge);
    }
  }
  // The normals of a shock are noisy.
  for (int round = 0; round < (surface < mesh.patch_count() ? 0 : 6); ++round) {
    blur(edges, turns);
    blur(edges, spans);
  }
  for (int v = 0; v < mesh.vertex_count(); ++v) {
    if (spans[v].isZero(0)) continue;
    const Point normal = *mesh.vertices[v].normal(surface);
    const Tensor across = normal * normal.transpose(), flat = Tensor::Identity() - across;
    const Tensor span = flat * spans[v] * flat;
    const Tensor bend =
        flat * turns[v] * flat * (span + span.trace() * (across + 1e-4 * flat)).inverse();
    turns[v] = bend.transpose() * bend;
  }
  return turns;
}

}  // namespace

void follow_surface(int surface, double turn, double least, Tetrahedralization& mesh) {
  if (mesh.is_flat(surface)) return;
  const std::vector<Tensor> curvatures = squared_curvatures(surface, mesh);
  for (int v = 0; v < mesh.vertex_count(); ++v) {
    if (curvatures[v].isZero(0)) continue;
    Vertex& vertex = mesh.vertices[v];
    const Axes axes(curvatures[v] / (turn * turn));
    vertex.metric = intersect(
        vertex.metric, axes.with(axes.values.max(0).min(std::pow(least * vertex.given_size, -2))));
  }
}

void limit_sizes_at_noses(int wall, Tetrahedralization& mesh) {
  if (mesh.is_flat(wall)) return;
  const std::vector<Tensor> curvatures = squared_curvatures(wall, mesh);
  std::vector<double> before;
  before.reserve(mesh.vertices.size());
  for (const Vertex& vertex : mesh.vertices) before.push_back(vertex.given_size);
  for (int v = 0; v < mesh.vertex_count(); ++v) {
    const Vertex& nose = mesh.vertices[v];
    if (curvatures[v].isZero(0) ||
        nose.normal(wall)->dot(nose.state.segment<3>(1).normalized()) < head_on)
      continue;
    const Axes::Values bends = Axes(curvatures[v]).values.max(0).sqrt();
    const double least = bends[1] < edge_curvature * bends[2] ? least_edge_size : least_nose_size,
                 size = std::max(nose_size / bends[2], least * before[v]);
    for (Vertex& vertex : mesh.vertices) {
      vertex.given_size =
          std::min(vertex.given_size, size + nose_growth * (vertex.x - nose.x).norm());
      vertex.metric = intersect(vertex.metric, Tensor::Identity() / std::pow(vertex.given_size, 2));
    }
  }
}

void follow_boundary(Tetrahedralization& mesh) {
  for (int patch = 0; patch < mesh.patch_count(); ++patch)
    follow_surface(patch, boundary_turn, boundary_size, mesh);
  remeshing::grade(capture_growth, mesh);
}

void set_metric_for_capture(const dg::Gas& gas, double vertices, Tetrahedralization& mesh) {
  const std::vector<Tensor> compressions = find_compressions(gas, mesh);
  for (int v = 0; v < mesh.vertex_count(); ++v) {
    const Axes axes(compressions[v]);
    const double strength = std::min(1.0, 3 * axes.values.sum());
    const double least = std::max(strength, 1 / (quiet_size * quiet_size));
    Vertex& vertex = mesh.vertices[v];
    vertex.metric = axes.with((most_stretch * most_stretch * axes.values).max(least)) /
                    (vertex.given_size * vertex.given_size);
  }
  double cells = 0;
  for (const Cell& cell : mesh.cells) {
    double log_density = 0;
    for (const int v : cell.vertex)
      log_density += std::log(mesh.vertices[v].metric.determinant()) / 8;
    cells += mesh.volume(cell.vertex) * std::exp(log_density) * 6 * std::sqrt(2.0);
  }
  constexpr double cells_by_vertex = 4;  // The grading and the boundary add the rest.
  for (Vertex& vertex : mesh.vertices) {
    vertex.metric =
        intersect<3>(std::pow(cells_by_vertex * vertices / cells, 2.0 / 3) * vertex.metric,
                     Tensor::Identity() / std::pow(2 * vertex.given_size, 2));
  }
  follow_boundary(mesh);
}

}  // namespace rankine::waves::space
