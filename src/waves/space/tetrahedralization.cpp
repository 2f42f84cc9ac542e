#include "waves/space/tetrahedralization.hpp"

#include <algorithm>

#include "mesh/geometry.hpp"
#include "remeshing/cavities.hpp"
#include "remeshing/remesher.hpp"

namespace rankine::waves::space {

Tetrahedralization::Tetrahedralization(const mesh::Mesh& given)
    : Simplices(given), shape_{3, 1, 0, 0, {}, given.patches} {
  for (int v = 0; v < vertex_count(); ++v) {
    Vertex& vertex = vertices[v];
    vertex.state = mesh::mean_field(given, given.cells[vertex.cells.back()]);
    const std::vector<int> beside = neighbours(v);
    double log_size = 0;
    for (const int other : beside)
      log_size += std::log((at(other) - at(v)).norm()) / double(beside.size());
    vertex.given_size = std::exp(log_size);
    vertex.metric /= vertex.given_size * vertex.given_size;
    find_support(vertex, surfaces(v, v), true);
    put_on_boundary(vertex);
  }
}

void Tetrahedralization::find_support(Vertex& vertex, const std::vector<int>& surfaces,
                                      bool may_be_corner) const {
  std::set<int> patches;
  for (const int surface : std::set(surfaces.begin(), surfaces.end())) {
    if (is_boundary(surface)) patches.insert(surface);
    const auto is_here = [&](const mesh::Vector3& tip) {
      return (tip.transpose() - vertex.x).norm() < 1e-6 * vertex.given_size;
    };
    if (!is_boundary(surface) ||
        std::none_of(shape_.patch(surface).tips.begin(), shape_.patch(surface).tips.end(), is_here))
      vertex.normals.emplace_back(surface, Point::Zero());
  }
  if (patches.empty()) return;
  vertex.support = mesh::find_support(shape_, patches, vertex.x.transpose(), may_be_corner);
  vertex.fixed = vertex.support.corner;
  vertex.curved = vertex.support.curved();
}

void Tetrahedralization::bind(const Edge& edge, double /*part*/, Vertex& vertex) const {
  find_support(vertex, surfaces(edge[0], edge[1]), false);
  vertex.astray = vertex.curved;
  for (auto& [surface, normal] : vertex.normals) {
    for (const int end : edge) {
      if (const Point* own = vertices[end].normal(surface)) normal += *own;
    }
    normal.normalize();
  }
  // Between two vertices that have no normal, there is none.
  const auto is_zero = [](const auto& entry) { return entry.second.isZero(); };
  vertex.normals.erase(std::remove_if(vertex.normals.begin(), vertex.normals.end(), is_zero),
                       vertex.normals.end());
}

void Tetrahedralization::put_on_boundary(Vertex& vertex) const {
  vertex.astray = false;
  if (vertex.support.curve != nullptr) vertex.x = vertex.support.project(vertex.x.transpose());
  for (auto& [surface, normal] : vertex.normals) {
    if (!is_boundary(surface)) continue;
    const mesh::Surface::Place place = shape_.patch(surface).surface.nearest(vertex.x);
    normal = place.normal;
    if (vertex.support.surface != nullptr) vertex.x = place.position;
  }
}

void Tetrahedralization::put_on_surfaces(Vertex& vertex) const {
  const bool slides = !vertex.fixed && vertex.support.curve == nullptr;
  for (auto& [surface, normal] : vertex.normals) {
    if (is_boundary(surface) || !slides) continue;
    Point onto = vertex.x;
    sheets[surface - patch_count()].project(onto, normal);
    // On the boundary it goes along that, unless the two all but touch.
    Point way = normal;
    if (vertex.support.surface != nullptr)
      way -= way.dot(vertex.normals[0].second) * vertex.normals[0].second;
    constexpr double least_sine = 0.3;
    if (way.norm() > least_sine)
      vertex.x += (onto - vertex.x).dot(normal) / way.squaredNorm() * way;
  }
  put_on_boundary(vertex);
}

void Tetrahedralization::remesh(const Background& background, const Remeshing& effort) {
  remeshing::remesh<3>(background, {effort.passes, effort.good, 0, sheets.size() > 1}, *this);
}

void Tetrahedralization::split_ears() {
  for (int v = vertex_count() - 1; v >= 0; --v) {
    if (vertices[v].support.curve == nullptr) continue;
    std::vector<int> ends;
    for (const int other : neighbours(v)) {
      const std::vector<int> own = surfaces(v, other);
      std::set<int> patches;
      std::copy_if(own.begin(), own.end(), std::inserter(patches, patches.end()),
                   [&](int surface) { return is_boundary(surface); });
      if (patches.size() > 1) ends.push_back(other);
    }
    if (ends.size() != 2 || facet_on({v, ends[0], ends[1]}) == none) continue;
    const remeshing::Change<3> change =
        remeshing::plan_fan(*this, {ends[0], ends[1]}, vertex_count());
    add_between({ends[0], ends[1]}, 0.5);
    apply(change);
  }
  compact();
}

}  // namespace rankine::waves::space
