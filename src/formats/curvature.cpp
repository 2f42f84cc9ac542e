#include "formats/curvature.hpp"

#include <gmsh.h>

#include <Eigen/Geometry>
#include <map>

namespace rankine::formats {
namespace {

using Eigen::Vector3d;

/// Between neighbours, in radians.
constexpr double widest_turn = 1.2;

bool is_coarse(int surface, const std::map<size_t, Vector3d>& at) {
  std::vector<size_t> tags, nodes;
  gmsh::model::mesh::getElementsByType(gmsh::model::mesh::getElementType("Triangle", 1), tags,
                                       nodes, surface);
  std::map<std::pair<size_t, size_t>, Vector3d> normals;  // By edge.
  for (size_t k = 0; k < nodes.size(); ++k) {
    const auto corner = [&](size_t turn) { return nodes[k - k % 3 + (k + turn) % 3]; };
    const Vector3d &a = at.at(corner(0)), &b = at.at(corner(1)), &c = at.at(corner(2));
    const Vector3d normal = (b - a).cross(c - a).normalized();
    const Vector3d& other =
        normals.emplace(std::minmax(corner(0), corner(1)), normal).first->second;
    if (other.dot(normal) < std::cos(widest_turn)) return true;
  }
  return false;
}

/// Whether the curvature grows without bound toward a side of the surface's parameters.
bool has_apex(int surface) {
  std::vector<double> low, high;
  gmsh::model::getParametrizationBounds(2, surface, low, high);
  const auto curvature = [&](int side, double inward) {
    std::vector<double> at = {(low[0] + high[0]) / 2, (low[1] + high[1]) / 2}, values;
    const int k = side / 2;
    at[k] = low[k] + (side % 2 == 0 ? inward : 1 - inward) * (high[k] - low[k]);
    gmsh::model::getCurvature(2, surface, at, values);
    return std::abs(values[0]);
  };
  for (int side = 0; side < 4; ++side) {
    if (curvature(side, 1e-4) > 5 * curvature(side, 1e-3) + 1 / size_of(2, surface)) return true;
  }
  return false;
}

}  // namespace

double size_of(int dimension, int entity) {
  Vector3d low, high;
  gmsh::model::getBoundingBox(dimension, entity, low[0], low[1], low[2], high[0], high[1], high[2]);
  return (high - low).norm();
}

void size_by_curvature() {
  constexpr double around_circle = 14, across_pointed_surface = 8;  // Elements.
  gmsh::option::setNumber("Mesh.MeshSizeFromCurvature", around_circle);
  gmsh::vectorpair surfaces;
  gmsh::model::getEntities(surfaces, 2);
  double least = HUGE_VAL;
  for (const auto& [dimension, surface] : surfaces) {
    std::string type;
    gmsh::model::getType(dimension, surface, type);
    if (type == "Plane" || type == "Discrete surface" || !has_apex(surface)) continue;
    least = std::min(least, size_of(dimension, surface) / across_pointed_surface);
  }
  if (std::isfinite(least)) gmsh::option::setNumber("Mesh.MeshSizeMin", least);
}

std::vector<int> find_coarse_surfaces() {
  std::vector<size_t> tags;
  std::vector<double> coordinates, unused;
  gmsh::model::mesh::getNodes(tags, coordinates, unused, -1, -1, false, false);
  std::map<size_t, Vector3d> at;
  for (size_t k = 0; k < tags.size(); ++k) at[tags[k]] = Vector3d(&coordinates[3 * k]);
  gmsh::vectorpair surfaces;
  gmsh::model::getEntities(surfaces, 2);
  std::vector<int> coarse;
  for (const auto& [dimension, surface] : surfaces) {
    std::string type;
    gmsh::model::getType(dimension, surface, type);
    if (type != "Discrete surface" && is_coarse(surface, at)) coarse.push_back(surface);
  }
  return coarse;
}

}  // namespace rankine::formats
