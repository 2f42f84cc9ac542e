#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "formats/summary.hpp"
#include "mesh/geometry.hpp"
#include "post/drawing.hpp"
#include "support/cases.hpp"

namespace rankine::test {
namespace {

using nlohmann::json;

json summary_of(const Solved& run) { return json::parse(formats::summary_json(run.setup, run)); }

// The ramp has one pressure, and so has the floor.
TEST(Coefficients, AreThoseOfTheExactPressure) {
  const double slope = std::tan(M_PI / 18), pressure = 0.7065786040 / 2.8;
  const json summary = summary_of(
      solve(input("wedge.toml"),
            {"mesh.scale=3", "freestream={temperature=220,pressure=2e4}", "output.probes=[[0,1]]",
             "reference={length=6,area=1.5,origin=[0.3,-0.6]}"}));
  EXPECT_NEAR(summary["coefficients"]["drag"], pressure * 3 * slope / 1.5, 1e-8);
  EXPECT_NEAR(summary["coefficients"]["lift"], -pressure * 3 / 1.5, 1e-8);
  // Both parts of the force act behind and above the origin, and turn the nose up.
  const double moment = 3 * pressure * ((1.5 - 0.3) + slope * (1.5 * slope + 0.6));
  EXPECT_NEAR(summary["coefficients"]["moment"], moment / (6 * 1.5), 1e-8);
  EXPECT_LT(summary["uncertainty"]["coefficients"]["moment"], 1e-6);
  EXPECT_NEAR(summary["probes"][0]["temperature"], 220, 1e-6);
}

TEST(Coefficients, TheBarOfACylindersMomentHoldsZero) {
  const json summary = summary_of(solve(input("cylinder.toml"), {"discretization.degree=2"}));
  const double bar = summary["uncertainty"]["coefficients"]["moment"];
  EXPECT_NEAR(summary["coefficients"]["moment"], 0, bar);
  EXPECT_LT(bar, 1e-3);
}

TEST(Flows, OfAStreamAreExactAndBalanceTheForces) {
  for (const char* name : {"wedge.toml", "wedge_3d.toml"}) {
    const Solved run = solve(input(name), {"freestream={density=0.5,pressure=3}"});
    const double depth = run.setup.dimension == 3 ? 0.6 : 1, speed = 2 * std::sqrt(1.4 * 6);
    const post::Flow &in = run.measures.flows.at("inflow"), &out = run.measures.flows.at("outflow");
    EXPECT_NEAR(in.mass_flow, -0.5 * speed * 1.2 * depth, 1e-8);
    EXPECT_NEAR(in.mass_flow + out.mass_flow, 0, 1e-9);
    EXPECT_NEAR(in.momentum_flux[0], -(0.5 * speed * speed + 3) * 1.2 * depth, 1e-7);
    EXPECT_NEAR(in.momentum_flux[0] + out.momentum_flux[0],
                -3 * 1.7065786040 * std::tan(M_PI / 18) * depth, 1e-7);
    // The gas under the shock keeps this part of its total pressure.
    const double shocked = std::tan(39.3139318448 * M_PI / 180) / 1.2, kept = 0.98464402;
    EXPECT_NEAR(out.total_pressure / (3 * std::pow(1.8, 3.5)), 1 - shocked * (1 - kept), 1e-7);
  }
}

TEST(Flows, CountTheAreaOfANozzleAndOfARing) {
  const Solved nozzle = solve(input("nozzle_smooth.toml"));
  const double choked = std::sqrt(1.4) / std::pow(1.2, 3);  // The throat and the total state are 1.
  EXPECT_NEAR(nozzle.measures.flows.at("right").mass_flow, choked, 1e-6);
  const Solved sphere = solve(input("sphere_axisymmetric.toml"));
  const double out = sphere.measures.flows.at("outflow").mass_flow;
  const double radius =
      sphere.setup.units.position(mesh::bounding_box(sphere.result.mesh).row(1))[1];
  EXPECT_NEAR(out / (2 * std::sqrt(1.4) * M_PI * radius * radius), 1, 1e-5);
}

TEST(Drawing, OneOutlierDoesNotSetTheRange) {
  Solved run = solve(input("wedge.toml"));
  const auto range = [&] {
    return post::tame_range(post::draw(run.setup, run.result.mesh, run.shock,
                                       [](const Row& w) -> Row { return w.head(1); }),
                            2);
  };
  EXPECT_NEAR(range().first, 1, 1e-8);
  EXPECT_NEAR(range().second, 1.4584256129, 1e-8);
  for (const double outlier : {1e4, double(NAN)}) {
    run.result.mesh.cells[5].field(0, 0) = outlier;
    EXPECT_NEAR(range().second, 1.46, 0.15);
  }
}

}  // namespace
}  // namespace rankine::test
