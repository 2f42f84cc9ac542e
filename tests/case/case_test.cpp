#include <gmock/gmock.h>

#include <random>

#include "case/formula_parser.hpp"
#include "case/schema.hpp"
#include "rankine/error.hpp"
#include "support/cases.hpp"

namespace rankine::test {
namespace {

using testing::HasSubstr;

TEST(CaseFile, NamesTheCauseOfEachFault) {
  const std::vector<std::pair<std::string, std::string>> faults = {
      {"freestream.mahc=2", "Did you mean 'mach'"},
      {"discretisation.degree=2", "Did you mean 'discretization'"},
      {"physics.mach=2", "Did you mean 'freestream.mach'"},
      {"freestream.mach=nan", "'freestream.mach' must be a number above 0"},
      {"freestream.pressure=-1", "'freestream.pressure' must be a number above 0"},
      {"physics.gamma=1", "'physics.gamma' must be"},
      {"discretization.degree=2.5", "must be an integer from 0 to 6"},
      {"mesh.file=nowhere.geo", "does not exist"},
      {"mesh.refine=8", "memory"},
      {"mesh.size_factor=0.001", "memory"},
      {"boundary.cylnder=slip_wall", "Did you mean 'cylinder'"},
      {"boundary.other=slip_wall", "'outflow' (3)"},
      {"boundary.cylinder=slipwall", "Did you mean 'slip_wall'"},
      {"boundary.axis=periodic", "periodic boundaries are not supported"},
      {"physics.velocity=[1,0]", "'physics.velocity' does not apply"},
      {"physics.equations=burgers", "'freestream.mach' does not apply"},
      {"output.probes=[[0.0,0.0]]", "outside the mesh"},
      {"exact={density='1+',velocity=[0,0],pressure=1}", "'exact.density' has a fault"},
      {"boundary.inflow={type='farfield',density='y-4',velocity=[2,0],pressure=1}",
       "not physical"}};
  for (const auto& [setting, cause] : faults) {
    EXPECT_THAT(refusal(input("cylinder.toml"), {setting}), HasSubstr(cause)) << setting;
  }
}

TEST(CaseFile, NamesTheKeyOfAFaultInThePapersCases) {
  const std::vector<std::array<std::string, 3>> faults = {
      {"burgers", "physics.source=2 *", "'physics.source' has a fault"},
      {"burgers", "physics.source=y", "unknown name 'y'"},
      {"burgers", "physics.source=log(x)", "'physics.source' has no finite value"},
      {"burgers", "physics.area=1", "'physics.area' does not apply"},
      {"burgers", "physics.function=1", "'physics.function' does not apply"},
      {"burgers", "physics.viscosity=1", "'physics.viscosity' does not apply"},
      {"burgers", "physics.spacetime=true", "'physics.spacetime' does not apply"},
      {"burgers", "define.beta=1 + beta", "is defined by itself"},
      {"burgers", "define.sin=1", "'define.sin' cannot be a name"},
      {"burgers", "define.unused=(", "'define.unused' has a fault"},
      {"burgers", "mesh.interval=[2,1]", "'mesh.interval' needs a lower"},
      {"burgers", "mesh.file=a.geo", "'mesh.file' does not apply"},
      {"burgers", "tracking.nodes=[0.0]", "'tracking.nodes' does not apply"},
      {"burgers", "tracking={parametrization='one_node',nodes=[2.0]}", "an end of the domain"},
      {"burgers", "tracking.objective=enriched_residual", "'tracking.alpha' does not apply"},
      {"burgers", "boundary.right={type='pressure_outlet',pressure=1}", "is for steady euler"},
      {"burgers", "output.probes=[[0.0,0.0]]", "needs 1 coordinates"},
      {"nozzle", "physics.area=x - 0.5", "'physics.area' is not positive"},
      {"nozzle", "physics.area=x < 0.3 ? 1 : 2", "jumps at x = 0.3"},
      {"nozzle", "physics.axisymmetric=true", "'physics.axisymmetric' does not apply"},
      {"nozzle", "boundary.right.pressure=-1", "not physical"},
      {"nozzle", "boundary.left.pressure=1", "'boundary.left.pressure' does not apply"},
      {"nozzle", "tracking.weights=[1,0]", "'tracking.weights' needs 3"},
      {"nozzle", "tracking.weights=[1,0,-1]", "positive semi-definite"},
      {"projection_1d", "boundary.left=outflow", "'boundary.left.type' does not apply"},
      {"projection_1d", "tracking.start=viscous", "'tracking.start' cannot be viscous"},
      {"projection_2d", "mesh.box=[[0,0],[1,0]]", "'mesh.box' needs a lower"}};
  for (const auto& [name, setting, cause] : faults)
    EXPECT_THAT(refusal(input(name + ".toml"), {setting}), HasSubstr(cause)) << setting;
}

TEST(CaseFile, GivesTheLineOfAFault) {
  const Scratch folder;
  EXPECT_THAT(refusal(folder.write("a.toml", "[mesh]\n\nfiel = 'x.geo'\n")),
              HasSubstr("a.toml:3: unknown key"));
  EXPECT_THAT(refusal(folder.write("b.toml", "[mesh]\nfile = x.geo\n")),
              HasSubstr("b.toml:2: this is not valid TOML"));
}

TEST(CaseFile, ReadsWhatEditorsSave) {
  const Scratch folder;
  const std::string text = "[Freestream] # é\r\nMach = 3\r\n[physics]\r\nequations = 'Euler '\r\n";
  std::string little = "\xff\xfe", big = "\xfe\xff";
  for (const char c : text) {
    little += {c, '\0'};
    big += {'\0', c};
  }
  for (const std::string& bytes : {text, "\xef\xbb\xbf" + text, little, big}) {
    const cases::CaseFile file = cases::CaseFile::load(folder.write("case.toml", bytes));
    EXPECT_EQ(file["freestream.mach"].number, 3);
    EXPECT_EQ(file["physics.equations"].text, "euler");
  }
}

TEST(CaseFile, AnyDamageIsReadOrRefused) {
  const std::string text = formats::read_file(input("sod.toml"), "case");
  std::mt19937 random(21);
  int refused = 0;
  for (int trial = 0; trial < 1000; ++trial) {
    std::string damaged = text;
    damaged[random() % text.size()] = text[random() % text.size()];
    damaged.erase(random() % text.size(), random() % 4);
    try {
      const cases::CaseFile file(damaged, "case.toml");
    } catch (const InputError& error) {
      ASSERT_THAT(error.what(), HasSubstr("case.toml:"));
      ++refused;
    }
  }
  EXPECT_GT(refused, 200);
}

TEST(CaseFile, ReferencePageIsCurrent) {
  const std::string page = formats::read_file(input("../docs/case-reference.md"), "page");
  EXPECT_THAT(page, HasSubstr(cases::reference_tables()))
      << "paste the output of `rankine keys` there";
}

TEST(Formula, FollowsTheUsualPrecedence) {
  const std::vector<std::pair<std::string, double>> formulas = {
      {"1 + 2 * x ^ 2", 19},
      {"-x ^ 2", -9},
      {"2 ^ 3 ^ 2", 512},
      {"x - y - 1", 4},
      {"12 / x / 2", 2},
      {"y ^ 3", -8},
      {"x > y ? x >= 3 ? 1 : 2 : 3", 1},
      {"min(x, y) + max(x, 1e1)", 8},
      {"sin(pi / 2) + sqrt(abs(2 * y))", 3}};
  for (const auto& [text, value] : formulas) {
    EXPECT_NEAR(dg::evaluate(cases::parse_formula(text, {"x", "y"}), Eigen::RowVector2d(3, -2)),
                value, 1e-12)
        << text;
  }
  for (const char* text : {"", "2 x", "(x", "z", "min(x)", "x ? 1"}) {
    EXPECT_THROW(cases::parse_formula(text, {"x", "y"}), InputError) << text;
  }
}

TEST(Formula, InvertsTheAreaMachRelation) {
  // A/A* = 27/16 at Mach 2, and 1.33984375 at Mach 0.5.
  EXPECT_NEAR(dg::evaluate(cases::parse_formula("supersonic_mach(x, 1.4)", {"x"}),
                           Row::Constant(1, 1.6875)),
              2, 1e-14);
  EXPECT_NEAR(dg::evaluate(cases::parse_formula("subsonic_mach(x, 1.4)", {"x"}),
                           Row::Constant(1, 1.33984375)),
              0.5, 1e-14);
}

TEST(Formula, HasTheDerivativeOfItsDifferences) {
  for (const char* text : {"sin(x) * cos(2 * x) / tan(x)", "atan(x)^3 - tanh(-x) + 2^x",
                           "exp(x) * log(x) * sqrt(x)", "abs(1 - x) + min(x, x^2) * max(1, x)",
                           "x < 1 ? x^x : subsonic_mach(x, 1.3) + supersonic_mach(x^2, 1.4)"}) {
    const dg::Formula f = cases::parse_formula(text, {"x"});
    const auto at = [](const dg::Formula& formula, double x) {
      return dg::evaluate(formula, Row::Constant(1, x));
    };
    for (const double x : {0.6, 1.3})
      EXPECT_NEAR(at(dg::derivative(f, 0), x), (at(f, x + 1e-6) - at(f, x - 1e-6)) / 2e-6, 1e-7)
          << text;
  }
}

}  // namespace
}  // namespace rankine::test
