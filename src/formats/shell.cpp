#include "formats/shell.hpp"

#include <gmsh.h>

#include <Eigen/Geometry>
#include <algorithm>
#include <set>

#include "formats/gmsh_session.hpp"
#include "formats/sizes.hpp"
#include "mesh/geometry.hpp"

namespace rankine::formats {
namespace {

/// Of a new edge, in radians, by the mean of the two curvatures of its surface.
constexpr double turn = 0.3;
/// Between two triangles of a boundary, a larger turn is that of a sharp edge.
constexpr double sharp_turn = 30 * M_PI / 180;

/// The boundary triangles of a mesh of tetrahedra, as Gmsh takes them.
class Shell {
 public:
  explicit Shell(const mesh::RawMesh& raw) {
    for (const mesh::Side side : mesh::boundary_sides(raw.mesh)) add_facet(raw, side);
  }

  /// From the mean turn between each triangle and its neighbours.
  std::vector<SizeSample> list_sizes(double largest) const {
    std::vector<SizeSample> samples;
    samples.reserve(facets_.size());
    for (const Facet& facet : facets_) {
      const double radius =
          facet.distance / (facet.turn + 1e-300) + (facet.distance == 0 ? HUGE_VAL : 0);
      samples.push_back({facet.centre, std::min(largest, turn * radius), radius});
    }
    return samples;
  }

  /// The corners of the triangles of each smooth surface. Given as one, Gmsh would cut them at
  /// random.
  std::map<size_t, std::vector<size_t>> list_surfaces() {
    std::map<size_t, std::vector<size_t>> surfaces;
    for (size_t k = 0; k < facets_.size(); ++k) {
      std::vector<size_t>& own = surfaces[root(k)];
      own.insert(own.end(), facets_[k].corners.begin(), facets_[k].corners.end());
    }
    return surfaces;
  }

  std::vector<size_t> nodes, borders;
  std::vector<double> points;
  std::map<std::set<size_t>, std::vector<int>> groups;  ///< By triangle.

 private:
  struct Facet {
    mesh::Vector3 centre, normal;
    std::vector<int> groups;
    std::vector<size_t> corners;
    size_t joined;                  ///< Leads to the first facet of its smooth surface.
    double turn = 0, distance = 0;  ///< Sums over its neighbours on the same smooth surface.
  };

  void add_facet(const mesh::RawMesh& raw, mesh::Side side) {
    const mesh::Cell& cell = raw.mesh.cells[side.cell];
    std::vector<size_t> corners;
    std::vector<mesh::Vector3> x;
    for (const int vertex : mesh::side_vertices(raw.mesh, side)) {
      corners.push_back(vertex + 1);
      x.emplace_back(mesh::corners(raw.mesh, cell).row(mesh::local_vertex(cell, vertex)));
      if (!seen_.insert(vertex).second) continue;
      nodes.push_back(corners.back());
      points.insert(points.end(), x.back().begin(), x.back().end());
    }
    const mesh::TaggedFace* tag = mesh::find_tag(raw, side);
    facets_.push_back({(x[0] + x[1] + x[2]) / 3, (x[1] - x[0]).cross(x[2] - x[0]).normalized(),
                       tag == nullptr ? std::vector<int>() : tag->groups, corners, facets_.size()});
    groups[{corners.begin(), corners.end()}] = facets_.back().groups;
    for (size_t k = 0; k < 3; ++k) join(std::minmax(corners[k], corners[(k + 1) % 3]));
  }

  size_t root(size_t k) {
    while (facets_[k].joined != k) k = facets_[k].joined = facets_[facets_[k].joined].joined;
    return k;
  }

  /// The last facet with any earlier one at an edge.
  void join(const std::pair<size_t, size_t>& ends) {
    const auto [found, first] = facet_at_edge_.try_emplace(ends, facets_.size() - 1);
    if (first) return;
    Facet &a = facets_.back(), &b = facets_[found->second];
    if (a.groups != b.groups) borders.insert(borders.end(), {ends.first, ends.second});
    const double angle = (a.normal - b.normal).norm();
    if (angle > sharp_turn) return;
    if (a.groups == b.groups) facets_[root(facets_.size() - 1)].joined = root(found->second);
    for (Facet* facet : {&a, &b}) {
      facet->turn += angle;
      facet->distance += (a.centre - b.centre).norm();
    }
  }

  std::vector<Facet> facets_;
  std::set<int> seen_;
  std::map<std::pair<size_t, size_t>, size_t> facet_at_edge_;
};

}  // namespace

void load_shell(const mesh::RawMesh& raw) {
  constexpr int segment = 1, triangle = 2;
  constexpr double across_domain = 5;
  gmsh::clear();
  Shell shell(raw);
  for (const auto& [root, corners] : shell.list_surfaces()) {
    const int surface = gmsh::model::addDiscreteEntity(2);
    if (surface == 1) gmsh::model::mesh::addNodes(2, surface, shell.nodes, shell.points);
    gmsh::model::mesh::addElementsByType(surface, triangle, {}, corners);
  }
  if (!shell.borders.empty())
    gmsh::model::mesh::addElementsByType(gmsh::model::addDiscreteEntity(1), segment, {},
                                         shell.borders);
  gmsh::model::mesh::classifySurfaces(sharp_turn, true, true, sharp_turn);
  gmsh::model::mesh::createGeometry();
  Members members;
  const std::vector<int> surfaces = domain_entities(2);
  for (const int piece : surfaces) {
    std::vector<size_t> tags, corners;
    gmsh::model::mesh::getElementsByType(triangle, tags, corners, piece);
    if (tags.empty()) continue;
    for (const int group : shell.groups.at({corners.begin(), corners.begin() + 3}))
      members[group].push_back(piece);
  }
  gmsh::model::geo::addVolume({gmsh::model::geo::addSurfaceLoop(surfaces)});
  gmsh::model::geo::synchronize();
  add_groups(2, members, raw.groups);
  const Matrix box = mesh::bounding_box(raw.mesh);
  set_sizes(shell.list_sizes((box.row(1) - box.row(0)).norm() / across_domain));
}

}  // namespace rankine::formats
