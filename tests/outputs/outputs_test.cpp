// Error bars, slopes and the accuracy that is asked, against exact gas dynamics.
#include <gmock/gmock.h>

#include "outputs/goals.hpp"
#include "support/cases.hpp"

namespace rankine::test {
namespace {

using testing::HasSubstr;

/// Of inputs/diamond.toml, by shock-expansion theory. The slope is in the Mach number.
constexpr double diamond_drag = 0.0363924440, diamond_slope = -0.0244245;

std::filesystem::path nose() { return hard("nose"); }

TEST(Standing, ThatMeetsTheGoalIsKeptOverOneWithABetterDrag) {
  const outputs::Standing meets{0.005, 0.037, 0, 0, {}}, misses{0.021, 0.025, 0, 0, {}};
  EXPECT_TRUE(meets.is_better(misses, 0.02));
  EXPECT_FALSE(misses.is_better(meets, 0.02));
  EXPECT_TRUE(misses.is_better(meets, 0.03));
  EXPECT_TRUE(misses.is_better(meets, 0.001));
}

TEST(ErrorBars, HoldAndAreSharpAtEachDegree) {
  for (const char* degree : {"0", "1", "2", "3"}) {
    const Solved run =
        solve(input("diamond.toml"), {std::string("discretization.degree=") + degree});
    ASSERT_CONVERGED(run);
    const post::Figure drag = run.figure("drag");
    const double error = std::abs(drag.value - diamond_drag);
    EXPECT_GT(drag.bar.value_or(0), error) << degree;
    EXPECT_LT(drag.bar.value_or(0), 8 * error) << degree;
  }
}

TEST(ErrorBars, OfAFlowVanishWhereItIsExact) {
  const Solved run = solve(input("wedge.toml"));
  ASSERT_CONVERGED(run);
  EXPECT_LT(run.measures.flow_errors.at("outflow").mass_flow, 1e-8);
  // The ramp's uniform pressure acts at its middle, and along its normal.
  const double slope = std::tan(10 * M_PI / 180);
  EXPECT_NEAR(run.coefficient("centre_of_pressure"), 0.5 * (1 + slope * slope), 1e-8);
  double thrust = 0;
  for (const auto& [name, flow] : run.measures.flows) thrust += flow.thrust;
  EXPECT_NEAR(thrust, -run.measures.loads.at("ramp").force[0], 1e-8);
}

TEST(ErrorBars, CoverAnAirfoilsFarField) {
  const auto lift = [](const char* radius) {
    return solve(input("airfoil.toml"), {"freestream.mach=0.85", radius}).figure("lift");
  };
  const post::Figure near = lift("mesh.radius=10"), far = lift("mesh.radius=300");
  const double error = std::abs(near.value - far.value);
  EXPECT_LT(far.bar.value_or(1), error / 2);
  EXPECT_GT(near.bar.value_or(0), error);
  EXPECT_LT(near.bar.value_or(0), 3 * error);
}

// On a rounded lee side the wake begins elsewhere on each mesh. The finest have a drag of 1.0756.
TEST(ErrorBars, OfAForebodyCoverWhereItsWakeBegins) {
  const Solved run = solve(input("airfoil.toml"),
                           {"freestream.mach=3", "freestream.angle=45", "accuracy.relative=1e-3"});
  ASSERT_CONVERGED(run);
  const post::Figure drag =
      post::find(run.measures.forebody.value_or(post::Forebody()).coefficients, "drag")
          .value_or(post::Figure());
  EXPECT_GT(drag.bar.value_or(0), std::abs(drag.value - 1.0756));
  EXPECT_THAT(run.shortfall, HasSubstr("the model's"));
}

// By d'Alembert's paradox there is no drag.
TEST(ErrorBars, AreSharpInSlowFlow) {
  const Solved run = solve(input("airfoil.toml"), {"freestream.mach=0.03"});
  ASSERT_CONVERGED(run);
  const post::Figure drag = run.figure("drag");
  EXPECT_GT(drag.bar.value_or(0), std::abs(drag.value));
  EXPECT_LT(drag.bar.value_or(1), 3 * std::abs(drag.value));
}

TEST(Figures, ShowTheDigitsThatTheirBarsSupport) {
  EXPECT_EQ(post::describe({"", 0.356622, 1.24e-3}), "0.3566 +/- 0.0012");
  EXPECT_EQ(post::describe({"", 12010.4, 17.2}), "12010 +/- 17");
  EXPECT_EQ(post::describe({"", 1234567, 2.1e3}), "1.2346e+06 +/- 2.1e+03");
  EXPECT_EQ(post::describe({"", -1e-7, 0.13}), "0.00 +/- 0.13");
  EXPECT_EQ(post::describe({"", 0.5}), "0.5");
}

TEST(Accuracy, IsMetByRefinement) {
  const Solved run = solve(input("diamond.toml"), {"accuracy.relative=1e-5"});
  ASSERT_CONVERGED(run);
  EXPECT_EQ(run.accuracy_met, true);
  EXPECT_GT(run.rounds.size(), 1U);
  EXPECT_EQ(run.result.mesh.degree, 2);  // The case gives it.
  EXPECT_NEAR(run.coefficient("drag") / diamond_drag, 1, 1e-5);
}

TEST(Accuracy, MayRaiseTheDegreeAndARestartKeepsIt) {
  const Scratch scratch;
  jobs::Job first, second;
  first.output = second.restart = scratch.path() / "out";
  const Solved run = solve(nose(), {"accuracy.relative=2e-6"}, first);
  ASSERT_TRUE(run.succeeded());
  ASSERT_GT(run.result.mesh.degree, 2);
  const Solved again = solve(nose(), {"accuracy.relative=2e-6"}, second);
  EXPECT_EQ(again.rounds.size(), 1U);
  EXPECT_NEAR(again.coefficient("drag"), run.coefficient("drag"), 1e-12);
  EXPECT_TRUE(solve(nose(), {}, second).succeeded());
}

TEST(Accuracy, ThatIsOutOfReachLeavesAnAnswerAndSaysSo) {
  const Solved run = solve(input("wedge.toml"), {"accuracy.relative=1e-14"});
  ASSERT_CONVERGED(run);
  EXPECT_FALSE(run.succeeded());
  EXPECT_THAT(run.shortfall, HasSubstr("its error bars are"));
  EXPECT_NEAR(run.measures.loads.at("ramp").force[1], -0.7065786040, 1e-8);
}

TEST(Accuracy, NeedsTimeAndForces) {
  const Solved run = solve(input("diamond.toml"), {"accuracy.seconds=1e-9"});
  EXPECT_FALSE(run.result.converged);
  EXPECT_THAT(run.result.failure, HasSubstr("accuracy.seconds"));
  EXPECT_THAT(refusal(input("sod.toml"), {"accuracy.relative=0.1"}), HasSubstr("have forces"));
}

TEST(Slopes, InTheMachNumberAreThoseOfGasDynamics) {
  const Solved run = solve(input("diamond.toml"), {"output.derivatives=true"});
  ASSERT_CONVERGED(run);
  EXPECT_NEAR(run.slope("drag", "mach") / diamond_slope, 1, 1e-3);
}

// Taylor and Maccoll's equation gives these for 15° at Mach 3.
TEST(Slopes, OfAConeAreThoseOfGasDynamics) {
  const Scratch scratch;
  scratch.write("a.geo", R"(
    t = 10; r = 1; x = r / Tan(t * Pi / 180);
    Point(1) = {-1, 0, 0, 1}; Point(2) = {0, 0, 0, 0.3}; Point(3) = {x, r, 0, 0.5};
    Point(4) = {x, 3, 0, 0.5}; Point(5) = {-1, 3, 0, 1};
    Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5}; Line(5) = {5, 1};
    Curve Loop(1) = {1:5}; Plane Surface(1) = {1}; Physical Curve("axis") = {1};
    Physical Curve("cone") = {2}; Physical Curve("exit") = {3}; Physical Curve("far") = {4, 5};)");
  const Solved run = solve(scratch.write("a.toml", R"(
    mesh.file = "a.geo"
    parameters.t = 15
    physics.axisymmetric = true
    freestream.mach = 3
    reference.area = 3.14159265
    boundary = { axis = "symmetry", cone = "slip_wall", exit = "supersonic_outflow", far = "farfield" }
    output.derivatives = true)"));
  ASSERT_CONVERGED(run);
  EXPECT_NEAR(run.coefficient("drag"), 0.1731078, 1e-5);
  EXPECT_NEAR(run.slope("drag", "mach") / -0.0174673, 1, 2e-3);
  EXPECT_NEAR(run.slope("drag", "t") / 0.0197222, 1, 2e-3);
}

TEST(Slopes, AtDegree0HaveBarsThatHold) {
  const Solved run =
      solve(input("diamond.toml"), {"output.derivatives=true", "discretization.degree=0"});
  ASSERT_CONVERGED(run);
  const post::Figure slope =
      post::find(run.measures.derivatives.at("mach"), "drag").value_or(post::Figure());
  EXPECT_GT(slope.bar.value_or(0), std::abs(slope.value - diamond_slope));
}

TEST(Slopes, InTheShapeOfANose) {
  const Solved run = solve(nose(), {"output.derivatives=true"});
  ASSERT_CONVERGED(run);
  EXPECT_NEAR(run.coefficient("drag"), 0.06997, 5e-5);
  EXPECT_NEAR(run.slope("drag", "k") / 0.0834, 1, 1e-2);
}

// By Ackeret's theory a thin section has a lift of 4 α / β, which acts at half of its chord.
TEST(Slopes, GiveTheCentreOfPressureAtNoIncidence) {
  const Scratch scratch;
  scratch.write("a.dat", "diamond\n1 0\n0.5 0.01\n0 0\n0.5 -0.01\n1 0\n");
  const Solved run = solve(scratch.write("a.toml", "mesh.file = 'a.dat'\nfreestream.mach = 2\n"),
                           {"output.derivatives=true"});
  ASSERT_CONVERGED(run);
  EXPECT_NEAR(run.slope("lift", "angle") / (4 / std::sqrt(3.0) * M_PI / 180), 1, 1e-2);
  EXPECT_NEAR(run.coefficient("centre_of_pressure"), 0.5, 0.02);
}

TEST(Parameters, TakeThePlaceOfAScriptsOwnValues) {
  const Scratch scratch;
  const std::string square = R"(
    Point(1) = {0, 0, 0, 1}; Point(2) = {w, 0, 0, 1}; Point(3) = {w, W, 0, 1}; Point(4) = {0, W, 0, 1};
    Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
    Curve Loop(1) = {1:4}; Plane Surface(1) = {1}; Physical Curve("far") = {1:4};)";
  const auto file = scratch.write("a.toml",
                                  "mesh.file = 'a.geo'\nfreestream.mach = 2\n"
                                  "boundary.far = 'farfield'\nparameters.w = 3\n");
  for (const char* start :
       {"w = 1;", "", "DefineConstant[w = {1, Name \"w\"}];",
        "If (1 == 2) w = 5; Else w = 1; EndIf", "If (!Exists(w)) w = 1; EndIf"}) {
    scratch.write("a.geo", std::string(start) + " W = 2;" + square);
    EXPECT_NEAR(volume_of(load(file)), 6, 1e-9) << start;
  }
  scratch.write("a.geo", "w = 1; w = 2 * w; W = 2;" + square);
  EXPECT_NEAR(volume_of(load(file, {"parameters.W=0.5"})), 3, 1e-9);
  EXPECT_THAT(refusal(file, {"parameters.width=1"}), HasSubstr("no variable 'width'"));
  EXPECT_THAT(refusal(input("airfoil.toml"), {"parameters.w=1"}), HasSubstr("not from a .geo"));
}

}  // namespace
}  // namespace rankine::test
