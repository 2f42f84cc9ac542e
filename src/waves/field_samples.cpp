#include "waves/field_samples.hpp"

#include <Eigen/QR>

namespace rankine::waves {

FieldSamples::FieldSamples(const mesh::Mesh& mesh) {
  // The points keep clear of the faces, which follow the waves only roughly.
  const Matrix points =
      (0.75 * basis::lagrange(mesh.dimension, 2).nodes()).array() + 0.25 / mesh.faces();
  to_places_ = mesh.geometry_basis().values(points);
  const Matrix values = basis::lagrange(mesh.dimension, 1).values(points);
  to_field_ = values.completeOrthogonalDecomposition().pseudoInverse();
}

void FieldSamples::fit(const Wake& wake, mesh::Cell& cell,
                       const std::function<Row(const Row&)>& state) const {
  constexpr double wake_damping = 1.5 * mesh::strong_damping;
  const Matrix places = to_places_ * cell.nodes;
  Matrix states;
  for (int q = 0; q < places.rows(); ++q) {
    const Row own = state(places.row(q));
    states.resize(places.rows(), own.size());
    states.row(q) = own;
    if (wake.contains(places.row(q))) cell.damping = wake_damping;
  }
  cell.field = to_field_ * states;
}

}  // namespace rankine::waves
