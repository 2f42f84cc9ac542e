// Gmsh writes one geometry in many forms, and each must give the same problem or a clear refusal.
#include <gmock/gmock.h>
#include <gmsh.h>

#include <map>
#include <regex>

#include "formats/gmsh_session.hpp"
#include "formats/mesh_source.hpp"
#include "mesh/geometry.hpp"
#include "support/cases.hpp"

namespace rankine::test {
namespace {

using testing::HasSubstr;
using Options = std::map<std::string, double>;

std::string replaced(const std::string& text, const std::string& pattern, const std::string& with) {
  return std::regex_replace(text, std::regex(pattern), with);
}

class MeshFile : public testing::Test {
 protected:
  std::string geometry = formats::read_file(input("cylinder.geo"), "geometry");
  Scratch folder;

  std::string export_mesh(const std::string& script, const Options& options, int partitions = 0) {
    const formats::GmshSession session;
    gmsh::open(folder.write("source.geo", script).string());
    gmsh::option::setNumber("Mesh.ElementOrder", 2);
    for (const auto& [name, value] : options) gmsh::option::setNumber("Mesh." + name, value);
    gmsh::model::mesh::generate(3);
    if (partitions > 0) gmsh::model::mesh::partition(partitions);
    gmsh::write((folder.path() / "exported.msh").string());
    return formats::read_file(folder.path() / "exported.msh", "mesh");
  }

  std::vector<std::string> use(const std::string& name, const std::string& bytes) {
    return {mesh_file(folder.write(name, bytes)), "output.probes=[]"};
  }
  std::string refuse(const std::string& name, const std::string& bytes) {
    return refusal(input("cylinder.toml"), use(name, bytes));
  }

  /// Checks the area, and the length of the boundary under each condition.
  post::Setup expect_cylinder(const std::string& name, const std::string& bytes,
                              std::vector<std::string> overrides = {}, double tolerance = 1e-3) {
    for (const std::string& setting : use(name, bytes)) overrides.push_back(setting);
    post::Setup setup = load(input("cylinder.toml"), overrides);
    const double unit = setup.units.length[0];
    EXPECT_NEAR(volume_of(setup), 32 - M_PI / 4, tolerance);
    std::map<std::string, double> length;
    for (const mesh::Patch& patch : *setup.mesh.patches)
      length[setup.condition_names[patch.group]] += unit * patch.curve.length();
    EXPECT_NEAR(length["slip_wall"], M_PI / 2, tolerance);
    EXPECT_NEAR(length["symmetry"], 3, 1e-9);
    EXPECT_NEAR(length["supersonic_outflow"], 7, 1e-9);
    EXPECT_NEAR(length["farfield"], 12, 1e-9);
    return setup;
  }
};

TEST_F(MeshFile, EveryFormatAndOrder) {
  const int cells = expect_cylinder("a.geo", geometry, {}, 1e-7).mesh.size();
  for (const double version : {2.2, 4.1}) {
    for (const Options& form :
         std::vector<Options>{{},
                              {{"Binary", 1}},
                              {{"ElementOrder", 5}},
                              {{"ElementOrder", 3}, {"SecondOrderIncomplete", 1}}}) {
      Options options = form;
      options["MshFileVersion"] = version;
      SCOPED_TRACE(testing::PrintToString(options));
      EXPECT_EQ(expect_cylinder("a.msh", export_mesh(geometry, options)).mesh.size(), cells);
      EXPECT_EQ(expect_cylinder("a.msh", export_mesh(geometry, options, 3)).mesh.size(), cells);
    }
    const std::string text = export_mesh(geometry, {{"MshFileVersion", version}});
    expect_cylinder("crlf.MSH", "\xef\xbb\xbf" + replaced(text, "\n", " \r\n"));
    const std::string twice =
        geometry + "Physical Surface(\"again\") = {1}; Physical Curve(\"all\") = {1:5};\n";
    EXPECT_EQ(
        expect_cylinder("a.msh", export_mesh(twice, {{"MshFileVersion", version}})).mesh.size(),
        cells);
  }
  expect_cylinder("all.msh", export_mesh(geometry, {{"SaveAll", 1}}));
}

TEST_F(MeshFile, QuadrilateralsClockwiseCellsAndAnotherPlane) {
  for (const double incomplete : {0, 1}) {
    expect_cylinder("quads.msh", export_mesh(geometry, {{"RecombineAll", 1},
                                                        {"RecombinationAlgorithm", 0},
                                                        {"SecondOrderIncomplete", incomplete}}));
  }
  expect_cylinder("clockwise.msh", export_mesh(geometry + "Reverse Surface{1};\n", {}));
  expect_cylinder("raised.geo", geometry + "Translate {0, 0, 2.5} { Surface{1}; }\n");
  EXPECT_THAT(
      refuse("tilted.geo", geometry + "Rotate {{1, 0, 0}, {0, 0, 0}, 0.3} { Surface{1}; }\n"),
      HasSubstr("constant z"));
}

TEST_F(MeshFile, GroupsByNumberCaseOrWithoutASurface) {
  expect_cylinder("case.geo", replaced(geometry, "\"cylinder\"", "\"Cylinder \""));
  expect_cylinder("shared.geo", replaced(geometry, "\"fluid\"", "\"fluid\", 2"));
  expect_cylinder("batch.geo", geometry + "Mesh 2; Save \"x.msh\";\nExit;");
  expect_cylinder("bare.geo", replaced(geometry, "Physical Surface.*", ""));
  const std::string inner = geometry +
                            "Point(8) = {-3, 5, 0}; Point(9) = {-2, 5, 0}; Line(9) = {8, "
                            "9};\nCurve{9} In Surface{1}; Physical Curve(\"probe line\") = {9};\n";
  expect_cylinder("inner.msh", export_mesh(inner, {}));
  EXPECT_THAT(refuse("bare.msh", export_mesh(replaced(geometry, "Physical Surface.*", ""), {})),
              HasSubstr("Physical Surface"));
  EXPECT_THAT(refuse("none.geo", replaced(geometry, "Physical.*", "")),
              HasSubstr("no boundary groups"));
  EXPECT_THAT(refuse("gap.geo", replaced(geometry, "w\"\\) = \\{4, 5", "w\") = {5")),
              HasSubstr(", 8) is in no physical group"));
  EXPECT_THAT(refuse("more.geo", replaced(geometry, "w\"\\) = \\{4, 5",
                                          "w\") = {5}; Physical Curve(\"top\") = {4")),
              HasSubstr("'top' has no condition"));
}

TEST_F(MeshFile, TetrahedraInEveryFormatAndOrder) {
  const std::string shell = formats::read_file(input("sphere.geo"), "geometry");
  for (const Options& options : {Options{{"MshFileVersion", 2.2}},
                                 {{"Binary", 1}, {"ElementOrder", 3}},
                                 {{"ElementOrder", 4}}}) {
    const post::Setup setup = load(input("sphere.toml"), use("a.msh", export_mesh(shell, options)));
    EXPECT_EQ(setup.mesh.patches->size(), 5U);
    double total = 0;
    for (const mesh::Cell& cell : setup.mesh.cells)
      total += mesh::volume(setup.mesh, cell) * setup.units.length.prod();
    EXPECT_NEAR(total, M_PI * (2.2 * 2.2 * 7.4 - 2) / 12, 2e-3);
  }
  EXPECT_THAT(refusal(input("sphere.toml"), use("a.geo", replaced(shell, "= \\{3, 4\\}", "= {3}"))),
              HasSubstr("Add its surface to a Physical Surface"));
}

TEST_F(MeshFile, PrismsHexahedraAndPyramidsAreSplit) {
  const auto slab = [&](const std::string& before, const std::string& layers) {
    return replaced(geometry, "Physical.*", "") + before +
           "e[] = Extrude {0, 0, 2} { Surface{1}; " + layers + R"( };
      Physical Volume("fluid") = {e[1]}; Physical Surface("wall") = Boundary{ Volume{e[1]}; };
    )";
  };
  const std::string layers = "Layers{2}; Recombine;", quadrilaterals = "Recombine Surface{1};\n";
  const double slab_volume = 2 * (32 - M_PI / 4);
  const auto expect_split = [&](const std::string& name, const std::string& bytes, double volume,
                                double error) {
    const std::filesystem::path path = folder.write(name, bytes);
    std::string notices;
    formats::MeshSource source(path, [&](const std::string& text) { notices += text; });
    const mesh::RawMesh raw = source.read({}, 0);
    EXPECT_THAT(notices, HasSubstr("into tetrahedra"));
    // Each face that has no neighbour is one of the file's, so the halves of the cells conform.
    EXPECT_EQ(mesh::boundary_sides(raw.mesh).size(), raw.faces.size());
    const mesh::Mesh mesh = mesh::assemble(raw, {true});
    double total = 0;
    for (const mesh::Cell& cell : mesh.cells) total += mesh::volume(mesh, cell);
    EXPECT_NEAR(total, volume, error);
  };
  for (const std::string& script : {slab("", layers), slab(quadrilaterals, layers)}) {
    SCOPED_TRACE(script);
    expect_split("a.geo", script, slab_volume, 0.2);
    expect_split("a.msh", export_mesh(script, {{"ElementOrder", 1}, {"MshFileVersion", 2.2}}),
                 slab_volume, 0.2);
    for (const Options& options : {Options{}, {{"SecondOrderIncomplete", 1}, {"Binary", 1}}})
      expect_split("a.msh", export_mesh(script, options), slab_volume, 5e-3);
  }
  expect_split("a.geo", slab(quadrilaterals, ""), slab_volume, 0.2);
  const std::string pyramid = R"($MeshFormat
2.2 0 8
$EndMeshFormat
$Nodes
5
3 0 0 0
1 2 0 0
5 2 1 0
4 0 1 0
2 0.5 0.5 3
$EndNodes
$Elements
6
1 3 2 1 1 3 4 5 1
2 2 2 1 1 3 1 2
3 2 2 1 1 1 5 2
4 2 2 1 1 5 4 2
5 2 2 1 1 4 3 2
6 7 2 2 1 3 1 5 4 2
$EndElements
)";
  expect_split("a.msh", pyramid, 2, 1e-12);
}

TEST_F(MeshFile, BothKernelsAndSizesMeantForFiniteVolumes) {
  const std::string cad = R"(SetFactory("OpenCASCADE");
    Rectangle(1) = {-4, 0, 0, 4, 8}; Disk(2) = {0, 0, 0, 1};
    BooleanDifference(3) = { Surface{1}; Delete; }{ Surface{2}; Delete; };
    Physical Curve("cylinder") = Curve In BoundingBox{-1.1, -0.1, -1, 0.1, 1.1, 1};
    Physical Curve("axis") = Curve In BoundingBox{-5, -0.1, -1, 0, 0.1, 1};
    Physical Curve("outflow") = Curve In BoundingBox{-0.1, 0, -1, 0.1, 9, 1};
    Physical Curve("inflow") = {Curve In BoundingBox{-5, -1, -1, -3.9, 9, 1}, Curve In BoundingBox{-5, 7.9, -1, 1, 9, 1}};
    Mesh.CharacteristicLengthMax = 0.08;)";
  const std::string layers =
      "Field[1] = BoundaryLayer; Field[1].CurvesList = {2}; Field[1].PointsList = {3, 4}; "
      "Field[1].Size = 0.001;\nField[1].Ratio = 1.2; Field[1].Thickness = 0.1; Field[1].Quads = 1; "
      "BoundaryLayer Field = 1;\n";
  const std::string fine = replaced(geometry, "size = 1.5", "size = 0.08");
  for (const std::string& script :
       {cad, fine, fine + "Transfinite Curve{1:5} = 90 Using Progression 1.02;\n", fine + layers}) {
    EXPECT_NEAR(expect_cylinder("fine.geo", script, {"mesh.elements=150"}, 1e-6).mesh.size(), 150,
                25)
        << script;
  }
  std::string notices;
  cases::make_setup(cases::CaseFile::load(input("cylinder.toml"), use("fine.geo", fine)),
                    [&](const std::string& text) { notices += text; });
  EXPECT_THAT(notices, HasSubstr("mesh.elements"));
}

/// A square of two triangles, with scattered node tags, that a test can turn or fold.
std::string square(const std::string& corner, const std::string& second) {
  return "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n70 0 0 0\n3 1 0 0\n900 1 1 0\n12 " +
         corner +
         " 0\n$EndNodes\n$Elements\n6\n1 1 2 0 1 70 3\n2 1 2 5 2 3 900\n3 1 2 5 3 900 12\n"
         "4 1 2 5 4 12 70\n9 2 2 5 1 70 3 900\n7 2 2 5 1 " +
         second + "\n$EndElements\n";
}

TEST_F(MeshFile, ScatteredTagsMixedOrientationAndInversion) {
  const auto file = folder.write(
      "case.toml",
      "mesh.file = 'a.msh'\nfreestream.mach = 2\nboundary = { 0 = 'slip_wall', 5 = 'farfield' }");
  for (const char* second : {"70 900 12", "70 12 900"}) {
    folder.write("a.msh", square("0 1", second));
    EXPECT_EQ(refusal(file), "accepted");
  }
  folder.write("a.msh", square("0.8 0.2", "70 900 12"));
  EXPECT_THAT(refusal(file), HasSubstr("inverted"));
  folder.write("a.msh", square("0.5 0.5", "70 900 12"));
  EXPECT_THAT(refusal(file), HasSubstr("no area"));
  folder.write("a.msh", square("0 1", "70 900 13"));
  EXPECT_THAT(refusal(file), HasSubstr("a.msh"));
}

TEST_F(MeshFile, ATruncatedFileIsAlwaysRefused) {
  for (const Options& options :
       std::vector<Options>{{}, {{"Binary", 1}}, {{"MshFileVersion", 2.2}}}) {
    const std::string bytes = export_mesh(geometry, options);
    for (size_t size = 0; size < bytes.size() - 1; size += 1 + (bytes.size() - size) / 12) {
      ASSERT_THAT(refuse("cut.msh", bytes.substr(0, size)), HasSubstr("cut.msh: ")) << size;
    }
  }
}

TEST_F(MeshFile, IsNeverRunAsAScript) {
  const std::filesystem::path mark = folder.path() / "mark";
  const std::string script = "Printf(\"ran\") > \"" + mark.string() + "\";\n";
  EXPECT_THAT(refuse("script.msh", script + geometry), HasSubstr("$MeshFormat"));
  folder.write("good.msh.opt", script);
  expect_cylinder("good.msh", export_mesh(geometry, {}));
  EXPECT_FALSE(std::filesystem::exists(mark));
  expect_cylinder("script.geo", script + geometry);
  EXPECT_TRUE(std::filesystem::exists(mark));
}

TEST_F(MeshFile, AnExitEndsTheScriptAndNotTheProgram) {
  const std::string spoil = "Delete All;\n";
  expect_cylinder("a.geo", geometry + "If (1) Exit; EndIf\n" + spoil);
  expect_cylinder("a.geo", "If (0)\n  Exit;\nEndIf\n// Exit;\ns = \"Exit;\";\n" + geometry);
  EXPECT_THAT(refuse("a.geo", "If (1) Exit; EndIf\n" + geometry), HasSubstr("Exit on its line 1"));

  std::filesystem::create_directories(folder.path() / "a/b");
  folder.write("whole.geo", geometry);
  folder.write("a/b/idle.geo", "If (0) Exit; EndIf\nInclude \"../../whole.geo\";");
  expect_cylinder("a/a.geo", "Include \"b/idle.geo\";\nExit;\n" + spoil);
  folder.write("a/b/last.geo", "\nExit;\n");
  for (const char* command : {"Include", "Merge"}) {
    for (const std::string& name :
         {std::string("b/last.geo"), (folder.path() / "a/b/last.geo").string()}) {
      EXPECT_THAT(refuse("a/a.geo", geometry + command + " \"" + name + "\";\n"),
                  HasSubstr("line 2 of 'last.geo' has an Exit"));
    }
  }
  EXPECT_EQ(formats::read_file(folder.path() / "a/b/last.geo", "script"), "\nExit;\n");
}

TEST_F(MeshFile, AScriptFindsItsNeighboursAndIsScaled) {
  folder.write("radius.txt", "1\n");
  const std::string reader =
      "r[] = ListFromFile(\"radius.txt\");\n" + replaced(geometry, "radius = 1", "radius = r[0]");
  expect_cylinder("a.geo", reader);
  expect_cylinder("a.geo", "\xef\xbb\xbf" + reader.substr(0, reader.size() - 1));
  EXPECT_THAT(refuse("a.geo", replaced(reader, "radius.txt", "none.txt")), HasSubstr("none.txt"));

  const std::string large = replaced(geometry, "radius = 1", "radius = 1000");
  expect_cylinder("a.geo", large + "Mesh.ScalingFactor = 0.001;\n", {}, 1e-7);
  expect_cylinder("a.geo", large, {"mesh.scale=0.001"}, 1e-7);
  expect_cylinder("a.msh", export_mesh(large, {{"ScalingFactor", 0.1}}), {"mesh.scale=0.01"});
}

TEST_F(MeshFile, AMeshOfAnyOrderIsRebuiltForItsElements) {
  for (const double order : {1, 3}) {
    const std::string bytes =
        export_mesh(geometry, {{"ElementOrder", order}, {"MeshSizeFactor", 0.1 * order}});
    const post::Setup setup = expect_cylinder("a.msh", bytes, {"mesh.elements=80"}, 2e-5);
    EXPECT_NEAR(setup.mesh.size(), 80, 10);
    EXPECT_EQ(setup.mesh.patches->size(), 5U);
  }
}

TEST_F(MeshFile, AFineMeshOfTetrahedraIsRebuilt) {
  const std::string shell = formats::read_file(input("sphere.geo"), "geometry");
  std::vector<std::string> keys =
      use("a.msh", export_mesh(shell, {{"ElementOrder", 1}, {"MeshSizeFactor", 0.35}}));
  keys.emplace_back("mesh.elements=900");
  const post::Setup setup = load(input("sphere.toml"), keys);
  EXPECT_NEAR(setup.mesh.size(), 900, 250);
  EXPECT_NEAR(volume_of(setup) / (M_PI * (2.2 * 2.2 * 7.4 - 2) / 12), 1, 5e-3);
}

TEST_F(MeshFile, SolvesOnItsOwnCurvedBoundary) {
  const Solved run =
      solve(input("cylinder.toml"), use("a.msh", export_mesh(geometry, {{"ElementOrder", 3}})));
  ASSERT_TRUE(run.result.converged);
  EXPECT_LT(run.error("enthalpy"), 2e-5);
  EXPECT_NEAR(run.measures.stand_off.value_or(0), 1.328411, 5e-4);
}

}  // namespace
}  // namespace rankine::test
