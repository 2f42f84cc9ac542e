#include "linear/couplings.hpp"

#include <algorithm>

namespace rankine::linear {

std::vector<int> list_mesh_unknowns(const dg::Linearization& linearization, int element) {
  const dg::Discretization& discretization = linearization.discretization();
  const kernels::Shape& shape = discretization.shape();
  std::vector<int> unknowns;
  for (int c = shape.geometry_column(); c < shape.columns(); ++c) {
    const int row = discretization.columns()[element * shape.columns() + c] -
                    discretization.elements().first_node;
    for (mesh::SparseRows::InnerIterator it(linearization.node_pattern(), row); it; ++it)
      unknowns.push_back(static_cast<int>(it.col()));
  }
  std::sort(unknowns.begin(), unknowns.end());
  unknowns.erase(std::unique(unknowns.begin(), unknowns.end()), unknowns.end());
  return unknowns;
}

parallel::Graph list_neighbours(const dg::Discretization& discretization, int count) {
  const kernels::Shape& shape = discretization.shape();
  parallel::Graph coupled(count);
  for (int e = 0; e < discretization.size(); ++e) {
    for (int face = 0; face < shape.faces(); ++face) {
      const int column =
          discretization.columns()[e * shape.columns() + shape.neighbour_column(face)];
      const int other = column / shape.constraint_rows();
      if (other < count) coupled[e].push_back(other);
    }
  }
  return coupled;
}

double jump_shift(const dg::Linearization& linearization) {
  const kernels::Shape& shape = linearization.discretization().shape();
  if (linearization.moves().total() == 0 || shape.solution_nodes == 1) return 0;
  return shape.dimension == 3 || shape.components > 1 ? 0.03 : 0.1;
}

}  // namespace rankine::linear
