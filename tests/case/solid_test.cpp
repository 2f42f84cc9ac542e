// A solid body, about which Rankine makes the domain; the axes of a file; and an altitude.
#include <gmock/gmock.h>
#include <gmsh.h>

#include <regex>

#include "formats/gmsh_session.hpp"
#include "mesh/geometry.hpp"
#include "support/cases.hpp"

namespace rankine::test {
namespace {

using testing::HasSubstr;

constexpr const char* cone = "Cone(1) = {0, 0, 0, 1, 0, 0, 0, Tan(Pi / 12)};";

class Solid : public testing::Test {
 protected:
  std::filesystem::path save(const std::string& script) {
    const formats::GmshSession session;
    gmsh::open(folder_.write("a.geo", "SetFactory(\"OpenCASCADE\");\n" + script + "\n").string());
    std::filesystem::path path = folder_.path() / "it's a.STEP";
    gmsh::write((folder_.path() / "a.step").string());
    std::filesystem::rename(folder_.path() / "a.step", path);
    return path;
  }

 private:
  Scratch folder_;
};

// Taylor and Maccoll's equation gives a pressure coefficient of 0.1731078 for 15° at Mach 3.
TEST_F(Solid, AConeAlongAnyAxisHasTheDragOfTheWhole) {
  const double area = M_PI * std::pow(std::tan(M_PI / 12), 2);
  const Solved run = solve(
      save("Cone(1) = {0, 700, 50, 0, 0, -1000, 0, 1000 * Tan(Pi / 12)};"),
      {"freestream.mach=3", "mesh.elements=300", "discretization.degree=1", "mesh.downstream=-z",
       "mesh.up=x", "mesh.scale=1e-3", "reference.area=" + std::to_string(area)});
  ASSERT_CONVERGED(run);
  EXPECT_TRUE(run.setup.request.mirrored);
  const post::Figure drag = run.figure("drag");
  EXPECT_NEAR(drag.value, 0.1731078, drag.bar.value_or(0));
  EXPECT_LT(drag.bar.value_or(1), 0.03 * drag.value);
  EXPECT_EQ(run.coefficient("side"), 0);
  EXPECT_NEAR(run.measures.forebody.value_or(post::Forebody()).base_area / area, 1, 1e-3);
  // The cone's axis is at z = -0.7, and so its drag turns it about the origin.
  EXPECT_NEAR(run.coefficient("yaw"), 0.7 * drag.value, 1e-6);
}

// SU2 on 109,000 to 1,914,000 tetrahedra tends to 0.120, 0.75 and 7.70 diameters.
/// The limit of SU2 on three structured grids, from `perf/run finner`.
constexpr double finner_normal = 0.759;

TEST(Finner, HasBarsThatHoldOnRemadeTetrahedra) {
  const Solved run =
      solve(input("vehicle.toml"), {"output.derivatives=false", "accuracy.relative=0.03"});
  ASSERT_CONVERGED(run);
  EXPECT_TRUE(run.result.has_free_tetrahedra());
  EXPECT_EQ(run.accuracy_met, true);
  for (const auto& [name, right] :
       {std::pair("normal", finner_normal), std::pair("axial", 0.120)}) {
    const post::Figure figure = run.figure(name);
    EXPECT_NEAR(figure.value, right, figure.bar.value_or(0)) << name;
  }
}

TEST(Validation, TheFinnerIsRefinedToOnePercent) {
  const Solved run = solve(input("vehicle.toml"), {"output.derivatives=false"});
  ASSERT_CONVERGED(run);
  const post::Figure normal = run.figure("normal");
  EXPECT_LT(normal.bar.value_or(1), 0.0102 * normal.value);
  EXPECT_NEAR(normal.value, finner_normal, normal.bar.value_or(0));
  EXPECT_NEAR(run.coefficient("axial"), 0.120, 0.0012);
  EXPECT_NEAR(run.coefficient("centre_of_pressure") / 0.03, 7.70, 0.04);
}

TEST_F(Solid, IsHalvedOnlyIfItAndItsStreamAreMirrorImages) {
  const auto is_halved = [&](const std::string& script,
                             const char* setting = "freestream.angle=5") {
    return load(save(script), {"freestream.mach=2", setting}).request.mirrored;
  };
  const std::string fin = std::string(cone) + "Box(2) = {0.6, 0, -0.02, 0.3, 0.5, 0.04};";
  EXPECT_TRUE(is_halved(fin));
  EXPECT_FALSE(is_halved(fin, "freestream.sideslip=1"));
  EXPECT_FALSE(is_halved(fin + "Rotate {{0, 1, 0}, {0.75, 0, 0}, 0.01} {Volume{2};}"));
}

TEST_F(Solid, HasNoGasInItsHollows) {
  const std::string block = "Box(1) = {0, -1, -1, 2, 2, 2};";
  const auto count_patches = [&](const std::string& script) {
    return load(save(script), {"freestream.mach=2"}).mesh.patches->size();
  };
  EXPECT_EQ(
      count_patches(block + "Sphere(2) = {1, 0, 0, 0.5};"
                            "BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};"),
      count_patches(block));
}

TEST_F(Solid, KeepsTheNamesOfItsParts) {
  const std::filesystem::path path =
      save(std::string(cone) + "Box(2) = {0.6, 0, -0.02, 0.3, 0.5, 0.04};");
  std::string text = formats::read_file(path, "solid");
  for (const auto& [number, name] : {std::pair("1", "nose cone"), {"2", "fin"}})
    text = std::regex_replace(
        text, std::regex(std::string("Open CASCADE STEP translator [0-9.]+ [0-9]+\\.") + number),
        name);
  formats::write_file(path, text);
  for (const auto& [file, first, second] :
       {std::tuple(path, "nose_cone", "fin"), {input("rocket.stl"), "body", "fins"}}) {
    const post::Setup setup = load(file, {"freestream.mach=2"});
    EXPECT_EQ(setup.groups[0].name, first);
    EXPECT_EQ(setup.groups[1].name, second);
  }
}

TEST_F(Solid, RefusesWhatItCannotSurround) {
  const std::filesystem::path path = save(cone);
  EXPECT_THAT(refusal(path), HasSubstr("needs a free stream"));
  EXPECT_THAT(refusal(path, {"freestream.mach=2", "mesh.downstream=-y"}), HasSubstr("two axes"));
  EXPECT_THAT(refusal(save("Disk(1) = {0, 0, 0, 1};"), {"freestream.mach=2"}),
              HasSubstr("not closed"));
  EXPECT_THAT(refusal(input("sphere.toml"), {"mesh.body=true"}),
              HasSubstr("needs a STEP or STL file"));
  EXPECT_THAT(refusal(input("wedge.toml"), {"mesh.up=z"}), HasSubstr("not 3D"));
}

// The values are those of the standard's tables.
TEST(Altitude, GivesTheStandardAtmosphere) {
  for (const auto& [altitude, temperature, pressure] : {std::tuple("-1000", 294.651, 113930.0),
                                                        {"11000", 216.774, 22700},
                                                        {"30000", 226.509, 1197.0},
                                                        {"50000", 270.650, 79.779},
                                                        {"80000", 198.639, 1.0524}}) {
    const post::Setup setup =
        load(input("wedge.toml"), {std::string("freestream.altitude=") + altitude});
    const Row state = setup.freestream.value_or(post::Freestream()).primitive;
    EXPECT_NEAR(state[3] / pressure, 1, 1e-4) << altitude;
    EXPECT_NEAR(state[3] / state[0] / 287.05, temperature, 1e-3) << altitude;
  }
  EXPECT_THAT(refusal(input("airfoil.toml"), {"freestream.altitude=0"}),
              HasSubstr("gives the state of the air"));
}

}  // namespace
}  // namespace rankine::test
