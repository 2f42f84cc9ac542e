#include "formats/filling.hpp"

#include <fmt/format.h>
#include <gmsh.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "formats/gmsh_session.hpp"
#include "geometry/crossings.hpp"
#include "geometry/curving.hpp"
#include "geometry/resizing.hpp"
#include "mesh/geometry.hpp"
#include "rankine/error.hpp"

namespace rankine::formats {
namespace {

using geometry::Facets, geometry::Net;

/// Of the normal along an edge, in radians, at a size factor of 1 and at most.
constexpr double turn = 0.5, widest_turn = 0.65;
constexpr int face_degree = 4;

/// Gmsh's tolerances suit a model of size 1. Node k + 1 is the net's vertex k.
void load_surface(const Facets& facets, const geometry::Box& box) {
  constexpr int triangle = 2;
  gmsh::clear();
  geometry::Sets shells(facets.points.size());
  for (int c = 0; c < 3 * facets.size(); ++c)
    shells.join(facets.vertex(c), facets.vertex(geometry::next(c)));
  std::map<int, std::vector<size_t>> corners;
  for (int c = 0; c < 3 * facets.size(); ++c)
    corners[shells.find(facets.vertex(c))].push_back(facets.vertex(c) + 1);
  std::vector<int> loops;
  for (const auto& [shell, own] : corners) {
    const std::set<size_t> nodes(own.begin(), own.end());
    std::vector<double> points;
    for (const size_t node : nodes) {
      const geometry::Point x = (facets.points[node - 1] - box.center()) / box.diagonal().norm();
      points.insert(points.end(), x.begin(), x.end());
    }
    const int surface = gmsh::model::addDiscreteEntity(2);
    gmsh::model::mesh::addNodes(2, surface, {nodes.begin(), nodes.end()}, points);
    gmsh::model::mesh::addElementsByType(surface, triangle, {}, own);
    loops.push_back(gmsh::model::geo::addSurfaceLoop({surface}));
  }
  gmsh::model::geo::addVolume(loops);
  gmsh::model::geo::synchronize();
}

/// Its boundary's vertices are the first, in the order of `vertices`. It has no cell if Gmsh fails,
/// or changes the boundary.
mesh::Mesh tetrahedralize(const Facets& facets, const std::map<int, int>& vertices) {
  constexpr int tetrahedron = 4;
  const geometry::Box box = facets.box();
  std::vector<size_t> tags, corners;
  std::vector<double> points, unused;
  const GmshLog log = attempt([&] {
    load_surface(facets, box);
    gmsh::option::setNumber("Mesh.Renumber", 0);
    gmsh::model::mesh::generate(3);
    gmsh::model::mesh::getElementsByType(tetrahedron, tags, corners);
    gmsh::model::mesh::getNodes(tags, points, unused, 3, -1, false, false);
  });
  std::map<size_t, std::pair<int, geometry::Point>> nodes;
  for (const auto& [v, number] : vertices) nodes[v + 1] = {number, facets.points[v]};
  for (size_t k = 0; log.error.empty() && k < tags.size(); ++k)
    nodes.emplace(
        tags[k], std::pair(nodes.size(),
                           box.center() + box.diagonal().norm() * geometry::Point(&points[3 * k])));
  mesh::Mesh mesh;
  mesh.dimension = 3;
  mesh.order = 1;
  mesh.vertex_limit = static_cast<int>(nodes.size());
  const auto is_known = [&](size_t tag) { return nodes.count(tag) > 0; };
  if (!log.error.empty() || !std::all_of(corners.begin(), corners.end(), is_known)) return mesh;
  for (size_t k = 0; k < corners.size(); k += 4) {
    mesh::Cell& cell = mesh.cells.emplace_back();
    cell.nodes.resize(4, 3);
    for (int v = 0; v < 4; ++v) {
      cell.vertex[v] = nodes.at(corners[k + v]).first;
      cell.nodes.row(v) = nodes.at(corners[k + v]).second;
    }
  }
  return mesh;
}

/// Empty if the net cannot be filled.
std::optional<mesh::RawMesh> fill_net(const Net& net, const std::vector<std::vector<int>>& groups) {
  const geometry::Fabric& fabric = net.fabric();
  const Facets facets = fabric.facets();
  std::map<int, int> vertices;
  for (int c = 0; c < 3 * facets.size(); ++c) vertices.emplace(facets.vertex(c), vertices.size());
  mesh::RawMesh raw{tetrahedralize(facets, vertices), {}, {}};
  for (int t = 0; t < fabric.size(); ++t) {
    if (!fabric.alive(t)) continue;
    std::array<int, 3> own = fabric.triangles[t].vertex;
    std::sort(own.begin(), own.end(), [&](int a, int b) { return vertices[a] < vertices[b]; });
    const int sheet = fabric.triangles[t].label;
    raw.faces[{vertices[own[0]], vertices[own[1]], vertices[own[2]]}] = {
        groups[net.skin().sheets()[sheet].part],
        sheet + 1,
        {geometry::curve(net, t, own, face_degree)}};
  }
  try {
    mesh::orient_and_check(raw.mesh);
  } catch (const InputError&) {
    return std::nullopt;
  }
  const std::vector<mesh::Side> sides = mesh::boundary_sides(raw.mesh);
  const auto is_tagged = [&](mesh::Side side) { return mesh::find_tag(raw, side) != nullptr; };
  if (sides.size() != raw.faces.size() || !std::all_of(sides.begin(), sides.end(), is_tagged))
    return std::nullopt;
  return raw;
}

}  // namespace

mesh::RawMesh fill(const geometry::Enclosure& enclosure,
                   const std::vector<std::vector<int>>& groups, const MeshingOptions& options) {
  constexpr int attempts = 8;
  constexpr size_t most_crossings = 50;  // Smaller triangles would not part more.
  constexpr double near_enough = 0.1, coarsest = 3;
  if (options.size_factor < std::cbrt(1000 / options.most_cells))
    throw InputError(
        "so many elements would not fit in this machine's memory. Raise mesh.size_factor");
  const Net given(enclosure.skin, enclosure.facets);
  std::optional<mesh::RawMesh> best;
  double factor = options.size_factor, least_miss = HUGE_VAL;
  std::optional<Net> net;
  std::string where;
  for (int attempt = 0; attempt < attempts && least_miss > near_enough; ++attempt) {
    std::vector<double> sizes = enclosure.sizes;
    for (double& size : sizes) size *= factor;
    if (!net) net.emplace(given);
    geometry::resize(sizes, std::min(turn * std::sqrt(factor), widest_turn), *net);
    std::optional<mesh::RawMesh> raw = fill_net(*net, groups);
    if (!raw) {
      const Facets facets = net->fabric().facets();
      const auto crossings = geometry::find_crossings(geometry::shake(facets, 0), 0);
      if (!crossings.empty())
        where = " about " + geometry::describe(facets.centre(crossings[0].triangles[0]));
      if (crossings.size() > most_crossings) break;
      factor *= 0.85;
      net.reset();
      continue;
    }
    const double ratio =
        options.elements > 0 ? static_cast<double>(raw->mesh.size()) / options.elements : 1;
    if (std::abs(std::log(ratio)) < least_miss) best = std::move(raw);
    least_miss = std::min(least_miss, std::abs(std::log(ratio)));
    factor = std::min(factor * std::pow(ratio, 0.4), coarsest);
  }
  if (!best)
    throw InputError("its surface cannot be meshed" + where +
                     ". It may have a hairline slot, or pass through itself: fill that in, and "
                     "export it again");
  return std::move(*best);
}

mesh::RawMesh refill(const mesh::RawMesh& raw, const MeshingOptions& options) {
  Facets facets{std::vector<geometry::Point>(raw.mesh.vertex_limit, geometry::Point::Zero()), {}};
  std::vector<std::vector<int>> groups;
  for (const mesh::Side side : mesh::boundary_sides(raw.mesh)) {
    const mesh::Cell& cell = raw.mesh.cells[side.cell];
    const std::vector<int> vertices = mesh::side_vertices(raw.mesh, side);
    for (const int v : vertices)
      facets.points[v] = mesh::corners(raw.mesh, cell).row(mesh::local_vertex(cell, v));
    const mesh::TaggedFace* tag = mesh::find_tag(raw, side);
    const std::vector<int> own = tag == nullptr ? std::vector<int>() : tag->groups;
    const int label =
        static_cast<int>(std::find(groups.begin(), groups.end(), own) - groups.begin());
    if (label == static_cast<int>(groups.size())) groups.push_back(own);
    facets.triangles.push_back({{vertices[0], vertices[1], vertices[2]}, label});
  }
  Facets used;
  for (const Facets& shell : geometry::split_shells(facets)) used.append(shell);
  mesh::RawMesh made =
      fill(geometry::enclose(used, static_cast<int>(groups.size())), groups, options);
  made.groups = raw.groups;
  return made;
}

}  // namespace rankine::formats
