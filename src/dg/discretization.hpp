#pragma once

#include "dg/physics.hpp"
#include "element/area_source.hpp"
#include "element/capturing.hpp"
#include "element/deviation.hpp"
#include "element/products.hpp"
#include "element/source.hpp"
#include "law/diffusion_interface.hpp"
#include "mesh/parametrization.hpp"
#include "parallel/layout.hpp"

namespace rankine::dg {

using kernels::Vector;

/// Binds the connectivity and degrees of a mesh, and a law, to the element kernels. The solution
/// and the nodes are not part of it: they come in as z = [u; x] (see kernels/element/data.hpp).
///
/// With several ranks, each works on its own cells. Its u goes on with those of its ghosts, and its
/// x is whole. Meshes and host vectors are always of all cells.
class Discretization {
 public:
  /// With no objective, its rows are two zeros for each element.
  Discretization(const Model& model, const mesh::Mesh& mesh, parallel::Ranks ranks = {},
                 bool has_objective = true);

  const parallel::Layout& cells() const { return cells_; }
  /// By cell: its rank.
  const std::vector<int>& owners() const { return owners_; }
  kernels::Elements shared_ghosts() const { return held_.slice(size(), cells_.joined() - size()); }
  const kernels::Elements& elements() const { return elements_; }
  /// The elements and all their ghosts.
  const kernels::Elements& held() const { return held_; }
  /// From now on, the derivatives in the nodes are not to be used. They take most of the time in
  /// 3D.
  void fix_nodes() { held_.fixed_nodes = elements_.fixed_nodes = true; }
  const kernels::Shape& shape() const { return elements_.shape; }
  const mesh::Numbering& numbering() const { return numbering_; }
  /// (held element × local column): the index in z.
  const std::vector<int>& columns() const { return columns_; }
  const kernels::LawKernels& law() const { return physics_->law(); }
  /// The nodes of a neighbour's u that a held element's rows depend on: the first so many.
  int coupled_nodes(int element, int face) const;
  /// By cell: all the nodes that its rows depend on.
  const std::vector<std::vector<int>>& reach() const { return reach_; }

  int size() const { return elements_.size(); }
  int solution_size() const { return size() * shape().constraint_rows(); }
  int node_size() const { return numbering_.size * shape().dimension; }

  Vector pack(const mesh::Mesh& mesh) const;
  void unpack(const Vector& z, mesh::Mesh& mesh) const;
  Vector nodes_of(const Vector& z) const {
    return kernels::segment(z, held_.first_node, node_size());
  }
  void set_nodes(const Matrix& nodes, const Vector& z) const;
  /// Fetches the ghosts' part of z, after a change to the solution.
  void update_ghosts(const Vector& z) const;

  /// Sets each element's weights in the objective. They start as 1 and 0.
  void set_weights(const std::vector<double>& residual, const std::vector<double>& distortion);

  /// Takes the damping of the mesh's cells, which also gives the faces between strongly damped
  /// cells a penalty on their jumps. `more`, if it is not empty, is added to each element's
  /// coefficient.
  void set_damping(const mesh::Mesh& mesh, const std::vector<double>& more = {});

  /// From now on only ∂r/∂u is sure to be in the blocks. It is all that a fixed mesh needs.
  void linearize_solution_alone() { diffusion_tables_.solution_alone = true; }

  kernels::Residuals allocate_residuals() const;
  kernels::Blocks allocate_blocks(int count, bool distortion_only = false) const;

  void evaluate(const Vector& z, const kernels::Residuals& out) const;
  kernels::Residuals evaluate(const mesh::Mesh& mesh) const;
  /// The two parts of the objective rows, by element: the norm of the enriched residual or of the
  /// deviation, and the distortion row.
  struct Parts {
    Eigen::VectorXd residual, distortion;
  };
  Parts parts(const kernels::Residuals& residuals) const;
  /// By cell: the norm of its part of a vector that is laid out as r is.
  Eigen::ArrayXd cell_norms(const Vector& rows) const;
  /// By cell: that of the capturing term, which is 0 where it does not act.
  Eigen::ArrayXd capturing_strength(const Vector& z) const;
  /// (triangle, kernels::Vital)
  Matrix measure_cells(const Vector& z) const;
  /// For all elements or a slice of them. `objective` holds their rows at z, and `damping` their
  /// coefficients of the mesh stiffness.
  void linearize(const kernels::Elements& elements, const Vector& z, const Vector& objective,
                 const Vector& damping, const kernels::Blocks& out) const;
  /// The same for the fluxes alone, with no source and no distortion.
  void linearize_fluxes(const kernels::Elements& elements, const Vector& z,
                        const kernels::Blocks& out) const;

  /// Adds the product with the blocks of the fluxes and the capturing term, and forms none of them.
  void multiply(const Vector& z, const kernels::Product& product) const;

  /// Whether every element has a positive Jacobian and admissible states throughout.
  bool valid(const Vector& z, bool with_nodes = true) const;
  /// Pulls each element's solution in `to` back toward `from`, until `reach` times its change
  /// would be admissible.
  void safeguard(const Vector& from, const Vector& to, double reach) const;

 private:
  /// (cell, column): the first values of `digest_`, from all ranks.
  Matrix gather_digest(int columns) const;
  void bind_diffusion(const Model& model, const mesh::Mesh& mesh);

  std::shared_ptr<const Physics> physics_;
  mesh::Numbering numbering_;
  std::vector<int> owners_;
  parallel::Layout cells_;
  std::vector<std::vector<int>> reach_;
  std::vector<int> columns_;
  kernels::Elements held_, elements_;  ///< With the ghosts, and without.
  std::optional<kernels::Source> source_;
  std::optional<kernels::AreaSource> area_source_;  ///< Takes its place, where it can.
  std::optional<kernels::Capturing> capturing_;
  std::optional<kernels::Deviation> deviation_;
  std::vector<Diffusion> diffusions_;
  kernels::DiffusionTables diffusion_tables_;
  std::vector<int> leads_;  ///< As in kernels::Elements.
  Vector faults_, digest_;
};

}  // namespace rankine::dg
