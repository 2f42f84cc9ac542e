#include "formats/rebuilding.hpp"

#include <gmsh.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "formats/gmsh_session.hpp"
#include "formats/meshing.hpp"
#include "mesh/geometry.hpp"
#include "rankine/error.hpp"

namespace rankine::formats {
namespace {

namespace occ = gmsh::model::occ;
using mesh::Loop, mesh::Stroke;

/// OpenCASCADE's tolerances are absolute, so the model gets this extent.
constexpr double model_extent = 1000;

/// The entities of each of the groups.
using Members = std::map<int, std::vector<int>>;

void add_groups(int dimension, const Members& members, const std::vector<mesh::Group>& groups) {
  for (const auto& [g, entities] : members) {
    if (!groups[g].leftover()) add_group(dimension, entities, groups[g].number, groups[g].name);
  }
}

/// Sizes along the boundary, which grow with the distance from it.
class Sizes {
 public:
  void add(const Loop& loop, bool outer) {
    double around = 0;
    for (const Stroke& stroke : loop) around += length_of(stroke);
    for (const Stroke& stroke : loop) {
      const double length = length_of(stroke);
      const double plain = std::min(length / along_stroke, around / (outer ? around_domain : around_body));
      const int steps = std::max(2, 24 / stroke.spline.pieces());
      for (int piece = 0; piece < stroke.spline.pieces(); ++piece) {
        for (int step = 0; step <= steps; ++step) {
          const Matrix at = stroke.spline.at(piece, double(step) / steps);
          const double bend = std::abs(at(1, 0) * at(2, 1) - at(1, 1) * at(2, 0));
          const double radius =
              std::max(std::pow(at.row(1).norm(), 3) / (bend + 1e-300), length / most_along_stroke);
          samples_.push_back({at(0, 0), at(0, 1), std::min(plain, turn * radius), radius});
        }
      }
    }
  }

  /// With all sizes scaled by a factor, but no edge longer than the radius that it lies on.
  double at(double x, double y, double factor) const {
    double size = HUGE_VAL;
    for (const Sample& sample : samples_) {
      const double own = std::min(factor * sample.size, sample.radius);
      const double distance = std::sqrt(std::pow(x - sample.x, 2) + std::pow(y - sample.y, 2));
      size = std::min(size, own + std::min(factor * growth, 1.5) * distance);
    }
    return size;
  }

 private:
  /// Edges.
  static constexpr double along_stroke = 3, most_along_stroke = 400, around_domain = 12, around_body = 20;
  static constexpr double turn = 0.6, growth = 0.5;

  struct Sample {
    double x, y, size, radius;
  };

  static double length_of(const Stroke& stroke) {
    const Matrix& points = stroke.spline.controls;
    const Eigen::Index legs = points.rows() - 1;
    return (points.bottomRows(legs) - points.topRows(legs)).rowwise().norm().sum();
  }

  std::vector<Sample> samples_;
};

/// A curve needs two ends, so a lone stroke is cut where it is furthest from its start.
void open_up(Loop& loop) {
  if (loop.size() > 1) return;
  const mesh::Spline whole = loop[0].spline;
  const auto distance = [&](int piece) { return (whole.at(piece, 0).row(0) - whole.controls.row(0)).norm(); };
  if (whole.pieces() < 2) throw InputError("a part of its boundary has too few points. Give more");
  int cut = 1;
  for (int piece = 2; piece < whole.pieces(); ++piece) cut = distance(piece) > distance(cut) ? piece : cut;
  loop.push_back(loop[0]);
  loop[0].spline = whole.part(0, cut);
  loop[1].spline = whole.part(cut, whole.pieces() - cut);
}

int add_loop(const Loop& loop, Members& members, gmsh::vectorpair& controls) {
  const auto add_point = [](const Row& x) { return occ::addPoint(x[0], x[1], 0); };
  std::vector<int> ends, curves;
  for (const Stroke& stroke : loop) ends.push_back(add_point(stroke.spline.controls.row(0)));
  for (size_t k = 0; k < loop.size(); ++k) {
    const mesh::Spline& spline = loop[k].spline;
    std::vector<int> points = {ends[k]};
    for (int n = 1; !loop[k].straight && n < 3 * spline.pieces(); ++n) {
      points.push_back(add_point(spline.controls.row(n)));
      controls.emplace_back(0, points.back());
    }
    points.push_back(ends[(k + 1) % ends.size()]);
    std::vector<int> repeats(spline.knots.size(), 3);
    repeats.front() = repeats.back() = 4;
    std::vector<double> knots = spline.knots;
    for (double& knot : knots) knot = (knot - spline.knots[0]) / (spline.knots.back() - spline.knots[0]);
    curves.push_back(loop[k].straight ? occ::addLine(points[0], points[1])
                                      : occ::addBSpline(points, -1, 3, {}, knots, repeats));
    for (const int group : loop[k].groups) members[group].push_back(curves.back());
  }
  return occ::addCurveLoop(curves);
}

/// The boundary triangles of a mesh of tetrahedra, as Gmsh takes them.
struct Shell {
  explicit Shell(const mesh::RawMesh& raw) {
    const mesh::Mesh& mesh = raw.mesh;
    std::set<size_t> seen;
    std::map<std::pair<size_t, size_t>, std::vector<int>> groups_at_edge;
    for (const mesh::Side side : mesh::boundary_sides(mesh)) {
      const mesh::Cell& cell = mesh.cells[side.cell];
      std::vector<size_t> corners;
      for (const int vertex : mesh::side_vertices(mesh, side)) {
        corners.push_back(vertex + 1);
        if (!seen.insert(corners.back()).second) continue;
        nodes.push_back(corners.back());
        const Row x = mesh::corners(mesh, cell).row(mesh::local_vertex(cell, vertex));
        points.insert(points.end(), x.begin(), x.end());
      }
      triangles.insert(triangles.end(), corners.begin(), corners.end());
      const mesh::TaggedFace* tag = mesh::find_tag(raw, side);
      const std::vector<int>& own = groups[{corners.begin(), corners.end()}] =
          tag == nullptr ? std::vector<int>() : tag->groups;
      for (size_t k = 0; k < 3; ++k) {
        const auto ends = std::minmax(corners[k], corners[(k + 1) % 3]);
        if (groups_at_edge.try_emplace(ends, own).first->second != own)
          borders.insert(borders.end(), {ends.first, ends.second});
      }
    }
  }

  std::vector<size_t> nodes, triangles, borders;
  std::vector<double> points;
  std::map<std::set<size_t>, std::vector<int>> groups;  ///< By triangle.
};

void load_shell(const mesh::RawMesh& raw) {
  constexpr double sharp_turn = 30 * M_PI / 180;
  constexpr int segment = 1, triangle = 2;
  const Shell shell(raw);
  const int surface = gmsh::model::addDiscreteEntity(2);
  gmsh::model::mesh::addNodes(2, surface, shell.nodes, shell.points);
  gmsh::model::mesh::addElementsByType(surface, triangle, {}, shell.triangles);
  if (!shell.borders.empty())
    gmsh::model::mesh::addElementsByType(gmsh::model::addDiscreteEntity(1), segment, {}, shell.borders);
  size_by_curvature();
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
}

}  // namespace

double load_outline(const std::vector<mesh::Ring>& rings, const std::vector<mesh::Group>& groups) {
  const auto outer = std::max_element(rings.begin(), rings.end(), [](auto& a, auto& b) {
    return std::abs(a.area()) < std::abs(b.area());
  });
  const double extent = (outer->points.colwise().maxCoeff() - outer->points.colwise().minCoeff()).norm();
  const double unit = std::exp2(std::round(std::log2(extent / model_extent)));
  std::vector<Loop> loops;
  Sizes sizes;
  for (const mesh::Ring& ring : rings) {
    Loop loop = mesh::smooth_ring(ring);
    open_up(loop);
    for (Stroke& stroke : loop) stroke.spline.controls /= unit;
    sizes.add(loop, &ring == &*outer);
    loops.insert(&ring == &*outer ? loops.begin() : loops.end(), loop);
  }
  checked([&] {
    gmsh::clear();
    Members members;
    gmsh::vectorpair controls;
    std::vector<int> wires;
    wires.reserve(loops.size());
    for (const Loop& loop : loops) wires.push_back(add_loop(loop, members, controls));
    occ::addPlaneSurface(wires);
    occ::remove(controls);
    occ::synchronize();
    add_groups(1, members, groups);
  });
  gmsh::option::setNumber("Mesh.MeshSizeExtendFromBoundary", 0);
  gmsh::option::setNumber("Mesh.LcIntegrationPrecision", 1e-3);
  // Gmsh multiplies by the factor itself, and from version 4.9 on passes one more argument.
  gmsh::model::mesh::setSizeCallback([sizes](int, int, double x, double y, auto...) {
    const double factor = get_option("Mesh.MeshSizeFactor");
    return sizes.at(x, y, factor) / factor;
  });
  return unit;
}

double load_boundary(const mesh::RawMesh& raw) {
  if (raw.mesh.dimension == 3) {
    checked([&] {
      gmsh::clear();
      load_shell(raw);
    });
    return 1;
  }
  const std::vector<mesh::Ring> rings = mesh::trace_boundary(raw);
  if (std::count_if(rings.begin(), rings.end(), [](auto& ring) { return ring.area() > 0; }) > 1)
    throw InputError("it has separate parts, which cannot be meshed anew together. Keep one");
  return load_outline(rings, raw.groups);
}

}  // namespace rankine::formats
