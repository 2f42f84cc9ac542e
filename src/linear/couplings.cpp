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

}  // namespace rankine::linear
