#include "formats/quartering.hpp"

#include <gmsh.h>

#include <Eigen/Geometry>
#include <map>
#include <optional>
#include <set>

#include "formats/gmsh_session.hpp"

namespace rankine::formats {
namespace {

using Eigen::Vector3d;
namespace model = gmsh::model;

constexpr double tolerance = 1e-6;

Vector3d point_on(int dimension, int entity, const std::vector<double>& parameters) {
  std::vector<double> xyz;
  model::getValue(dimension, entity, parameters, xyz);
  return Vector3d(xyz.data());
}

/// A point of the axis, and the ways from it to the seam and to a quarter turn on.
struct Frame {
  Vector3d centre, seam, across;
};

/// The first parameter of these surfaces is the angle.
std::optional<Frame> frame_of(int surface) {
  std::string type;
  model::getType(2, surface, type);
  if (type != "Cone" && type != "Surface of Revolution") return std::nullopt;
  std::vector<double> low, high;
  model::getParametrizationBounds(2, surface, low, high);
  if (high[0] - low[0] < 2 * M_PI - tolerance) return std::nullopt;
  const auto at = [&](double angle) {
    return point_on(2, surface, {low[0] + angle, (low[1] + high[1]) / 2});
  };
  const Vector3d centre = (at(0) + at(M_PI)) / 2;
  return Frame{centre, at(0) - centre, at(M_PI / 2) - centre};
}

bool is_seam(int curve, const Frame& frame) {
  std::vector<double> low, high;
  model::getParametrizationBounds(1, curve, low, high);
  const double least = tolerance * frame.seam.squaredNorm();
  for (const double part : {0.3, 0.6}) {
    const Vector3d way = point_on(1, curve, {low[0] + part * (high[0] - low[0])}) - frame.centre;
    if (way.dot(frame.seam) < least || std::abs(way.dot(frame.across)) > least) return false;
  }
  return true;
}

/// Turned copies of the seam, as far as they lie in the surface.
gmsh::vectorpair make_cuts(int surface, const Frame& frame) {
  gmsh::vectorpair cuts;
  gmsh::vectorpair curves;
  model::getBoundary({{2, surface}}, curves, false, false);
  const Vector3d axis = frame.seam.cross(frame.across).normalized();
  for (const auto& curve : std::set(curves.begin(), curves.end())) {
    if (!is_seam(curve.second, frame)) continue;
    for (int quarter = 1; quarter < 4; ++quarter) {
      gmsh::vectorpair copy, within;
      std::vector<gmsh::vectorpair> unused;
      model::occ::copy({curve}, copy);
      model::occ::rotate(copy, frame.centre[0], frame.centre[1], frame.centre[2], axis[0], axis[1],
                         axis[2], quarter * M_PI / 2);
      model::occ::intersect(copy, {{2, surface}}, within, unused, -1, true, false);
      cuts.insert(cuts.end(), within.begin(), within.end());
    }
  }
  return cuts;
}

struct Group {
  std::pair<int, int> key;  ///< Its dimension and number.
  std::string name;
  std::vector<int> entities;
};

std::vector<Group> list_groups() {
  gmsh::vectorpair keys;
  model::getPhysicalGroups(keys);
  std::vector<Group> groups(keys.size());
  for (size_t k = 0; k < keys.size(); ++k) {
    groups[k].key = keys[k];
    model::getPhysicalName(keys[k].first, keys[k].second, groups[k].name);
    model::getEntitiesForPhysicalGroup(keys[k].first, keys[k].second, groups[k].entities);
  }
  return groups;
}

/// By tag: the centre of each surface or volume, and its size as a length.
std::map<int, Eigen::Vector4d> measure(int dimension) {
  gmsh::vectorpair entities;
  model::getEntities(entities, dimension);
  std::map<int, Eigen::Vector4d> marks;
  for (const auto& entity : entities) {
    Eigen::Vector4d& mark = marks[entity.second];
    model::occ::getCenterOfMass(dimension, entity.second, mark[0], mark[1], mark[2]);
    model::occ::getMass(dimension, entity.second, mark[3]);
    mark[3] = std::pow(mark[3], 1.0 / dimension);
  }
  return marks;
}

/// By dimension and former tag: the present tags.
using Heirs = std::map<std::pair<int, int>, std::vector<int>>;

/// Divides a surface along the cuts. Gmsh 4.8 numbers the others anew and does not say how, so they
/// are known again by their measures.
Heirs imprint(int surface, const gmsh::vectorpair& cuts) {
  const std::map<int, std::map<int, Eigen::Vector4d>> before = {{2, measure(2)}, {3, measure(3)}};
  gmsh::vectorpair volumes, unused;
  model::getEntities(volumes, 3);
  std::vector<gmsh::vectorpair> origins;
  model::occ::fragment(volumes, cuts, unused, origins);
  model::occ::synchronize();
  Heirs heirs;
  for (const auto& [dimension, olds] : before) {
    for (const auto& [tag, mark] : measure(dimension)) {
      int parent = dimension == 2 ? surface : 0;
      double least = dimension == 2 ? 1e-3 * mark[3] : HUGE_VAL;
      for (const auto& [old, old_mark] : olds) {
        if ((old_mark - mark).norm() >= least) continue;
        least = (old_mark - mark).norm();
        parent = old;
      }
      heirs[{dimension, parent}].push_back(tag);
    }
  }
  return heirs;
}

std::vector<int> inherit(int dimension, const std::vector<int>& tags, Heirs& heirs) {
  std::vector<int> result;
  for (const int tag : tags) {
    const std::vector<int>& parts = heirs[{dimension, tag}];
    result.insert(result.end(), parts.begin(), parts.end());
  }
  return result;
}

}  // namespace

bool quarter_surfaces(std::vector<int> surfaces) {
  std::vector<Group> groups = list_groups();
  bool any = false;
  checked([&] {
    while (!surfaces.empty()) {
      const int surface = surfaces.back();
      surfaces.pop_back();
      const std::optional<Frame> frame = frame_of(surface);
      const gmsh::vectorpair cuts = frame ? make_cuts(surface, *frame) : gmsh::vectorpair();
      if (cuts.empty()) continue;
      any = true;
      model::removePhysicalGroups();
      Heirs heirs = imprint(surface, cuts);
      surfaces = inherit(2, surfaces, heirs);
      for (Group& group : groups) group.entities = inherit(group.key.first, group.entities, heirs);
    }
  });
  for (const Group& group : groups) {
    if (any && !group.entities.empty())
      add_group(group.key.first, group.entities, group.key.second, group.name);
  }
  return any;
}

}  // namespace rankine::formats
