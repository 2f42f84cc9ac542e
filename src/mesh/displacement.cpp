#include "mesh/displacement.hpp"

#include <Eigen/QR>
#include <map>
#include <set>

namespace rankine::mesh {

Displacement::Displacement(const Mesh& mesh, const Numbering& numbering)
    : patches_(mesh.patches), nodes_(numbering.gather(mesh)) {
  std::map<int, std::set<int>> patches_at;
  for (int e = 0; e < mesh.size(); ++e) {
    for (int face = 0; face < mesh.faces(); ++face) {
      const int patch = mesh.cells[e].patch[face];
      if (patch == interior) continue;
      for (const int node : mesh.geometry_basis().face_nodes(face))
        patches_at[numbering.node[e][node]].insert(patch);
    }
  }
  for (const auto& [node, patches] : patches_at) {
    Anchor& anchor = anchors_.emplace_back(Anchor{node, {patches.begin(), patches.end()}});
    const Curve& curve = mesh.patch(anchor.patches[0]).curve;
    if (mesh.dimension == 2) anchor.part = curve.project(nodes_.row(node)) / curve.length();
  }
}

// On a curve a node keeps its part of the length. On surfaces it takes the shortest way that keeps
// it on all of them.
Row Displacement::move(const Anchor& anchor, const std::vector<Patch>& moved) const {
  if (nodes_.cols() == 2) {
    const auto place = [&](const std::vector<Patch>& patches) {
      const Curve& curve = patches[anchor.patches[0]].curve;
      return curve.at(anchor.part * curve.length()).position;
    };
    return place(moved) - place(*patches_);
  }
  constexpr double least_angle = 0.05;  // Patches that meet at less are as good as one.
  const auto count = static_cast<Eigen::Index>(anchor.patches.size());
  Eigen::MatrixXd normals(count, 3);
  Eigen::VectorXd offsets(count);
  for (int k = 0; k < count; ++k) {
    const Surface::Place from = (*patches_)[anchor.patches[k]].surface.nearest(
                             nodes_.row(anchor.node)),
                         to = moved[anchor.patches[k]].surface.nearest(from.position);
    normals.row(k) = to.normal;
    offsets[k] = to.normal.dot(to.position - from.position);
  }
  Eigen::CompleteOrthogonalDecomposition<Eigen::MatrixXd> shortest;
  return shortest.setThreshold(least_angle).compute(normals).solve(offsets).transpose();
}

// Shepard's mean. With so high a power of the distance, a thin layer moves as its wall does.
Matrix Displacement::toward(const std::vector<Patch>& moved) const {
  const auto count = static_cast<Eigen::Index>(anchors_.size());
  Eigen::MatrixXd places(count, nodes_.cols()), shifts(count, nodes_.cols());
  for (int k = 0; k < count; ++k) {
    places.row(k) = nodes_.row(anchors_[k].node);
    shifts.row(k) = move(anchors_[k], moved);
  }
  Matrix motion(nodes_.rows(), nodes_.cols());
  Eigen::ArrayXd weights(count);
  for (int node = 0; node < nodes_.rows(); ++node) {
    weights = 1e-40;
    for (int c = 0; c < nodes_.cols(); ++c)
      weights += (places.col(c).array() - nodes_(node, c)).square();
    weights = weights.square().inverse();
    motion.row(node) = weights.matrix().transpose() * shifts / weights.sum();
  }
  return motion;
}

}  // namespace rankine::mesh
