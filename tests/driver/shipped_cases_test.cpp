// Every shipped input, against exact or independently computed values.
#include <gtest/gtest.h>

#include "support/cases.hpp"
#include "tracking/shocks.hpp"

namespace rankine::test {
namespace {

constexpr double degrees = M_PI / 180;

TEST(Cylinder, MeetsItsTargetsFromAnUnalignedMesh) {
  const Solved run = solve(input("cylinder.toml"));
  ASSERT_CONVERGED(run);
  EXPECT_LE(std::max(run.setup.mesh.size(), run.result.mesh.size()), 80);
  EXPECT_LE(run.error("enthalpy"), 1e-5);
  EXPECT_NEAR(run.at(-1, 0)[3] / 5.64044081, 1, 3e-4);
  EXPECT_NEAR(run.error("stagnation_pressure"), std::abs(run.at(-1, 0)[3] / 5.64044081 - 1), 1e-7);
  EXPECT_NEAR(run.measures.stand_off.value_or(0), 1.328411, 2e-4);
  EXPECT_NEAR(run.at(-2.328411 - 2e-4, 0)[3], 1, 0.01);
  EXPECT_NEAR(run.at(-2.328411 + 2e-4, 0)[3], 4.5, 0.01);
  EXPECT_LE(run.result.residual_norm, 1e-10);
  EXPECT_LE(run.result.iterations, 150);
  EXPECT_GE(run.result.krylov_iterations, run.result.iterations);
  EXPECT_LE(run.result.krylov_iterations, 4 * run.result.iterations);
  EXPECT_EQ(run.result.direct_fallbacks, 0);
}

TEST(Cylinder, StandsOffRightlyAtHighMachNumbers) {
  for (const auto& [mach, stand_off] :
       {std::pair("3", 0.6981187), {"5", 0.4792670}, {"10", 0.4012867}}) {
    const Solved run = solve(input("cylinder.toml"),
                             {std::string("freestream.mach=") + mach, "discretization.degree=2"});
    ASSERT_CONVERGED(run);
    EXPECT_LT(run.error("enthalpy"), 3e-4) << mach;
    EXPECT_NEAR(run.measures.stand_off.value_or(0) / stand_off, 1, 3e-3) << mach;
  }
}

TEST(Cylinder, ConvergesAtMach20) {
  const Solved run = solve(input("cylinder.toml"), {"freestream.mach=20", "discretization.degree=2",
                                                    "mesh.elements=60", "mesh.algorithm=delaunay"});
  ASSERT_CONVERGED(run);
  EXPECT_LT(run.error("enthalpy"), 3e-4);
  EXPECT_NEAR(run.at(-1, 0)[3] / 515.484, 1, 5e-3);  // Rayleigh's pitot formula.
}

TEST(Sphere, StandsOffRightlyOnAnAxisymmetricMesh) {
  for (const auto& [mach, stand_off] :
       {std::pair("2", 0.3493137), {"3", 0.2149267}, {"5", 0.1578832}}) {
    const Solved run =
        solve(input("sphere_axisymmetric.toml"), {std::string("freestream.mach=") + mach});
    ASSERT_CONVERGED(run);
    EXPECT_LT(run.error("enthalpy"), 2e-5) << mach;
    EXPECT_NEAR(run.measures.stand_off.value_or(0) / stand_off, 1, 3e-4) << mach;
  }
}

TEST(Wedge, IsExactFromSeveralMeshes) {
  for (const char* mesh : {"mesh.size_factor=1", "mesh.elements=40", "mesh.algorithm=meshadapt"}) {
    const Solved run = solve(input("wedge.toml"), {mesh});
    ASSERT_CONVERGED(run);
    EXPECT_NEAR(run.at(0, 0.5)[3], 1, 1e-8);
    EXPECT_NEAR(run.at(0.8, 0.3)[3], 1.7065786040, 1e-8);
    EXPECT_NEAR(run.at(0.8, 0.3)[0], 1.4584256129, 1e-8);
    ASSERT_GE(run.shock.size(), 2U);
    for (const Row& x : run.shock_nodes()) {
      EXPECT_LE(std::abs(x[1] - x[0] * std::tan(39.3139318448 * degrees)), 1e-8 * x[0] + 1e-13);
    }
    EXPECT_NEAR(run.measures.loads.at("ramp").force[0], 0.7065786040 * std::tan(10 * degrees),
                1e-8);
  }
}

TEST(Reflection, IsExactFromSeveralMeshes) {
  for (const char* mesh : {"mesh.size_factor=1", "mesh.elements=110", "mesh.algorithm=meshadapt"}) {
    const Solved run = solve(input("reflection.toml"), {mesh});
    ASSERT_CONVERGED(run);
    EXPECT_NEAR(run.at(1.2, 0.5)[3], 2.8215623213, 1e-8);
    EXPECT_NEAR(run.at(2, 0.95)[3], 6.5458049725, 1e-8);
    EXPECT_NEAR(run.at(2, 0.95)[0], 3.6446479456, 1e-8);
    const double foot = 1 / std::tan(32.2404001827 * degrees);
    EXPECT_NEAR(run.at(foot - 2e-8, 1)[3], 1, 1e-8);
    EXPECT_NEAR(run.at(foot + 2e-8, 1)[3], 6.5458049725, 1e-8);
  }
}

TEST(Diamond, HasTheDragOfShockExpansionTheory) {
  const Solved run = solve(input("diamond.toml"));
  ASSERT_CONVERGED(run);
  const double dynamic_pressure = 0.7 * 2 * 2;
  EXPECT_NEAR(2 * run.measures.loads.at("diamond").force[0] / dynamic_pressure / 0.0727849, 1,
              1e-3);
}

TEST(BluntBody, KeepsItsEnthalpyWithFewUnknowns) {
  const Solved run = solve(input("blunt_body.toml"));
  ASSERT_CONVERGED(run);
  EXPECT_LE(run.error("enthalpy"), 1e-5);
  EXPECT_LE(run.result.mesh.size() * run.result.mesh.cells[0].field.size(), 10000);
  EXPECT_NEAR(run.at(-0.5, 0)[3] / 21.06808100, 1, 3e-4);
}

TEST(Naca0012, HasABowShockAndATailShockAtMach1point5) {
  const Solved run = solve(input("naca0012_supersonic.toml"));
  ASSERT_CONVERGED(run);
  EXPECT_LE(run.error("enthalpy"), 2e-5);
  EXPECT_NEAR(run.at(0, 0)[3] / 3.413275, 1, 1e-3);
  const std::vector<Row> nodes = run.shock_nodes();
  const auto count = [&](const auto& test) {
    return std::count_if(nodes.begin(), nodes.end(), test);
  };
  EXPECT_GT(count([](const Row& x) { return x[0] < -0.05 && x[1] < 1e-9; }), 0);
  EXPECT_GT(count([](const Row& x) { return x[1] > 2; }), 0);
  EXPECT_GT(count([](const Row& x) { return x[0] > 1.2 && x[1] < 0.5; }), 0);
}

TEST(Naca0012, HasANormalShockOnItsSurfaceAtMach0point85) {
  const Solved run = solve(input("naca0012_transonic.toml"));
  ASSERT_CONVERGED(run);
  EXPECT_LE(run.error("enthalpy"), 6e-5);
  // The largest rise between neighbouring wall points obeys the normal-shock relation.
  const std::vector<post::SurfacePoint> wall = post::sample_walls(run.setup, run.result.mesh, 50);
  Row ahead = wall[0].primitive, behind = ahead;
  for (size_t k = 1; k < wall.size(); ++k) {
    if (wall[k].position[0] < 0.3 || wall[k].position[0] > 0.95) continue;
    if (wall[k].primitive[3] - wall[k - 1].primitive[3] <= behind[3] - ahead[3]) continue;
    ahead = wall[k - 1].primitive;
    behind = wall[k].primitive;
  }
  const double mach = run.setup.mach(ahead);
  EXPECT_GT(mach, 1.25);
  EXPECT_NEAR(behind[3] / ahead[3] / ((7 * mach * mach - 1) / 6), 1, 0.03);
}

TEST(Naca0012, HasItsLiftAndDragAtMach0point8) {
  const Solved run = solve(input("naca0012_lifting.toml"));
  ASSERT_CONVERGED(run);
  // The middles of the published ranges. At degree 2 both scatter by 1% from mesh to mesh.
  EXPECT_NEAR(run.lift("airfoil") / 0.3522, 1, 0.025);
  EXPECT_NEAR(run.drag("airfoil") / 0.02257, 1, 0.025);
}

TEST(MachReflection, HasANormalStemAndATrackedSlipLine) {
  const Solved run = solve(input("mach_reflection.toml"));
  ASSERT_CONVERGED(run);
  EXPECT_LT(run.error("enthalpy"), 1e-3);
  EXPECT_NEAR(run.at(0.4, 0.6)[3] / 7.58783283, 1, 1e-4);  // The oblique-shock relations.
  double foot = HUGE_VAL;
  for (const Row& x : run.shock_nodes()) foot = x[1] < 1e-9 ? std::min(foot, x[0]) : foot;
  ASSERT_LT(foot, 1);
  EXPECT_NEAR(run.at(foot + 1e-4, 0)[3] / 18.5, 1, 2e-3);  // A normal shock at Mach 4.
  const mesh::Neighbours neighbours = mesh::find_neighbours(run.result.mesh);
  const auto slips = [&](mesh::Side side) {
    return tracking::measure_jump(*run.setup.model.physics, run.result.mesh, side,
                                  neighbours[side.cell][side.face])
               .kind == tracking::JumpKind::slip_line;
  };
  EXPECT_GT(std::count_if(run.shock.begin(), run.shock.end(), slips), 2);
}

TEST(ScramjetInlet, HasThePressuresOfItsThreeObliqueShocks) {
  const Solved run = solve(input("scramjet_inlet.toml"));
  ASSERT_CONVERGED(run);
  EXPECT_NEAR(run.at(0.5, 0.07)[3] / 2.28538723, 1, 2e-4);
  EXPECT_NEAR(run.at(1.1, 0.18)[3] / 4.71444699, 1, 2e-4);
  EXPECT_NEAR(run.at(1.55, 0.295)[3] / 15.674266, 1, 2e-3);
}

TEST(SpaceTimeBurgers, FollowsTheExactShockPath) {
  const Solved run = solve(input("burgers_spacetime.toml"));
  ASSERT_CONVERGED(run);
  EXPECT_LT(run.error("l1"), 5e-6);
  ASSERT_GE(run.shock.size(), 3U);
  for (const Row& x : run.shock_nodes()) {
    const double s = std::sqrt(1 + 3 * x[1]);
    EXPECT_NEAR(x[0], 1 + s * (4 * s - 7) / 3, 1e-5);
  }
}

TEST(Sod, HasItsShockAndContactSpeeds) {
  const Solved run = solve(input("sod.toml"));
  ASSERT_CONVERGED(run);
  EXPECT_LT(run.error("l1"), 1e-5);
  const auto density = [&](double speed) { return run.at(0.5 + 0.2 * speed, 0.2)[0]; };
  EXPECT_NEAR(density(0.9274526200 - 1e-4), 0.42632, 5e-3);
  EXPECT_NEAR(density(0.9274526200 + 1e-4), 0.26557, 5e-3);
  EXPECT_NEAR(density(1.7521557320 - 1e-4), 0.26557, 1e-3);
  EXPECT_NEAR(density(1.7521557320 + 1e-4), 0.125, 1e-3);
  EXPECT_NEAR(run.at(0.6, 0.2)[2], 0.3031301781, 1e-4);
}

}  // namespace
}  // namespace rankine::test
