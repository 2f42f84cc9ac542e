#include "remeshing/fields.hpp"

namespace rankine::remeshing {

template <int D>
std::vector<Point<D>> gradients(const Simplices<D>& mesh, const std::vector<double>& field) {
  std::vector<Point<D>> sums(mesh.vertices.size(), Point<D>::Zero());
  std::vector<double> volumes(mesh.vertices.size(), 0);
  for (const Cell<D>& cell : mesh.cells) {
    Point<D> integral = Point<D>::Zero();
    for (int k = 0; k <= D; ++k)
      integral -= field[cell.vertex[k]] / D * mesh.normal(face_of(cell.vertex, k));
    const double volume = mesh.volume(cell.vertex);
    for (const int v : cell.vertex) {
      sums[v] += integral;
      volumes[v] += volume;
    }
  }
  for (size_t v = 0; v < sums.size(); ++v) sums[v] /= volumes[v];
  return sums;
}

template <int D>
std::vector<Point<D>> log_slopes(const Simplices<D>& mesh, int component) {
  std::vector<double> field;
  field.reserve(mesh.vertices.size());
  for (const Vertex<D>& vertex : mesh.vertices) field.push_back(std::log(vertex.state[component]));
  return gradients(mesh, field);
}

template <int D>
void grade(double growth, Simplices<D>& mesh) {
  for (int sweep = 0; sweep < D; ++sweep) {
    for (int k = 0; k < mesh.vertex_count(); ++k) {
      const int v = sweep % 2 == 0 ? k : mesh.vertex_count() - 1 - k;
      const Axes<D> axes(mesh.vertices[v].metric);
      const typename Axes<D>::Values sizes = axes.values.rsqrt();
      for (const int other : mesh.neighbours(v)) {
        const double distance = (mesh.at(other) - mesh.at(v)).norm();
        Tensor<D>& metric = mesh.vertices[other].metric;
        metric = intersect(metric, axes.with((sizes + growth * distance).square().inverse()));
      }
    }
  }
}

template std::vector<Point<2>> gradients(const Simplices<2>&, const std::vector<double>&);
template std::vector<Point<2>> log_slopes(const Simplices<2>&, int);
template std::vector<Point<3>> log_slopes(const Simplices<3>&, int);
template void grade(double, Simplices<2>&);
template void grade(double, Simplices<3>&);

}  // namespace rankine::remeshing
