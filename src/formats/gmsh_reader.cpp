#include "formats/gmsh_reader.hpp"

#include <fmt/format.h>
#include <gmsh.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <unordered_map>

#include "formats/gmsh_elements.hpp"
#include "formats/gmsh_session.hpp"
#include "formats/surface_details.hpp"
#include "formats/text.hpp"
#include "rankine/error.hpp"

namespace rankine::formats {
namespace {

constexpr int curve_degree = 8;

bool has_volume_elements() {
  std::vector<int> types;
  gmsh::model::mesh::getElementTypes(types, 3);
  return !types.empty();
}

Matrix points_on_curve(int curve, const Eigen::VectorXd& parameters) {
  std::vector<double> xyz;
  gmsh::model::getValue(1, curve, {parameters.begin(), parameters.end()}, xyz);
  return Eigen::Map<Matrix>(xyz.data(), parameters.size(), 3).leftCols(2);
}

/// Adds polynomial pieces that follow a CAD curve between two parameters to within `tolerance`.
void sample_curve(int curve, double from, double to, double tolerance, int depth,
                  std::vector<Matrix>& pieces) {
  const Matrix piece =
      points_on_curve(curve, Eigen::VectorXd::LinSpaced(curve_degree + 1, from, to));
  const Eigen::Vector3d checks(0.04, 0.44, 0.96);
  const Matrix miss = points_on_curve(curve, from + (to - from) * checks.array()) -
                      basis::lagrange(1, curve_degree).values(checks) * piece;
  if (miss.norm() <= tolerance || depth == 0) return pieces.push_back(piece);
  sample_curve(curve, from, (from + to) / 2, tolerance, depth - 1, pieces);
  sample_curve(curve, (from + to) / 2, to, tolerance, depth - 1, pieces);
}

/// Copies Gmsh's current model into a RawMesh.
class Extractor {
 public:
  mesh::RawMesh extract(int dimension, bool has_geometry, const Notice& notice) {
    raw_.mesh.dimension = dimension;
    read_nodes();
    dimension == 3 ? read_solids(has_geometry, notice) : read_cells(notice);
    raw_.mesh.vertex_limit = static_cast<int>(vertex_.size());
    gmsh::vectorpair entities;
    gmsh::model::getEntities(entities, dimension - 1);
    for (const auto& entity : entities)
      dimension == 3 ? read_triangles(entity.second, has_geometry)
                     : read_faces(entity.second, has_geometry);
    return std::move(raw_);
  }

 private:
  void read_nodes() {
    std::vector<size_t> tags;
    std::vector<double> xyz, unused;
    gmsh::model::mesh::getNodes(tags, xyz, unused, -1, -1, false, false);
    for (size_t k = 0; k < tags.size(); ++k) position_[tags[k]] = Eigen::RowVector3d(&xyz[3 * k]);
  }

  Matrix positions(const size_t* tags, int count) const {
    Matrix points(count, 3);
    for (int k = 0; k < count; ++k) points.row(k) = position_.at(tags[k]);
    if (!points.allFinite()) throw InputError("a node has a coordinate that is not a number");
    return points;
  }

  /// Those of a .geo are taken as straight, since Gmsh's curved ones may be inverted.
  void read_solids(bool straight, const Notice& notice) {
    std::vector<ElementSet> sets;
    for (const int volume : domain_entities(3)) {
      for (const ElementSet& set : elements_of(3, volume)) {
        sets.push_back(set);
        raw_.mesh.order = straight ? 1 : std::max(raw_.mesh.order, set.order);
      }
    }
    int solids = 0;
    for (const ElementSet& set : sets) {
      Interpolation weights(set, raw_.mesh.order);
      for (size_t k = 0; k < set.size(); ++k) {
        const size_t* tags = set.element(k);
        if (!seen_.emplace(tags, tags + set.corners).second) continue;
        solids += set.shape == Shape::tetrahedron ? 0 : 1;
        const Matrix points = positions(tags, set.nodes);
        for (const std::vector<int>& corners : set.split(k)) {
          mesh::Cell& cell = raw_.mesh.cells.emplace_back();
          for (int v = 0; v < 4; ++v)
            cell.vertex[v] = vertex_.emplace(tags[corners[v]], vertex_.size()).first->second;
          cell.nodes = raw_.mesh.order == 1 ? Matrix(points(corners, Eigen::indexing::all))
                                            : Matrix(weights.on(corners) * points);
        }
      }
    }
    if (raw_.mesh.cells.empty())
      throw InputError("its volume has no tetrahedra. Check that its surfaces close it");
    tell_of_split(solids, notice);
  }

  void read_triangles(int surface, bool has_geometry) {
    const std::vector<int> groups = groups_of(surface);
    for (const ElementSet& set : elements_of(2, surface)) {
      Interpolation weights(set, set.order);
      for (size_t k = 0; k < set.size(); ++k) {
        const size_t* tags = set.element(k);
        const auto is_outside = [&](size_t tag) { return vertex_.count(tag) == 0; };
        if (std::any_of(tags, tags + set.corners, is_outside)) continue;
        const auto vertex = [&](int corner) { return vertex_.at(tags[corner]); };
        for (std::vector<int> corners : set.split(k)) {
          std::sort(corners.begin(), corners.end(),
                    [&](int a, int b) { return vertex(a) < vertex(b); });
          mesh::TaggedFace& face =
              raw_.faces[{vertex(corners[0]), vertex(corners[1]), vertex(corners[2])}];
          face.groups.insert(face.groups.end(), groups.begin(), groups.end());
          face.entity = surface;
          if (!has_geometry) continue;
          const Matrix whole = weights.on(corners) * positions(tags, set.nodes);
          face.geometry = detail_triangle(surface, whole);
          face.geometry.insert(face.geometry.begin(), whole);
        }
      }
    }
  }

  void read_cells(const Notice& notice) {
    std::vector<ElementSet> sets;
    for (const int surface : domain_entities(2)) {
      for (const ElementSet& set : elements_of(2, surface)) {
        sets.push_back(set);
        raw_.mesh.order = std::max(raw_.mesh.order, set.order);
      }
    }
    int quadrilaterals = 0;
    for (const ElementSet& set : sets) quadrilaterals += add_cells(set) * (set.corners - 3);
    if (raw_.mesh.cells.empty()) {
      throw InputError(
          "it has no triangles. Define a Plane Surface; when a file has physical groups, Gmsh "
          "saves "
          "the surface only if it is in a Physical Surface too");
    }
    const Eigen::RowVector3d extent = highest_ - lowest_;
    if (extent[2] > 1e-9 * extent.norm()) {
      throw InputError(
          fmt::format("its z runs from {} to {}. The mesh must lie in a plane of constant z, "
                      "or have a Volume that is in a Physical Volume",
                      lowest_[2], highest_[2]));
    }
    if (quadrilaterals > 0)
      notice(fmt::format("split {} quadrilaterals into triangles", quadrilaterals));
  }

  /// Returns the number of elements taken. MSH 2.2 repeats an element for each of its groups.
  int add_cells(const ElementSet& set) {
    const std::vector<std::vector<int>> triangles = {{0, 1, 2}, {0, 2, 3}, {0, 1, 3}, {1, 2, 3}};
    Interpolation weights(set, raw_.mesh.order);
    int taken = 0;
    for (size_t k = 0; k < set.size(); ++k) {
      const size_t* tags = set.element(k);
      if (!seen_.emplace(tags, tags + set.corners).second) continue;
      ++taken;
      const Matrix points = positions(tags, set.nodes);
      lowest_ = lowest_.cwiseMin(points.colwise().minCoeff());
      highest_ = highest_.cwiseMax(points.colwise().maxCoeff());
      const int first = set.corners == 4 && !first_diagonal_is_better(points) ? 2 : 0;
      for (int t = first; t < first + set.corners - 2; ++t) {
        mesh::Cell cell;
        for (int v = 0; v < 3; ++v) {
          cell.vertex[v] = vertex_.emplace(tags[triangles[t][v]], vertex_.size()).first->second;
        }
        cell.nodes = weights.on(triangles[t]) * points.leftCols(2);
        raw_.mesh.cells.push_back(cell);
      }
    }
    return taken;
  }

  /// Whether cutting from corner 0 to 2 leaves the smaller triangle larger than the other cut does.
  static bool first_diagonal_is_better(const Matrix& points) {
    std::array<double, 4> area{};
    for (int c = 0; c < 4; ++c) {
      const Row a = points.row((c + 1) % 4) - points.row(c),
                b = points.row((c + 3) % 4) - points.row(c);
      area[c] = a[0] * b[1] - a[1] * b[0];
    }
    const double total = area[0] + area[2];
    return std::min(area[1] / total, area[3] / total) >=
           std::min(area[0] / total, area[2] / total) - 1e-6;
  }

  std::vector<int> groups_of(int entity) {
    const int dimension = raw_.mesh.dimension - 1;
    std::vector<int> numbers, groups;
    gmsh::model::getPhysicalGroupsForEntity(dimension, entity, numbers);
    if (numbers.empty()) numbers = {0};  // As MSH 2.2 numbers a line that is in no group.
    for (const int number : numbers) {
      const auto [found, added] = group_.emplace(std::abs(number), raw_.groups.size());
      if (added) {
        raw_.groups.push_back({std::abs(number), {}});
        std::string& name = raw_.groups.back().name;
        gmsh::model::getPhysicalName(dimension, std::abs(number), name);
        name = decode_text(name);
      }
      groups.push_back(found->second);
    }
    return groups;
  }

  void read_faces(int curve, bool has_geometry) {
    const std::vector<int> groups = groups_of(curve);
    std::string kind;
    gmsh::model::getType(1, curve, kind);
    const bool curved =
        has_geometry && kind != "Line" && kind.find("Discrete") == std::string::npos;
    std::unordered_map<size_t, double> parameter;
    std::vector<double> low, high;
    if (curved) {
      std::vector<size_t> tags;
      std::vector<double> xyz, values;
      gmsh::model::mesh::getNodes(tags, xyz, values, 1, curve);
      for (size_t k = 0; k < std::min(tags.size(), values.size()); ++k)
        parameter[tags[k]] = values[k];
      gmsh::model::getParametrizationBounds(1, curve, low, high);
    }
    for (const ElementSet& set : elements_of(1, curve)) {
      for (size_t k = 0; k < set.size(); ++k) {
        std::array<size_t, 2> ends = {set.element(k)[0], set.element(k)[1]};
        if (vertex_.count(ends[0]) == 0 || vertex_.count(ends[1]) == 0) continue;
        const int a = vertex_.at(ends[0]), b = vertex_.at(ends[1]);
        mesh::TaggedFace& face = raw_.faces[{std::min(a, b), std::max(a, b)}];
        face.groups.insert(face.groups.end(), groups.begin(), groups.end());
        face.entity = curve;
        if (!curved) continue;
        // The curve's own ends have no parameter on it. Try them both ways round.
        for (const auto& [first, last] : {std::pair(low[0], high[0]), std::pair(high[0], low[0])}) {
          const double from = parameter.count(ends[0]) != 0 ? parameter[ends[0]] : first;
          const double to = parameter.count(ends[1]) != 0 ? parameter[ends[1]] : last;
          if (!face.geometry.empty()) continue;
          face.geometry =
              a < b ? follow(curve, from, to, ends) : follow(curve, to, from, {ends[1], ends[0]});
        }
      }
    }
  }

  /// The curve between two parameters, or nothing if it does not join the two nodes.
  std::vector<Matrix> follow(int curve, double from, double to,
                             const std::array<size_t, 2>& ends) const {
    const Matrix nodes = positions(ends.data(), 2).leftCols(2);
    const double length = (nodes.row(1) - nodes.row(0)).norm();
    std::vector<Matrix> pieces;
    if ((points_on_curve(curve, Eigen::Vector2d(from, to)) - nodes).norm() > 1e-3 * length)
      return pieces;
    sample_curve(curve, from, to, 1e-11 * length + 1e-14 * nodes.norm(), 5, pieces);
    pieces.front().topRows(1) = nodes.row(0);
    pieces.back().bottomRows(1) = nodes.row(1);
    return pieces;
  }

  mesh::RawMesh raw_;
  std::unordered_map<size_t, Eigen::RowVector3d> position_;
  std::unordered_map<size_t, int> vertex_;
  std::map<int, int> group_;
  std::set<std::set<size_t>> seen_;
  Eigen::RowVector3d lowest_ = Eigen::RowVector3d::Constant(HUGE_VAL), highest_ = -lowest_;
};

}  // namespace

int model_dimension(bool has_geometry) {
  return (has_geometry ? domain_entities(3).empty() : !has_volume_elements()) ? 2 : 3;
}

mesh::RawMesh extract_mesh(int dimension, bool has_geometry, const Notice& notice) {
  return Extractor().extract(dimension, has_geometry, notice);
}

}  // namespace rankine::formats
