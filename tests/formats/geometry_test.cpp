// Geometries that need no script: STEP files and airfoils.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gmock/gmock.h>
#include <gmsh.h>

#include <algorithm>

#include "basis/quadrature.hpp"
#include "formats/group_sheet.hpp"
#include "formats/mesh_source.hpp"
#include "mesh/geometry.hpp"
#include "support/cases.hpp"

namespace rankine::test {
namespace {

using testing::ElementsAre, testing::HasSubstr, testing::DoubleNear;

/// Of a triangle of degree 4.
double area_of(const Matrix& nodes) {
  const basis::Quadrature& rule = basis::quadrature(2, 8);
  const Matrix a = basis::lagrange(2, 4).derivatives(rule.points, 0) * nodes,
               b = basis::lagrange(2, 4).derivatives(rule.points, 1) * nodes;
  double area = 0;
  for (int q = 0; q < a.rows(); ++q)
    area += rule.weights[q] * mesh::Vector3(a.row(q)).cross(mesh::Vector3(b.row(q))).norm();
  return area / 2;
}

class Step : public testing::Test {
 protected:
  std::string export_step(const std::string& script) {
    const formats::GmshSession session;
    gmsh::open(
        folder.write("source.geo", "SetFactory(\"OpenCASCADE\");\n" + script + "\n").string());
    gmsh::write((folder.path() / "a.step").string());
    return formats::read_file(folder.path() / "a.step", "geometry");
  }
  mesh::RawMesh read() {
    return formats::MeshSource(folder.path() / "a.step", [](auto&) {}).read({}, 0);
  }

  /// The number of the group whose line has this text.
  std::string number_with(const std::string& text) {
    for (const std::string& line : formats::list_groups(read())) {
      if (line.find(text) != std::string::npos) return std::to_string(std::stoi(line.substr(5)));
    }
    return "none";
  }

  Scratch folder;
};

TEST_F(Step, ASolidsFacesAreListedAndNamed) {
  std::string text = export_step(
      "Box(1) = {-2, -2, -2, 4, 4, 4}; Sphere(2) = {0, 0, 0, 1};"
      "BooleanDifference(3) = { Volume{1}; Delete; }{ Volume{2}; Delete; };");
  ASSERT_EQ(number_with("curved, area 12.566"), "7");
  const std::string sheet = formats::draw_groups(read());
  for (int face = 1; face <= 7; ++face)
    EXPECT_THAT(sheet, HasSubstr(fmt::format(">{}</text>", face)));

  const auto file =
      folder.write("a.toml",
                   "mesh.file = 'a.step'\nfreestream.mach = 2\n[boundary]\n7 = 'slip_wall'\n"
                   "outside = { type = 'farfield', faces = [1, 2, 3, 4, 5, 6] }");
  EXPECT_NEAR(volume_of(load(file)), 64 - 4 * M_PI / 3, 5e-3);
  EXPECT_THAT(refusal(file, {"boundary.outside.faces=[1,2,3,4,5]"}),
              HasSubstr("'6' has no condition"));
  EXPECT_THAT(refusal(file, {"boundary.outside.faces=[9]"}),
              HasSubstr("the faces 1, 2, 3, 4, 5, 6, 7"));
  // The numbers are the file's own, whatever its unit.
  for (size_t at; (at = text.find(".MILLI.")) != std::string::npos;) text.replace(at, 7, "$");
  folder.write("a.step", text);
  EXPECT_NEAR(volume_of(load(file, {"mesh.scale=0.5"})), (64 - 4 * M_PI / 3) / 8, 1e-3);
  folder.write("a.step", text.substr(0, text.size() / 2));
  EXPECT_THAT(refusal(file), HasSubstr("a.step: it is cut short"));
}

TEST_F(Step, TheUnitIsThatWhichTheShapeRefersTo) {
  const std::string text = export_step("Rectangle(1) = {0, 0, 0, 2, 1};");
  const size_t unit = text.find("SI_UNIT(.MILLI."), from = text.rfind('=', unit) + 1,
               to = text.find(';', unit);
  const auto based = [](const std::string& name, double count, const std::string& base,
                        int at = 901) {
    return fmt::format(
        "( CONVERSION_BASED_UNIT('{0}', #{1}) LENGTH_UNIT() NAMED_UNIT(#{2}) );\n"
        "#{1} = LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE({4:#}), #{3});\n"
        "#{2} = DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.);\n#{3} = {5}",
        name, at, at + 1, at + 2, count, base);
  };
  const auto si = [](const std::string& prefix) {
    return "( LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(" + prefix + ",.METRE.) )";
  };
  for (const std::string& entity :
       {based("METRE", 1, si("$")), based("INCH", 0.0254, si("$")),
        based("ZOLL", 2.54, si(".CENTI.")), based("INCHWORM; it''s", 914.4, si(".MILLI.")),
        based("FOOT", 12, based("INCH", 25.4, si(".MILLI."), 911)), si(".KILO."), si(".DECI."),
        "/* 'INCH'; */" + si("$")}) {
    folder.write("a.step", std::string(text).replace(from, to - from, entity));
    EXPECT_TRUE(mesh::bounding_box(read().mesh).row(1).isApprox(Eigen::RowVector2d(2, 1), 1e-9))
        << entity;
  }
}

TEST_F(Step, WholePointedBodiesAndSmallOnesKeepTheirShapeAndGroups) {
  const std::string ogive = R"(Point(1) = {0, 0, 0}; Point(2) = {1, -1.875, 0};
    Point(3) = {1, 0.25, 0}; Point(4) = {1, 0, 0}; Circle(1) = {1, 2, 3}; Line(2) = {3, 4};
    Line(3) = {4, 1}; Curve Loop(1) = {1:3}; Plane Surface(1) = {1};
    Extrude{{1, 0, 0}, {0, 0, 0}, 2 * Pi}{Surface{1};} Recursive Delete{Surface{1}; Point{2};})";
  const double radius = 2.125, ogive_area = 2 * M_PI * radius * (1 - 1.875 * std::asin(1 / radius));
  const std::vector<std::pair<std::string, double>> bodies = {
      {"Cone(1) = {0, 0, 0, 1, 0, 0, 0, 0.25};", M_PI * 0.25 * std::hypot(1, 0.25)},
      {"Cone(1) = {1, 0, 0, -1, 0, 0, 0.25, 0};", M_PI * 0.25 * std::hypot(1, 0.25)},
      {ogive, ogive_area},
      {"Sphere(1) = {1, 0, 0, 0.05};", 2 * M_PI * 0.05 * 0.05}};
  // Later versions of OpenCASCADE leave a cone out of a file that they write after reading one.
  std::vector<std::pair<std::filesystem::path, double>> files;
  for (const auto& [body, area] : bodies) {
    export_step(body + R"(Box(9) = {-0.3, -1, -1, 1.3, 2, 2};
      BooleanDifference(10) = { Volume{9}; Delete; }{ Volume{1}; Delete; };
      Physical Surface("body") = Surface In BoundingBox{-0.1, -0.9, -0.9, 1.1, 0.9, 0.9};
      Physical Surface("all") = Surface{:}; Physical Volume("gas") = {10};)");
    for (const char* name : {"source.geo", "a.step"}) {
      files.emplace_back(folder.path() / (std::to_string(files.size()) + name), area);
      std::filesystem::rename(folder.path() / name, files.back().first);
    }
  }
  for (const auto& [file, area] : files) {
    SCOPED_TRACE(file);
    std::string notices;
    const mesh::RawMesh raw =
        formats::MeshSource(file, [&](const std::string& text) { notices += text; }).read({}, 0);
    EXPECT_THAT(notices, testing::Not(HasSubstr("warning")));
    EXPECT_LT(raw.mesh.size(), 5000);
    std::map<int, double> areas;  // By group.
    for (const auto& [vertices, face] : raw.faces) {
      ASSERT_FALSE(face.groups.empty());
      for (const int group : face.groups) areas[group] += area_of(face.geometry.at(0));
    }
    std::vector<double> found;
    found.reserve(areas.size());
    for (const auto& [group, sum] : areas) found.push_back(sum);
    EXPECT_THAT(found, testing::Contains(DoubleNear(area, 1e-3 * area)));
  }
}

TEST(Script, AFaintlyBentCurveHasNoCorners) {
  const Scratch folder;
  folder.write("a.geo", R"(Point(1) = {0, 0, 0, 0.1}; Point(2) = {0.5, bend, 0};
    Point(3) = {1, 0, 0, 0.1}; Point(4) = {0, 1, 0, 0.5};
    Bezier(1) = {1:3}; Line(2) = {3, 4}; Line(3) = {4, 1}; Curve Loop(1) = {1:3};
    Plane Surface(1) = {1}; Physical Curve("wall") = {1}; Physical Curve("far") = {2, 3};)");
  const auto file = folder.write("a.toml",
                                 "mesh.file = 'a.geo'\nfreestream.mach = 2\nboundary = {wall = "
                                 "'slip_wall', far = 'farfield'}");
  for (int k = 0; k < 12; ++k) {
    const std::string bend = fmt::format("parameters.bend={}", std::ldexp(1e-10, k));
    EXPECT_EQ(patch_lengths(load(file, {bend})).at("wall").size(), 1U) << bend;
  }
}

TEST_F(Step, APlaneFaceGivesTheStandOff) {
  export_step(
      "Rectangle(1) = {-4, 0, 0, 4, 8}; Disk(2) = {0, 0, 0, 1};"
      "BooleanDifference(3) = { Surface{1}; Delete; }{ Surface{2}; Delete; };");
  const Solved run = solve(folder.write(
      "a.toml",
      fmt::format("mesh.file = 'a.step'\nfreestream.mach = 2\n[boundary]\n"
                  "nose = {{ type = 'slip_wall', faces = [{}] }}\n{} = 'symmetry'\n{} = 'outflow'\n"
                  "inflow = {{ type = 'farfield', faces = [{}, {}] }}",
                  number_with("curved"), number_with("length 3,"), number_with("length 7,"),
                  number_with("length 8,"), number_with("length 4,"))));
  ASSERT_CONVERGED(run);
  EXPECT_NEAR(run.measures.stand_off.value_or(0), 1.328411, 1e-3);
  EXPECT_EQ(run.measures.loads.count("nose"), 1U);
}

TEST(Script, TuningThatGmshFailsOnIsDropped) {
  const Scratch folder;
  for (const std::string tuning :
       {"Mesh.OptimizeNetgen = 1;", "Mesh.Algorithm3D = 4;", "Mesh.OptimizeInWaysToCome = 1;",
        "Mesh 3; OptimizeMesh \"Netgen\";"}) {
    folder.write("more.geo", tuning);
    folder.write(
        "a.geo",
        "SetFactory(\"OpenCASCADE\"); Box(1) = {0, 0, 0, 2, 1, 1}; Mesh.MeshSizeMin = 1;\n"
        "Physical Surface(\"all\") = {1:6}; Physical Volume(1) = {1}; Include \"more.geo\";");
    const auto file = folder.write(
        "a.toml", "mesh.file = 'a.geo'\nfreestream.mach = 2\nboundary.all = 'farfield'");
    EXPECT_NEAR(volume_of(load(file)), 2, 1e-12) << tuning;
  }
  folder.write("more.geo", "Mesh.Optimize = 1;\nSphere(2) = {unknown};");
  EXPECT_THAT(refusal(folder.path() / "a.toml"), HasSubstr("line 2"));
}

using Lines = std::vector<std::string>;

/// One side of a NACA 0012 from its nose, with five decimals. Its trailing edge is open.
Lines naca_side(int sign, int count = 40) {
  Lines lines;
  for (int k = 0; k <= count; ++k) {
    const double x = (1 - std::cos(M_PI * k / count)) / 2;
    const double y =
        0.6 * (0.2969 * std::sqrt(x) - x * (0.1260 + x * (0.3516 - x * (0.2843 - 0.1015 * x))));
    lines.push_back(fmt::format(" {:.5f}  {:.5f}\n", x, sign * y));
  }
  return lines;
}

std::string forward(const Lines& lines, int skipped = 0) {
  return fmt::format("{}", fmt::join(lines.begin() + skipped, lines.end(), ""));
}
std::string backward(const Lines& lines) { return forward({lines.rbegin(), lines.rend()}); }

class AirfoilFile : public testing::Test {
 protected:
  std::filesystem::path write(const std::string& points) {
    folder.write("a.dat", points);
    return folder.write("a.toml", "mesh.file = 'a.dat'\nfreestream.mach = 2");
  }

  Scratch folder;
  Lines upper = naca_side(1), lower = naca_side(-1);
};

TEST_F(AirfoilFile, EveryOrderGivesTheSameSection) {
  const std::string selig = backward(upper) + forward(lower, 1);
  std::string commas = selig;
  std::replace(commas.begin(), commas.end(), '.', ',');
  // The integral of the closed section's thickness.
  const double area = 1.2 * (0.2969 * 2 / 3 - 0.1260 / 2 - 0.3516 / 3 + 0.2843 / 4 - 0.1036 / 5);
  for (const std::string& points :
       {"NACA 0012\n" + selig, selig + "\nFrom a table of 1933\n", "0012\n# x y\n" + commas,
        backward(lower) + forward(upper), backward(upper) + "0.0000 ......\n" + forward(lower),
        "NACA 0012\n 41.  41.\n\n" + forward(upper) + "\n" + forward(lower),
        forward(upper) + forward(lower), backward(upper) + backward(lower),
        forward(upper) + backward(lower)}) {
    const post::Setup setup = load(write(points));
    EXPECT_NEAR(9 * M_PI - volume_of(setup), area, 1e-4) << points;
    EXPECT_EQ(patch_lengths(setup)["airfoil"].size(), 2U);
    EXPECT_TRUE(setup.reference.origin.isApprox(Eigen::RowVector2d(0.25, 0)));
  }
  EXPECT_NEAR(load(write(selig), {"mesh.scale=0.2"}).reference.area, 0.2, 1e-12);
}

TEST_F(AirfoilFile, ANoseAtPlusXIsTheMirrorImage) {
  const auto negate = [](Lines lines) {
    for (std::string& line : lines) line[0] = '-';
    return lines;
  };
  const double volume = volume_of(load(write(backward(upper) + forward(lower, 1))));
  for (const std::string& points : {backward(negate(upper)) + forward(negate(lower), 1),
                                    forward(negate(upper)) + forward(negate(lower))}) {
    const post::Setup setup = load(write(points));
    EXPECT_TRUE(setup.reference.origin.isApprox(Eigen::RowVector2d(-0.25, 0)));
    EXPECT_NEAR(volume_of(setup), volume, 1e-6);
  }
  // A wedge is thicker at its base, which is no nose.
  EXPECT_NEAR(load(write("1 0.1\n0.5 0.05\n0 0\n0.5 -0.05\n1 -0.1\n")).reference.origin[0], 0.25,
              1e-12);
}

// The root section of a wind turbine's blade may be rounder at its tail than at its nose.
TEST_F(AirfoilFile, AThickSectionWithARoundBaseIsNotReversed) {
  std::string points;
  for (int k = 0; k <= 80; ++k) {
    const double x = (1 + std::cos(M_PI * k / 40)) / 2;
    points += fmt::format("{} {}\n", x, std::sin(M_PI * k / 40) * (0.2 + 0.16 * x));
  }
  EXPECT_NEAR(load(write(points)).reference.origin[0], 0.25, 1e-9);
}

TEST_F(AirfoilFile, AFlaredTailClosesWithoutCrossing) {
  for (const int sign : {1, -1}) {
    Lines& side = sign > 0 ? upper : lower;
    side.clear();
    for (int k = 0; k <= 40; ++k) {
      const double x = (1 - std::cos(M_PI * k / 40)) / 2;
      side.push_back(fmt::format(
          "{} {}\n", x,
          sign * (0.2 * std::sqrt(x) * std::pow(1 - x, 4) + 0.002 * x + 0.006 * std::pow(x, 30))));
    }
  }
  // The integral of its thickness, of which the closing takes a little.
  const double area = 0.4 * 256 / 3465 + 0.002 + 0.012 / 31;
  EXPECT_NEAR(9 * M_PI - volume_of(load(write(backward(upper) + forward(lower, 1)))), area,
              0.03 * area);
}

TEST_F(AirfoilFile, ASharpSectionKeepsItsCorners) {
  const auto side = DoubleNear(std::hypot(0.5, 0.05), 1e-12);
  for (const int steps : {1, 2, 10}) {
    std::string points;
    for (int k = 0; k <= 4 * steps; ++k) {
      const double x = std::abs(1 - 0.5 * k / steps);
      points += fmt::format("{} {}\n", x, (k < 2 * steps ? 0.1 : -0.1) * std::min(x, 1 - x));
    }
    EXPECT_THAT(patch_lengths(load(write(points)))["airfoil"], ElementsAre(side, side, side, side))
        << steps;
  }
}

TEST_F(AirfoilFile, FaultsAreNamed) {
  Lines crossed = lower;
  crossed[20] = "0.5 0.1\n";
  const std::vector<std::pair<std::string, std::string>> faults = {
      {"title\n", "a.dat: it is no airfoil"},
      {forward(upper), "only one side"},
      {backward(naca_side(1, 20000)) + forward(lower), "more than 20000 points"},
      {"41 40\n" + forward(upper) + forward(lower), "announces 41 and 40 points, and has 82"},
      {backward(upper) + "0.1 -O.04\n" + forward(lower), "line 42 is not"},
      {backward(upper) + forward(crossed), "cross near"},
      {backward(upper) + forward({lower.begin(), lower.begin() + 30}), "ends far ahead"}};
  for (const auto& [points, cause] : faults) EXPECT_THAT(refusal(write(points)), HasSubstr(cause));
  write(backward(upper) + forward(lower));
  const std::string probes =
      fmt::format("output.probes=[{}]", fmt::join(Lines(100001, "[2,0]"), ","));
  EXPECT_THAT(refusal(folder.path() / "a.toml", {probes}), HasSubstr("the limit is 100000"));
  EXPECT_THAT(refusal(folder.write("b.toml", "mesh.file = 'a.dat'")),
              HasSubstr("b.toml: the far field has no stream"));
}

}  // namespace
}  // namespace rankine::test
