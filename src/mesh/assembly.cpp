#include "mesh/assembly.hpp"

#include <fmt/format.h>

#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <set>

#include "mesh/geometry.hpp"
#include "mesh/shaping.hpp"
#include "rankine/error.hpp"

namespace rankine::mesh {
namespace {

std::string describe_cell(const Mesh& mesh, int cell) {
  return "the element at " + describe_point(corners(mesh, mesh.cells[cell]).colwise().mean());
}

void swap_first_vertices(const Mesh& mesh, Cell& cell) {
  const basis::Lagrange& basis = mesh.geometry_basis();
  const Matrix before = cell.nodes;
  for (int n = 0; n < basis.size(); ++n) {
    basis::LatticeIndex index = basis.indices()[n];
    std::swap(index[0], index[1]);
    cell.nodes.row(n) = before.row(basis.find(index));
  }
  std::swap(cell.vertex[0], cell.vertex[1]);
}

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

int choose_group(const RawMesh& raw, Side side, const std::vector<bool>& usable) {
  const TaggedFace* tag = find_tag(raw, side);
  if (tag != nullptr) {
    for (const int group : tag->groups) {
      if (usable[group]) return group;
    }
  }
  const Matrix nodes = face_nodes(raw.mesh, raw.mesh.cells[side.cell], side.face);
  const std::string place =
      fmt::format("the boundary face from {} to {}", describe_point(nodes.row(0)),
                  describe_point(nodes.bottomRows(1)));
  if (tag == nullptr || tag->groups.empty() || raw.groups[tag->groups[0]].leftover()) {
    throw InputError(place + " is in no physical group, so it has no boundary condition. " +
                     "Add its curve to a Physical Curve");
  }
  throw InputError(
      fmt::format("the boundary group '{0}' has no condition (it holds {1}). Add a line such as "
                  "\"{0}\" = \"slip_wall\" under [boundary]",
                  raw.groups[tag->groups[0]].label(), place));
}

/// A boundary face of a 2D mesh, with the domain on its left.
struct Edge {
  Side side;
  int from, to, group, entity;
  Curve curve;
};

Edge make_edge(const RawMesh& raw, Side side, int group) {
  const std::vector<int> ends = side_vertices(raw.mesh, side);
  const TaggedFace& tag = *find_tag(raw, side);
  std::vector<Matrix> pieces = tag.geometry;
  if (pieces.empty()) {
    pieces = {face_nodes(raw.mesh, raw.mesh.cells[side.cell], side.face)};
  } else if (ends[0] > ends[1]) {
    std::reverse(pieces.begin(), pieces.end());
    for (Matrix& piece : pieces) piece.colwise().reverseInPlace();
  }
  return {side, ends[0], ends[1], group, tag.entity, Curve(pieces)};
}

/// Whether a vertex may slide from one edge onto the next. Straight edges must be in line. Curved
/// ones only approximate their curve, so they may meet at up to 3°, but not across entities, where
/// the curvature may jump.
bool continues(const Edge& a, const Edge& b) {
  if (a.group != b.group) return false;
  const double turn = (a.curve.at(a.curve.length()).tangent - b.curve.at(0).tangent).norm();
  if (a.curve.straight() && b.curve.straight()) return turn < 1e-9;
  return a.entity == b.entity && turn < 0.05;
}

std::vector<std::vector<int>> find_chains(const std::vector<Edge>& edges) {
  const int count = static_cast<int>(edges.size());
  std::multimap<int, int> leaving;
  for (int k = 0; k < count; ++k) leaving.emplace(edges[k].from, k);
  std::vector<int> next(count, -1);
  std::vector<bool> follows(count, false), used(count, false);
  for (int k = 0; k < count; ++k) {
    if (leaving.count(edges[k].to) != 1) continue;
    const int candidate = leaving.find(edges[k].to)->second;
    if (!continues(edges[k], edges[candidate])) continue;
    next[k] = candidate;
    follows[candidate] = true;
  }
  std::vector<std::vector<int>> chains;
  for (const bool loops : {false, true}) {
    for (int first = 0; first < count; ++first) {
      if (used[first] || (follows[first] && !loops)) continue;
      std::vector<int> chain;
      for (int k = first; k >= 0 && !used[k]; k = next[k]) {
        chain.push_back(k);
        used[k] = true;
      }
      // A closed chain is cut in two, so that each point has one arc length.
      if (edges[chain.back()].to == edges[first].from) {
        const auto half = chain.begin() + static_cast<std::ptrdiff_t>(chain.size() / 2);
        chains.emplace_back(half, chain.end());
        chain.erase(half, chain.end());
      }
      chains.push_back(chain);
    }
  }
  return chains;
}

}  // namespace

std::string describe_point(const Row& point) {
  return fmt::format("({:.6g})", fmt::join(point.begin(), point.end(), ", "));
}

void orient_and_check(Mesh& mesh) {
  for (int e = 0; e < mesh.size(); ++e) {
    Cell& cell = mesh.cells[e];
    if (volume(mesh, cell) < 0) swap_first_vertices(mesh, cell);
    const Matrix jacobian = affine_jacobian(mesh, cell);
    if (!(std::abs(jacobian.determinant()) > 1e-12 * std::pow(jacobian.norm(), mesh.dimension))) {
      throw InputError(describe_cell(mesh, e) + " has no area. Mesh the geometry again");
    }
    if (!is_valid(mesh, cell) || jacobian.determinant() < 0) {
      throw InputError(describe_cell(mesh, e) + " is inverted: its curved faces cross. " +
                       "Use smaller elements there, or Gmsh's high-order optimizer");
    }
  }
  // With every cell positive, the two sides of a face see it in opposite directions.
  std::set<std::vector<int>> seen;
  for (int e = 0; mesh.dimension == 2 && e < mesh.size(); ++e) {
    for (int face = 0; face < 3; ++face) {
      if (seen.insert(side_vertices(mesh, {e, face})).second) continue;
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
  std::vector<Edge> edges;
  for (const Side side : boundary_sides(mesh)) {
    const int group = choose_group(raw, side, usable);
    if (mesh.dimension == 2) {
      edges.push_back(make_edge(raw, side, group));
    } else {
      mesh.cells[side.cell].patch[side.face] = static_cast<int>(patches.size());
      patches.push_back({group, {}});
    }
  }
  for (const std::vector<int>& chain : find_chains(edges)) {
    std::vector<Matrix> pieces;
    for (const int k : chain) {
      const Edge& edge = edges[k];
      pieces.insert(pieces.end(), edge.curve.pieces().begin(), edge.curve.pieces().end());
      mesh.cells[edge.side.cell].patch[edge.side.face] = static_cast<int>(patches.size());
    }
    patches.push_back({edges[chain[0]].group, Curve(pieces)});
  }
  mesh.patches = std::make_shared<const std::vector<Patch>>(patches);
  for (Cell& cell : mesh.cells) cell.field.resize(mesh.field_basis().size(), 0);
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
  for (Patch& patch : patches) {
    std::vector<Matrix> pieces = patch.curve.pieces();
    for (Matrix& piece : pieces) map(piece);
    if (!pieces.empty()) patch.curve = Curve(pieces);
  }
  mesh.patches = std::make_shared<const std::vector<Patch>>(patches);
}

}  // namespace rankine::mesh
