#include "dg/gauges.hpp"

#include <gtest/gtest.h>

#include "dg/discretization.hpp"
#include "dg/wall_flux.hpp"
#include "mesh/assembly.hpp"
#include "support/fixtures.hpp"

namespace rankine::dg {
namespace {

using Reader = std::function<Readings(const mesh::Mesh&, bool)>;

void heat_walls(test::RoughFlow& flow) {
  flow.model.transport = kernels::Transport{1.4, 0.72, 0.05, 0.3};
  flow.model.conditions[0].contact = kernels::Contact::isothermal;
  flow.model.conditions[0].data.assign(flow.mesh.dimension + 2, constant(0.7));
}

void expect_exact_slopes(test::RoughFlow& flow, const Reader& read) {
  const Matrix slopes = read(flow.mesh, true).slopes;
  const Row direction = test::random_matrix(1, slopes.cols(), flow.random);
  const auto read_at = [&](double step) {
    mesh::Mesh mesh = flow.mesh;
    for (mesh::Cell& cell : mesh.cells) {
      const Eigen::Index size = cell.field.size();
      Eigen::Map<Row>(cell.field.data(), size) += step * direction.head(size);
      Eigen::Map<Row>(cell.nodes.data(), cell.nodes.size()) +=
          step * direction.tail(cell.nodes.size());
    }
    return read(mesh, false).values;
  };
  const Matrix differences = (read_at(1e-7) - read_at(-1e-7)) / 2e-7;
  const Row exact = direction * slopes.transpose();
  EXPECT_LT((Eigen::Map<const Row>(differences.data(), exact.size()) - exact).norm(),
            1e-6 * exact.norm());
}

TEST(Gauges, HaveExactDerivatives) {
  for (const auto& [d, viscous] : {std::pair(2, false), {2, true}, {3, false}, {3, true}}) {
    SCOPED_TRACE(testing::Message() << d << "D, viscous " << viscous);
    test::RoughFlow flow(2, 2, 7, d);
    if (viscous) heat_walls(flow);
    const Datum datum{0.3, Row::Constant(d, 0.2), constant(2) + variable(1)};
    const std::vector<mesh::Side> faces = mesh::boundary_sides(flow.mesh);
    expect_exact_slopes(flow, [&](const mesh::Mesh& mesh, bool with_slopes) {
      return read_gauges(flow.model, mesh, faces, datum, with_slopes);
    });
  }
}

TEST(Gauges, AtAPointReadTheFluxesThatAWallShows) {
  for (const int d : {2, 3}) {
    test::RoughFlow flow(2, 2, 9, d);
    heat_walls(flow);
    const std::vector<mesh::Side> faces = mesh::boundary_sides(flow.mesh);
    const mesh::Side side = *std::find_if(faces.begin(), faces.end(), [&](mesh::Side face) {
      return flow.mesh.patch(flow.mesh.cells[face.cell].patch[face.face]).group == 0;
    });
    const Spot spot{side, basis::points_on_face(d, side.face, Matrix::Constant(1, d - 1, 0.2))};
    const Row read = read_wall_point(flow.model, flow.mesh, {spot, spot}).values.colwise().sum(),
              shown = project_wall_loads(flow.model, flow.mesh, side, spot.reference);
    EXPECT_LT((read.segment(gauge::force, d) - shown.head(d)).norm(), 1e-10 * shown.norm());
    EXPECT_NEAR(read[gauge::heat], shown[d], 1e-10 * shown.norm());
    expect_exact_slopes(flow, [&](const mesh::Mesh& mesh, bool with_slopes) {
      return read_wall_point(flow.model, mesh, {spot}, with_slopes);
    });
  }
}

// The mean rows of r add up to the flux out of the domain, whatever the field.
TEST(Gauges, ReadTheFluxesOfTheScheme) {
  for (const int d : {2, 3}) {
    test::RoughFlow flow(1, 1, 8, d);
    const Discretization discretization(flow.model, flow.mesh);
    const std::vector<double> rows =
        kernels::download(discretization.evaluate(flow.mesh).constraint);
    const Row out = Eigen::Map<const Matrix>(rows.data(), flow.mesh.size(),
                                             discretization.shape().constraint_rows())
                        .colwise()
                        .sum();
    const Row read = read_gauges(flow.model, flow.mesh, mesh::boundary_sides(flow.mesh), {})
                         .values.colwise()
                         .sum();
    // The two rules differ.
    const double tolerance = 1e-2 * out.head(d + 2).norm();
    EXPECT_LT((read.head(d + 1) - out.head(d + 1)).norm(), tolerance);
    EXPECT_NEAR(read[gauge::heat], out[d + 1], tolerance);
    EXPECT_LT(read.segment(gauge::area, 3).norm(), 1e-12);
  }
}

}  // namespace
}  // namespace rankine::dg
