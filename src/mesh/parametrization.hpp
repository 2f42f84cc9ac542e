#pragma once

#include <Eigen/SparseCore>
#include <optional>

#include "mesh/motion.hpp"
#include "mesh/topology.hpp"

namespace rankine::mesh {

using SparseRows = Eigen::SparseMatrix<double, Eigen::RowMajor>;

/// The nodes x(y) as a function of the mesh unknowns y: coordinates inside the domain, arc lengths
/// on the boundary. Corners stay, as do the cells of a wall's layers. On a curved patch the nodes
/// of a face stay equally spaced between its vertices, so that the optimizer cannot trade the shape
/// of the wall for a lower residual. In 3D a node on a surface moves in its tangent plane, and then
/// along the normal onto the surface. There too, only the vertices are free if the boundary is
/// curved. With leaders, y holds their displacements, on which those unknowns depend linearly.
class Parametrization {
 public:
  Parametrization(const Mesh& mesh, const Numbering& numbering, const Motion& motion);

  int size() const { return static_cast<int>(start_.size()); }
  /// The y of the mesh that was given.
  const Eigen::VectorXd& start() const { return start_; }

  /// (node, coordinate)
  Matrix nodes(const Eigen::VectorXd& y) const;
  /// ∂x/∂y, with a pattern that does not depend on y.
  SparseRows jacobian(const Eigen::VectorXd& y) const;

  /// (node, unknown): the weights in the arc length of a node on a curve, and else a 1 for each
  /// coordinate. That is all there is to a plane mesh whose nodes are all free.
  SparseRows terms() const;
  /// That a node is on, or null.
  const Curve* curve(int node) const { return nodes_[node].curve; }

 private:
  /// A node is at base + Σ weight (y − start) over its terms: in each coordinate, or in arc length.
  struct Term {
    int unknown;
    double weight;
    Vector3 direction = Vector3::Zero();  ///< On a surface, in place of the weight.
  };
  struct Node {
    const Curve* curve = nullptr;
    double arc = 0;
    const Surface* surface = nullptr;
    Vector3 normal = Vector3::Zero();
    std::vector<Term> terms;
    /// For a node that follows vertices: those nodes, with their weights.
    std::vector<std::pair<int, double>> leaders;
    bool placed = false;
  };

  int add_unknown(double value);
  void place_boundary(const Mesh& mesh, const Numbering& numbering, Freedom freedom);
  void place_on_surfaces(const Mesh& mesh, const Numbering& numbering, Freedom freedom);
  void place_interior(const Mesh& mesh, const Numbering& numbering, Freedom freedom);
  Matrix follow_leaders(const Mesh& mesh, const Numbering& numbering, const Motion& motion) const;
  /// The coordinates and arc lengths that y stands for.
  Eigen::VectorXd expand(const Eigen::VectorXd& y) const;
  double arc(const Node& node, const Eigen::VectorXd& values) const;
  /// Of a node on a surface.
  Surface::Place place(int node, const Eigen::VectorXd& values) const;

  std::shared_ptr<const std::vector<Patch>> patches_;
  Matrix base_;
  /// In 3D: how far each node starts off its surface. A jump onto that could invert a cell.
  Matrix offsets_;
  std::vector<Node> nodes_;
  std::vector<double> values_;
  Eigen::VectorXd start_;
  std::optional<Matrix> following_;  ///< (coordinate or arc length, y), if there are leaders.
};

}  // namespace rankine::mesh
