#include "waves/metric.hpp"

#include <algorithm>
#include <cmath>

#include "remeshing/fields.hpp"

namespace rankine::waves {
namespace {

/// Thinner triangles would lose a curved shock between one mesh and the next.
constexpr double most_stretch = 30;
/// The scheme heats the gas that passes a sharp edge within an element. If that is much, it leaves
/// the wall. These are the angle that the gas spans at such an edge, and the size there.
constexpr double sharp_angle = 4, edge_size = 0.01;
/// How fast sizes may grow with distance.
constexpr double gradation = 0.8;
/// Changes of pressure and density count in full down to this part of their means.
constexpr double faintest_gas = 0.1;

using Axes = remeshing::Axes<2>;
using remeshing::gradients;

}  // namespace

Demand::Demand(const Triangulation& mesh)
    : curvature(mesh.vertex_count(), Tensor::Zero()),
      weight(mesh.vertex_count(), 1),
      stretch(mesh.vertex_count(), most_stretch) {}

void Demand::add(const Triangulation& mesh, std::vector<double> field, double factor) {
  const std::vector<Point> slope = gradients(mesh, field);
  std::array<std::vector<Point>, 2> rows;
  for (int c = 0; c < 2; ++c) {
    for (int v = 0; v < mesh.vertex_count(); ++v) field[v] = slope[v][c];
    rows[c] = gradients(mesh, field);
  }
  for (int v = 0; v < mesh.vertex_count(); ++v) {
    const Tensor second = (Tensor() << rows[0][v], rows[1][v]).finished();
    const Axes axes((second + second.transpose()) / 2);
    curvature[v] += factor * axes.with(axes.values.abs());
  }
}

void Demand::add_logarithm(const Triangulation& mesh, int component, double factor) {
  double mean = 0;
  for (const Vertex& vertex : mesh.vertices) mean += vertex.state[component] / mesh.vertex_count();
  std::vector<double> field;
  field.reserve(mesh.vertices.size());
  for (const Vertex& vertex : mesh.vertices)
    field.push_back(std::log(vertex.state[component] + faintest_gas * mean));
  add(mesh, std::move(field), factor);
}

void bound_size_below(double least, Vertex& vertex) {
  const Axes axes(vertex.metric);
  const double most = 1 / (least * least);
  if (axes.values[1] > most) vertex.metric = axes.with(axes.values.min(most));
}

void grade(Triangulation& mesh) { remeshing::grade(gradation, mesh); }

void set_sizes(const Demand& demand, double vertices, Triangulation& mesh) {
  // Lengths are in units of the user's size, and `shape` has the sizes up to a common factor.
  std::vector<Axes> shape;
  std::vector<double> area(mesh.vertex_count(), 0);
  for (const Triangle& triangle : mesh.cells) {
    for (const int v : triangle.vertex)
      area[v] += mesh.volume(triangle.vertex) / 3 / std::pow(mesh.vertices[v].given_size, 2);
  }
  for (int v = 0; v < mesh.vertex_count(); ++v) {
    Axes& axes = shape.emplace_back(demand.curvature[v] * std::pow(mesh.vertices[v].given_size, 2));
    axes.values = axes.values.max(axes.values[1] / std::pow(demand.stretch[v], 2)).max(1e-6);
    axes.values = std::pow(axes.values.prod() / std::pow(demand.weight[v], 2), 1.0 / 12) *
                  axes.values.rsqrt();
  }
  const auto sizes = [&](int v, double factor) -> Eigen::Array2d {
    return (factor * shape[v].values).max(demand.least_size).min(demand.greatest_size);
  };
  double low = 1e-4, high = 1e2;
  for (int halving = 0; halving < 11; ++halving) {
    const double factor = std::sqrt(low * high);
    double count = 0;
    for (int v = 0; v < mesh.vertex_count(); ++v)
      count += area[v] / (std::sqrt(0.75) * sizes(v, factor).prod());
    (count > vertices ? low : high) = factor;
  }
  for (int v = 0; v < mesh.vertex_count(); ++v) {
    Vertex& vertex = mesh.vertices[v];
    vertex.metric = shape[v].with((vertex.given_size * sizes(v, high)).square().inverse());
  }
}

void refine_sharp_edges(const std::vector<Corner>& corners, Triangulation& mesh) {
  for (const Corner& corner : corners) {
    Vertex& vertex = mesh.vertices[corner.vertex];
    if (corner.emits && corner.angle > sharp_angle)
      vertex.metric =
          remeshing::intersect(vertex.metric, round_metric(edge_size * vertex.given_size));
  }
}

void set_sizes_for_capture(double vertices, const std::vector<Corner>& corners,
                           Triangulation& mesh) {
  Demand demand(mesh);
  for (const int component : {0, 3}) demand.add_logarithm(mesh, component, 1);
  set_sizes(demand, vertices, mesh);
  refine_sharp_edges(corners, mesh);
  grade(mesh);
}

}  // namespace rankine::waves
