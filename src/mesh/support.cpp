#include "mesh/support.hpp"

#include <cmath>

#include "mesh/geometry.hpp"

namespace rankine::mesh {

Row Support::project(const Row& point) const {
  if (surface != nullptr) return surface->nearest(point).position;
  return curve == nullptr ? point : Row(curve->at(curve->project(point)).position);
}

Support find_support(const Mesh& mesh, const std::set<int>& patches, const Row& point,
                     bool vertex) {
  Support support;
  double least = HUGE_VAL;
  for (const int index : patches) {
    const Patch& patch = mesh.patch(index);
    for (const Vector3& tip : patch.tips) {
      if (vertex && (tip - point).norm() < 1e-9 * (1 + point.norm()))
        return {nullptr, nullptr, true, true};
    }
    if (patches.size() == 1) return {&patch.surface};
    for (const Ridge& ridge : patch.ridges) {
      if (patches.count(ridge.other) == 0) continue;
      const Curve& curve = ridge.curve;
      const double arc = curve.project(point), slack = 1e-7 * curve.length();
      const double distance = (curve.at(arc).position - point).norm();
      const bool on_it = distance < 1e-3 * curve.length();
      support.sharp = support.sharp || (on_it && ridge.sharp);
      if (distance >= least) continue;
      least = distance;
      support.curve = &curve;
      support.corner = vertex && (!on_it || arc < slack || arc > curve.length() - slack);
    }
  }
  if (patches.size() > 2 || (patches.size() == 2 && support.curve == nullptr))
    support.corner = true;
  if (support.corner) support.curve = nullptr;
  return support;
}

Support vertex_support(const Mesh& mesh, int vertex) {
  const std::vector<int> patches = patches_at(mesh, vertex);
  if (patches.empty()) return {};
  return find_support(mesh, {patches.begin(), patches.end()}, vertex_position(mesh, vertex), true);
}

std::set<int> patches_along(const std::vector<Cell>& cells, int a, int b) {
  std::set<int> patches;
  for (const Cell& cell : cells) {
    if (local_vertex(cell, a) < 0 || local_vertex(cell, b) < 0) continue;
    for (int face = 0; face < 4; ++face) {
      if (cell.vertex[face] != a && cell.vertex[face] != b && cell.patch[face] != interior)
        patches.insert(cell.patch[face]);
    }
  }
  return patches;
}

}  // namespace rankine::mesh
