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
  Matrix primitive(places.rows(), physics_.components()), states(places.rows(), primitive.cols());
  for (int q = 0; q < places.rows(); ++q) {
    primitive.row(q) = state(places.row(q));
    states.row(q) = physics_.from_primitive(primitive.row(q));
  }
  cell.damping = wake.damping_for(places, primitive);
  cell.field = to_field_ * states;
}

}  // namespace rankine::waves
