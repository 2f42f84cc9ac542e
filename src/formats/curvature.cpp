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

}  // namespace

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
