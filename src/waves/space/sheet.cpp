#include "waves/space/sheet.hpp"

#include <algorithm>

namespace rankine::waves::space {
namespace {

/// The captured shock is wrinkled on the scale of its mesh, which has a few facets to a cell.
constexpr int normal_rounds = 10, position_rounds = 10;

}  // namespace

Sheet::Sheet(int surface, const std::vector<int>& sources, Tetrahedralization& mesh) {
  const int n = mesh.vertex_count();
  std::vector<bool> is_source(n, false);
  for (const int v : sources) is_source[v] = true;
  std::vector<Edge> links;
  std::vector<Point> normal(n, Point::Zero()), x(n);
  for (const Facet& facet : mesh.facets) {
    for (int k = 0; k < 3 && facet.surface == surface && facet.vertex[0] != none; ++k) {
      const int a = facet.vertex[k], b = facet.vertex[(k + 1) % 3];
      normal[a] += mesh.normal(facet.vertex);
      if (!is_source[a] && !is_source[b]) links.insert(links.end(), {{a, b}, {b, a}});
    }
  }
  std::vector<double> count(n, 1);
  for (const Edge& link : links) ++count[link[0]];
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

void put_on_surfaces(const Tetrahedralization& mesh, const std::vector<Sheet>& sheets,
                     Vertex& vertex) {
  const bool slides = !vertex.support.corner && vertex.support.curve == nullptr;
  for (auto& [surface, normal] : vertex.normals) {
    if (surface < mesh.patch_count() || !slides) continue;
    Point onto = vertex.x;
    sheets[surface - mesh.patch_count()].project(onto, normal);
    // On the boundary it goes along that, unless the two all but touch.
    Point way = normal;
    if (vertex.support.surface != nullptr)
      way -= way.dot(vertex.normals[0].second) * vertex.normals[0].second;
    constexpr double least_sine = 0.3;
    if (way.norm() > least_sine)
      vertex.x += (onto - vertex.x).dot(normal) / way.squaredNorm() * way;
  }
  mesh.put_on_boundary(vertex);
}

}  // namespace rankine::waves::space
