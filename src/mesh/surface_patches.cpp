#include "mesh/surface_patches.hpp"

#include <Eigen/Geometry>
#include <algorithm>
#include <map>

#include "mesh/assembly.hpp"
#include "mesh/chains.hpp"
#include "rankine/error.hpp"

namespace rankine::mesh {
namespace {

/// Faces of one curved entity only approximate it, so they may meet at up to this angle.
constexpr double widest_kink = 0.3;

/// One facet's side of a boundary edge.
struct Rim {
  int facet;
  Matrix nodes;    ///< Along the edge, with the facet on the left as seen from outside.
  Vector3 normal;  ///< At the middle of the edge.
  bool flat;
};
/// By the vertices at the start and at the end.
using Rims = std::map<std::pair<int, int>, Rim>;

const basis::Lagrange& basis_of(const Facet& facet) {
  return basis::lagrange(2, triangle_degree(facet.nodes.rows()));
}

Vector3 normal_at(const Facet& facet, const Matrix& reference) {
  const Vector3 a = basis_of(facet).derivatives(reference, 0) * facet.nodes,
                b = basis_of(facet).derivatives(reference, 1) * facet.nodes;
  return a.cross(b).normalized();
}

Rims list_rims(const Mesh& mesh, const std::vector<Facet>& facets) {
  Rims rims;
  for (int k = 0; k < static_cast<int>(facets.size()); ++k) {
    const Facet& facet = facets[k];
    const std::vector<int> vertices = side_vertices(mesh, facet.side);
    const bool flat = Surface({facet.nodes}).flat();
    for (int edge = 0; edge < 3; ++edge) {
      const Rim rim{k, facet.nodes(basis_of(facet).face_nodes(edge), Eigen::indexing::all),
                    normal_at(facet, basis::points_on_face(2, edge, Matrix::Constant(1, 1, 0.5))),
                    flat};
      if (rims.emplace(std::pair(vertices[(edge + 1) % 3], vertices[(edge + 2) % 3]), rim).second)
        continue;
      throw InputError("the boundary touches itself along the edge at " +
                       describe_point(rim.nodes.colwise().mean()) +
                       ". Open a gap there, or close it");
    }
  }
  return rims;
}

const Rim& twin(const Rims& rims, const std::pair<int, int>& ends) {
  return rims.at({ends.second, ends.first});
}

/// By facet: the first facet of its patch. No patch has both sides of a crease, so a wing's skin is
/// parted where it bends most.
std::vector<int> join_facets(const std::vector<Facet>& facets, const Rims& rims) {
  std::vector<std::tuple<double, int, int>> seams;
  std::vector<std::vector<int>> beyond_creases(facets.size());
  const Matrix centre = Matrix::Constant(1, 2, 1.0 / 3);
  for (const auto& [ends, a] : rims) {
    const Rim& b = twin(rims, ends);
    const Facet &left = facets[a.facet], &right = facets[b.facet];
    const double turn = (a.normal - b.normal).norm();
    const bool alike = left.entity == right.entity,
               smooth = a.flat && b.flat ? turn < 1e-6 : alike && turn < widest_kink;
    if (alike && turn > 2 * widest_kink) beyond_creases[a.facet].push_back(b.facet);
    if (smooth && left.group == right.group && a.facet < b.facet)
      seams.emplace_back((normal_at(left, centre) - normal_at(right, centre)).norm(), a.facet,
                         b.facet);
  }
  std::sort(seams.begin(), seams.end());

  std::vector<int> root(facets.size());
  for (size_t k = 0; k < root.size(); ++k) root[k] = static_cast<int>(k);
  const auto find = [&](int k) {
    while (root[k] != k) k = root[k] = root[root[k]];
    return k;
  };
  for (const auto& [bend, a, b] : seams) {
    const int first = std::min(find(a), find(b)), second = std::max(find(a), find(b));
    std::vector<int>&kept = beyond_creases[first], &gone = beyond_creases[second];
    if (first == second ||
        std::any_of(gone.begin(), gone.end(), [&](int k) { return find(k) == first; }))
      continue;
    root[second] = first;
    kept.insert(kept.end(), gone.begin(), gone.end());
  }
  for (size_t k = 0; k < root.size(); ++k) root[k] = find(static_cast<int>(k));
  return root;
}

void add_tips(const Mesh& mesh, const std::vector<Facet>& facets, const std::vector<int>& patch_of,
              std::vector<Patch>& patches) {
  std::map<std::pair<int, int>, Vector3> normals;  // By patch and vertex.
  for (size_t k = 0; k < facets.size(); ++k) {
    const std::vector<int> vertices = side_vertices(mesh, facets[k].side);
    for (int v = 0; v < 3; ++v) {
      const Vector3 normal = normal_at(facets[k], basis::reference_vertices(2).row(v));
      const Vector3 point = facets[k].nodes.row(basis_of(facets[k]).vertex_node(v));
      const Vector3& first =
          normals.emplace(std::pair(patch_of[k], vertices[v]), normal).first->second;
      if ((first - normal).norm() > widest_kink) patches[patch_of[k]].tips.push_back(point);
    }
  }
}

void add_ridges(const std::vector<Facet>& facets, const Rims& rims,
                const std::vector<int>& patch_of, std::vector<Patch>& patches) {
  std::map<std::pair<int, int>, std::vector<Link>> borders;
  for (const auto& [ends, a] : rims) {
    const Rim& b = twin(rims, ends);
    if (patch_of[a.facet] >= patch_of[b.facet]) continue;
    const Vector3 chord = (a.nodes.bottomRows(1) - a.nodes.row(0)).normalized();
    const double bend = a.normal.cross(b.normal).dot(chord);
    const bool sharp = bend < 0 && (a.normal - b.normal).norm() > 0.09;
    borders[{patch_of[a.facet], patch_of[b.facet]}].push_back(
        {ends.first, ends.second, sharp ? 1 : 0, facets[a.facet].entity, Curve({a.nodes})});
  }
  for (const auto& [pair, links] : borders) {
    for (const Chain& chain : find_chains(links))
      patches[pair.first].ridges.push_back(
          {pair.second, links[chain.links[0]].kind == 1, chain.curve});
  }
}

}  // namespace

std::vector<Patch> find_surface_patches(Mesh& mesh, const std::vector<Facet>& facets) {
  const Rims rims = list_rims(mesh, facets);
  std::vector<int> patch_of = join_facets(facets, rims);
  std::vector<Patch> patches;
  std::vector<std::vector<Matrix>> pieces, details;
  for (size_t k = 0; k < facets.size(); ++k) {
    const bool first = patch_of[k] == static_cast<int>(k);
    patch_of[k] = first ? static_cast<int>(patches.size()) : patch_of[patch_of[k]];
    if (first) patches.push_back({facets[k].group, {}});
    pieces.resize(patches.size());
    pieces[patch_of[k]].push_back(facets[k].nodes);
    details.resize(patches.size());
    std::vector<Matrix>& own = details[patch_of[k]];
    own.insert(own.end(), facets[k].details.begin(), facets[k].details.end());
    if (facets[k].details.empty()) own.push_back(facets[k].nodes);
    mesh.cells[facets[k].side.cell].patch[facets[k].side.face] = patch_of[k];
  }
  for (size_t k = 0; k < patches.size(); ++k) {
    if (details[k].size() == pieces[k].size()) details[k].clear();
    patches[k].surface = Surface(pieces[k], details[k]);
  }
  add_tips(mesh, facets, patch_of, patches);
  add_ridges(facets, rims, patch_of, patches);
  return patches;
}

}  // namespace rankine::mesh
