#include "waves/field_samples.hpp"

#include <Eigen/QR>

namespace rankine::waves {

FieldSamples::FieldSamples(const dg::Physics& physics, const mesh::Mesh& mesh) : physics_(physics) {
  // The points keep clear of the faces, which follow the waves only roughly.
  const Matrix points =
      (0.75 * basis::lagrange(mesh.dimension, 2).nodes()).array() + 0.25 / mesh.faces();
  to_places_ = mesh.geometry_basis().values(points);
  const Matrix values = basis::lagrange(mesh.dimension, 1).values(points);
  to_field_ = values.completeOrthogonalDecomposition().pseudoInverse();
}

void FieldSamples::fit(const Wake& wake, mesh::Cell& cell,
                       const std::function<Row(const Row&)>& state) const {
  const Matrix places = to_places_ * cell.nodes;
  Matrix states;
  for (int q = 0; q < places.rows(); ++q) {
    const Row own = state(places.row(q));
    states.resize(places.rows(), own.size());
    states.row(q) = physics_.from_primitive(own);
    if (wake.holds(places.row(q), own)) cell.damping = Wake::damping;
  }
  cell.field = to_field_ * states;
}

}  // namespace rankine::waves
