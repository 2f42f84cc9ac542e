#include "waves/space/sheet.hpp"

#include <algorithm>

namespace rankine::waves::space {
namespace {

/// The captured shock is wrinkled on the scale of its mesh, which has a few facets to a cell.
constexpr int normal_rounds = 10, position_rounds = 10;

}  // namespace

Sheet::Sheet(int surface, const std::vector<int>& sources, remeshing::Simplices<3>& mesh) {
  const int n = mesh.vertex_count();
  std::vector<bool> is_source(n, false);
  for (const int v : sources) is_source[v] = true;
  std::vector<remeshing::Edge> links;
  std::vector<Point> normal(n, Point::Zero()), x(n);
  for (const remeshing::Facet<3>& facet : mesh.facets) {
    for (int k = 0; k < 3 && facet.surface == surface && facet.vertex[0] != remeshing::none; ++k) {
      const int a = facet.vertex[k], b = facet.vertex[(k + 1) % 3];
      normal[a] += mesh.normal(facet.vertex);
      if (!is_source[a] && !is_source[b]) links.insert(links.end(), {{a, b}, {b, a}});
    }
  }
  std::vector<double> count(n, 1);
  for (const remeshing::Edge& link : links) ++count[link[0]];
  for (int round = 0; round < normal_rounds; ++round) {
    const std::vector<Point> before = normal;
    for (const auto& [a, b] : links) normal[a] += before[b];
    for (int v = 0; v < n; ++v) normal[v] /= count[v];
  }
  for (int v = 0; v < n; ++v) {
    normal[v].normalize();
    x[v] = mesh.at(v);
  }
  // A chord of a circle is normal to the mean of the normals at its ends, so this flattens no bend.
  for (int round = 0; round < position_rounds; ++round) {
    const std::vector<Point> before = x;
    for (const auto& [a, b] : links)
      x[a] += (before[b] - before[a]).dot(normal[a] + normal[b]) / (2 * count[a]) * normal[a];
  }
  for (int v = 0; v < n; ++v) {
    if (is_source[v] || normal[v].isZero()) continue;
    points_.push_back(x[v]);
    normals_.push_back(normal[v]);
    mesh.vertices[v].normals.emplace_back(surface, normal[v]);
  }
}

void Sheet::project(Point& point, Point& normal) const {
  constexpr double least_cosine = 0.5;
  double least = HUGE_VAL;
  size_t nearest = points_.size();
  for (size_t k = 0; k < points_.size(); ++k) {
    const double distance = (points_[k] - point).squaredNorm();
    if (distance < least && normals_[k].dot(normal) > least_cosine)
      std::tie(least, nearest) = std::pair(distance, k);
  }
  if (nearest == points_.size()) return;
  normal = normals_[nearest];
  point -= (point - points_[nearest]).dot(normal) * normal;
}

}  // namespace rankine::waves::space
