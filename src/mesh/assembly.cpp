#include "mesh/assembly.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "basis/square.hpp"
#include "mesh/chains.hpp"
#include "mesh/conformity.hpp"
#include "mesh/geometry.hpp"
#include "mesh/shaping.hpp"
#include "mesh/surface_patches.hpp"
#include "rankine/error.hpp"

namespace rankine::mesh {
namespace {

std::string describe_cell(const Mesh& mesh, int cell) {
  return "the element at " + describe_point(corners(mesh, mesh.cells[cell]).colwise().mean());
}

int choose_group(const RawMesh& raw, Side side, const std::vector<bool>& usable) {
  const TaggedFace* tag = find_tag(raw, side);
  if (tag != nullptr) {
    for (const int group : tag->groups) {
      if (usable[group]) return group;
    }
  }
  const Matrix nodes = face_nodes(raw.mesh, raw.mesh.cells[side.cell], side.face);
  const std::string place =
      raw.mesh.dimension == 3
          ? "the boundary face at " + describe_point(nodes.colwise().mean())
          : fmt::format("the boundary face from {} to {}", describe_point(nodes.row(0)),
                        describe_point(nodes.bottomRows(1)));
  if (tag == nullptr || tag->groups.empty() || raw.groups[tag->groups[0]].leftover()) {
    check_conforming(raw.mesh, side);
    throw InputError(place + " is in no physical group, so it has no boundary condition. " +
                     (raw.mesh.dimension == 3 ? "Add its surface to a Physical Surface"
                                              : "Add its curve to a Physical Curve"));
  }
  check_conforming(raw.mesh, side, true);
  throw InputError(
      fmt::format("the boundary group '{0}' has no condition (it holds {1}). Add a line such as "
                  "\"{0}\" = \"slip_wall\" under [boundary]",
                  raw.groups[tag->groups[0]].label(), place));
}

/// A boundary face of a 2D mesh, with the domain on its left.
Link make_link(const RawMesh& raw, Side side, int group) {
  const std::vector<int> ends = side_vertices(raw.mesh, side);
  const TaggedFace& tag = *find_tag(raw, side);
  std::vector<Matrix> pieces = tag.geometry;
  if (pieces.empty()) {
    pieces = {face_nodes(raw.mesh, raw.mesh.cells[side.cell], side.face)};
  } else if (ends[0] > ends[1]) {
    std::reverse(pieces.begin(), pieces.end());
    for (Matrix& piece : pieces) piece.colwise().reverseInPlace();
  }
  return {ends[0], ends[1], group, tag.entity, Curve(pieces)};
}

Facet make_facet(const RawMesh& raw, Side side, int group) {
  const TaggedFace& tag = *find_tag(raw, side);
  if (tag.geometry.empty())
    return {side, group, tag.entity, face_nodes(raw.mesh, raw.mesh.cells[side.cell], side.face)};
  const std::vector<int> vertices = side_vertices(raw.mesh, side);
  std::array<int, 4> ranks = {0, 0, 0, 3};
  for (int k = 0; k < 9; ++k) ranks[k / 3] += vertices[k % 3] < vertices[k / 3] ? 1 : 0;
  std::vector<Matrix> pieces;
  pieces.reserve(tag.geometry.size());
  for (const Matrix& nodes : tag.geometry)
    pieces.emplace_back(nodes(basis::lagrange(2, triangle_degree(nodes.rows())).reordered(ranks),
                              Eigen::indexing::all));
  return {side, group, tag.entity, pieces[0], {pieces.begin() + 1, pieces.end()}};
}

}  // namespace

const TaggedFace* find_tag(const RawMesh& raw, Side side) {
  std::vector<int> key = side_vertices(raw.mesh, side);
  std::sort(key.begin(), key.end());
  const auto found = raw.faces.find(key);
  return found == raw.faces.end() ? nullptr : &found->second;
}

std::vector<Side> boundary_sides(const Mesh& mesh) {
  const Neighbours neighbours = find_neighbours(mesh);
  std::vector<Side> sides;
  for (int e = 0; e < mesh.size(); ++e) {
    for (int face = 0; face < mesh.faces(); ++face) {
      if (!neighbours[e][face].exists()) sides.push_back({e, face});
    }
  }
  return sides;
}

void scale(RawMesh& raw, double factor) {
  for (Cell& cell : raw.mesh.cells) cell.nodes *= factor;
  for (auto& [vertices, face] : raw.faces) {
    for (Matrix& piece : face.geometry) piece *= factor;
  }
}

std::string describe_point(const Row& point) {
  return fmt::format("({:.6g})", fmt::join(point.begin(), point.end(), ", "));
}

void orient_and_check(Mesh& mesh) {
  for (int e = 0; e < mesh.size(); ++e) {
    Cell& cell = mesh.cells[e];
    if (volume(mesh, cell) < 0) reorder_vertices(mesh, cell, {1, 0, 2, 3});
    const Matrix jacobian = affine_jacobian(mesh, cell);
    if (!(std::abs(determinant_of(jacobian)) > 1e-12 * std::pow(jacobian.norm(), mesh.dimension))) {
      throw InputError(describe_cell(mesh, e) +
                       (mesh.dimension == 3 ? " has no volume" : " has no area") +
                       ". Mesh the geometry again");
    }
    if (!is_valid(mesh, cell) || determinant_of(jacobian) < 0) {
      throw InputError(describe_cell(mesh, e) + " is inverted: its curved faces cross. " +
                       "Use smaller elements there, or Gmsh's high-order optimizer");
    }
  }
  // With every cell positive, the two sides of a face see it in opposite directions.
  std::set<std::vector<int>> seen;
  for (int e = 0; mesh.dimension > 1 && e < mesh.size(); ++e) {
    for (int face = 0; face < mesh.faces(); ++face) {
      if (seen.insert(oriented_face(mesh, {e, face})).second) continue;
      throw InputError("the mesh is inverted: " + describe_cell(mesh, e) +
                       " overlaps its neighbour. Mesh the geometry again");
    }
  }
}

std::vector<int> boundary_groups(const RawMesh& raw) {
  std::set<int> groups;
  for (const Side side : boundary_sides(raw.mesh)) {
    const TaggedFace* tag = find_tag(raw, side);
    if (tag != nullptr) groups.insert(tag->groups.begin(), tag->groups.end());
  }
  return {groups.begin(), groups.end()};
}

Mesh assemble(const RawMesh& raw, const std::vector<bool>& usable) {
  Mesh mesh = raw.mesh;
  std::vector<Patch> patches;
  std::vector<Link> links;
  std::vector<Facet> facets;
  const std::vector<Side> sides = boundary_sides(mesh);
  for (const Side side : sides) {
    const int group = choose_group(raw, side, usable);
    if (mesh.dimension == 3) {
      facets.push_back(make_facet(raw, side, group));
    } else if (mesh.dimension == 2) {
      links.push_back(make_link(raw, side, group));
    } else {
      mesh.cells[side.cell].patch[side.face] = static_cast<int>(patches.size());
      patches.push_back({group, {}});
    }
  }
  for (const Chain& chain : find_chains(links)) {
    for (const int k : chain.links)
      mesh.cells[sides[k].cell].patch[sides[k].face] = static_cast<int>(patches.size());
    patches.push_back({links[chain.links[0]].kind, chain.curve});
  }
  if (mesh.dimension == 3) patches = find_surface_patches(mesh, facets);
  mesh.patches = std::make_shared<const std::vector<Patch>>(patches);
  for (Cell& cell : mesh.cells) cell.field.resize(mesh.field_basis().size(), 0);
  if (mesh.dimension == 3 && mesh.order > highest_degree_in_3d)
    set_order(mesh, highest_degree_in_3d);
  reset_targets(mesh);
  return mesh;
}

void rescale(Mesh& mesh, const Row& origin, const Row& scale) {
  const auto map = [&](Matrix& points) {
    points = (points.rowwise() - origin) * scale.cwiseInverse().asDiagonal();
  };
  for (Cell& cell : mesh.cells) {
    map(cell.nodes);
    cell.target = scale.cwiseInverse().asDiagonal() * cell.target;
  }
  std::vector<Patch> patches = *mesh.patches;
  const auto mapped = [&](std::vector<Matrix> pieces) {
    for (Matrix& piece : pieces) map(piece);
    return pieces;
  };
  for (Patch& patch : patches) {
    if (!patch.curve.pieces().empty()) patch.curve = Curve(mapped(patch.curve.pieces()));
    if (!patch.surface.pieces().empty())
      patch.surface = Surface(mapped(patch.surface.pieces()), mapped(patch.surface.details()));
    for (Ridge& ridge : patch.ridges) ridge.curve = Curve(mapped(ridge.curve.pieces()));
    for (Vector3& tip : patch.tips) tip = (tip - origin).cwiseQuotient(scale);
  }
  mesh.patches = std::make_shared<const std::vector<Patch>>(patches);
}

}  // namespace rankine::mesh
