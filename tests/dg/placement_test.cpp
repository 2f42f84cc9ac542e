// What lets a step stay on the device, against the mesh layer's own functions.
#include "dg/placement.hpp"

#include <gtest/gtest.h>

#include <Eigen/LU>

#include "element/digest.hpp"
#include "element/jacobian.hpp"
#include "mesh/geometry.hpp"
#include "physics/euler.hpp"
#include "support/linearized.hpp"

namespace rankine::dg {
namespace {

TEST(Operators, PlaceNodesAsTheParametrizationDoes) {
  for (int order = 1; order <= 4; ++order) {
    test::RoughFlow flow(1, order, 70 + order);
    const test::Linearized at(flow.model, flow.mesh, 0);
    const kernels::Placement placement = upload_placement(at.map);
    const Vector from = at.discretization.nodes_of(at.z), to("test", from.size());
    const Eigen::VectorXd motion = 0.003 * test::random_matrix(at.map.size(), 1, flow.random);
    const Eigen::VectorXd y = at.map.start() + motion;
    kernels::anchor(placement, from);
    kernels::place(placement, from, test::to_device(motion), to);
    EXPECT_LT((test::to_host(to) - at.map.nodes(y).reshaped<Eigen::RowMajor>()).norm(), 1e-13);

    const mesh::SparseRows wanted = at.map.jacobian(y);
    const auto miss = [&] {
      return (test::to_host(at.linearization.node_product().value) - wanted.coeffs().matrix())
          .norm();
    };
    EXPECT_GT(miss(), 1e-4);
    kernels::anchor(placement, to);
    kernels::differentiate(placement, at.linearization.node_product());
    EXPECT_LT(miss(), 1e-12);
  }
}

TEST(Operators, DigestTrianglesAsTheMeshMeasuresThem) {
  for (int degree = 1; degree <= 4; ++degree) {
    const test::RoughFlow flow(degree, degree, 80 + degree);
    const Discretization discretization(flow.model, flow.mesh);
    const Matrix cell_measures = discretization.measure_cells(discretization.pack(flow.mesh));
    for (int e = 0; e < flow.mesh.size(); ++e) {
      const mesh::Cell& cell = flow.mesh.cells[e];
      const Matrix g = mesh::affine_jacobian(flow.mesh, cell) * cell.target.inverse();
      EXPECT_NEAR(cell_measures(e, kernels::mean_state), mesh::mean_field(flow.mesh, cell).norm(),
                  1e-12);
      EXPECT_NEAR(cell_measures(e, kernels::evenness), mesh::evenness(flow.mesh, cell), 1e-9);
      EXPECT_NEAR(cell_measures(e, kernels::likeness), 2 * g.determinant() / g.squaredNorm(),
                  1e-12);
      EXPECT_NEAR(cell_measures(e, kernels::least_volume),
                  mesh::determinant_range(flow.mesh, cell).low / cell.target.determinant(), 1e-9);
    }
  }
}

TEST(Jacobian, OfQuadraticTetrahedraFitsTheSharedMemoryOfAGpu) {
  const test::RoughFlow flow(2, 2, 90, 3);
  using Kernel = kernels::JacobianInPasses<kernels::Euler<3>>;
  const int doubles = Kernel::scratch(Discretization(flow.model, flow.mesh).shape());
  EXPECT_LE(8 * doubles + 128, kernels::shared_bytes);  // A launch adds that much to align it.
}

}  // namespace
}  // namespace rankine::dg
