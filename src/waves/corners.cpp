#include "waves/corners.hpp"

#include <map>

namespace rankine::waves {
namespace {

using kernels::BoundaryKind;

/// A wall that bends by less, in radians, makes no wave that the tracer would see.
constexpr double least_bend = 2e-3;

bool emits(const dg::Model& model, const std::vector<int>& groups, const Corner& corner,
           const Point& x) {
  const dg::Condition &a = model.conditions[groups[corner.patches[0]]],
                      &b = model.conditions[groups[corner.patches[1]]];
  const auto is_exit = [](const dg::Condition& condition) {
    return condition.kind == BoundaryKind::outflow ||
           condition.kind == BoundaryKind::pressure_outlet;
  };
  if (is_exit(a) || is_exit(b)) return false;
  if (a.kind == BoundaryKind::slip_wall && b.kind == BoundaryKind::slip_wall)
    return std::abs(corner.angle - M_PI) > least_bend;
  if (a.kind == BoundaryKind::slip_wall || b.kind == BoundaryKind::slip_wall) return true;
  const Row first = dg::evaluate(a.data, (x + 1e-6 * corner.first).transpose()),
            last = dg::evaluate(b.data, (x + 1e-6 * corner.last).transpose());
  return a.kind != b.kind || !first.isApprox(last, 1e-4);
}

}  // namespace

std::vector<Corner> find_corners(const dg::Model& model, const std::vector<int>& groups,
                                 const Triangulation& mesh) {
  std::map<int, Corner> by_vertex;
  for (const Facet& facet : mesh.facets) {
    const int line = facet.surface;
    if (!mesh.is_boundary(line)) continue;
    for (const int end : {0, 1}) {
      const int v = facet.vertex[end];
      const double arc = mesh.arc_on(line, v);
      const mesh::Curve& curve = mesh.lines[line];
      if (!mesh.vertices[v].fixed || std::abs(arc - end * curve.length()) > 1e-7 * curve.length())
        continue;
      Corner& corner = by_vertex[v];
      corner.patches[end] = line;
      (end == 0 ? corner.first : corner.last) = (1 - 2 * end) * curve.at(arc).tangent;
    }
  }
  std::vector<Corner> corners;
  for (auto& [v, corner] : by_vertex) {
    if (corner.patches[0] == none || corner.patches[1] == none) continue;
    corner.vertex = v;
    // The triangles tell a cusp of the body from a cusp of the gas.
    double rough = 0;
    for (const int t : mesh.vertices[v].cells) {
      const Triangle& triangle = mesh.cells[t];
      const Point a = mesh.at(triangle.from(triangle.find(v))) - mesh.at(v),
                  b = mesh.at(triangle.to(triangle.find(v))) - mesh.at(v);
      rough += std::atan2(cross(a, b), a.dot(b));
    }
    const double angle =
        std::atan2(cross(corner.first, corner.last), corner.first.dot(corner.last));
    corner.angle = rough + std::remainder(angle - rough, 2 * M_PI);
    corner.emits = emits(model, groups, corner, mesh.at(v));
    corners.push_back(corner);
  }
  return corners;
}

}  // namespace rankine::waves
