// SU2's meshes.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <numeric>
#include <random>
#include <set>

#include "support/foreign_mesh.hpp"

namespace rankine::test {
namespace {

using formats::CellList, formats::Shape;
using testing::HasSubstr;

TEST_F(ForeignMesh, Su2InTheFormsOfItsWriters) {
  const std::string text = to_su2(grid);
  expect_grid(folder.write("a.su2", text));
  const size_t cells = text.find("NELEM"), points = text.find("NPOIN"), marks = text.find("NMARK");
  expect_grid(folder.write("b.SU2", "\xef\xbb\xbfNZONE=1\r\nIZONE=1\r\nNDIME=2\r\n" +
                                        text.substr(points, marks - points) + "%\n\n" +
                                        text.substr(cells, points - cells) + text.substr(marks) +
                                        "FFD_NBOX= 1\nFFD_CORNER_POINTS= 4\n0 0\n"));
}

TEST_F(ForeignMesh, Su2SkipsWhatSu2Skips) {
  std::string text = to_su2(grid);
  text.insert(text.find("NPOIN"), "the points follow\nFFD_NBOX= 1\n0 0\n");
  expect_grid(folder.write("a.su2", "# made by a script\nwith = a title\n" + text));
}

TEST_F(ForeignMesh, Su2OffsetsTurnTheStream) {
  const std::string keys = "freestream.angle = 1\nboundary.all = 'farfield'";
  const auto direction = [&](const std::vector<std::string>& overrides = {}) {
    const post::Setup setup = open("a.su2", keys, overrides);
    return Row(setup.freestream->velocity.normalized());
  };
  const double alpha = 3.5 * M_PI / 180, beta = 2 * M_PI / 180;
  const std::string offsets = "AOA_OFFSET= 2.5\nAOS_OFFSET= 2\n";
  CellList list{2, {0, 0, 0, 1, 0, 0, 0, 1, 0}, {{Shape::triangle, {0, 1, 2}}}, {{"all"}}};
  list.parts[0].faces = faces_of(list.cells[0]);
  folder.write("a.su2", offsets + to_su2(list));
  EXPECT_TRUE(direction().isApprox(Eigen::RowVector2d(std::cos(alpha), std::sin(alpha))));
  EXPECT_THAT(notices, HasSubstr("AOA_OFFSET of 2.5"));

  list = {3, {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1}, {{Shape::tetrahedron, {0, 1, 2, 3}}}, {{"all"}}};
  list.parts[0].faces = faces_of(list.cells[0]);
  folder.write("a.su2", offsets + to_su2(list));
  // With the file's z up, its y is our -z.
  EXPECT_TRUE(direction({"mesh.up=z"})
                  .isApprox(Eigen::RowVector3d(std::cos(alpha) * std::cos(beta),
                                               std::sin(alpha) * std::cos(beta), -std::sin(beta))));
}

TEST_F(ForeignMesh, CellsThatDoNotShareTheirFacesAreNamed) {
  // A square, and beside it two half squares.
  CellList list{2,
                {0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 2, 0, 0, 2, 0.5, 0, 2, 1, 0, 1, 0.5, 0},
                {{Shape::quadrilateral, {0, 1, 2, 3}},
                 {Shape::quadrilateral, {1, 4, 5, 7}},
                 {Shape::quadrilateral, {7, 5, 6, 2}}},
                {{"all", {{0, 1}, {1, 4}, {4, 5}, {5, 6}, {6, 2}, {2, 3}, {3, 0}}}}};
  EXPECT_THAT(refuse("a.su2", to_su2(list)), HasSubstr("a hanging node at (1, 0.5)"));
  list.parts.push_back({"interior", {{1, 2}, {1, 7}, {7, 2}}});
  folder.write("a.su2", to_su2(list));
  EXPECT_THAT(refusal(folder.write(
                  "a.toml", "mesh.file = 'a.su2'\nfreestream.mach = 2\nboundary.all = 'farfield'")),
              HasSubstr("a hanging node at (1, 0.5)"));
  list = {3,
          {0, 0, 0, 2, 0, 0, 0, 2, 0, 0, 0, 1, 0, 0, -1, 1, 1, 0},
          {{Shape::tetrahedron, {0, 1, 2, 3}},
           {Shape::tetrahedron, {0, 1, 5, 4}},
           {Shape::tetrahedron, {0, 5, 2, 4}}},
          {{"all", {{0, 1, 3}, {1, 2, 3}, {2, 0, 3}, {0, 1, 4}, {1, 5, 4}, {5, 2, 4}, {2, 0, 4}}}}};
  EXPECT_THAT(refuse("a.su2", to_su2(list)), HasSubstr("a hanging node at (1, 1, 0)"));
  list = {2,
          {0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 0, 0, 1, 1, 0},
          {{Shape::triangle, {0, 1, 2}}, {Shape::triangle, {3, 4, 2}}},
          {{"all", {{0, 1}, {2, 0}, {3, 4}, {4, 2}}}}};
  EXPECT_THAT(refuse("a.su2", to_su2(list)), HasSubstr("(0.5, 0.5) touch, and share no face"));
}

TEST_F(ForeignMesh, AFineGridIsRebuiltWithNoTrackingAndOldCheckpointsOpen) {
  std::vector<std::string> keys = use(folder.write("a.su2", to_su2(cylinder_grid(40, 40))));
  keys.insert(keys.end(), {"tracking.enabled=false", "discretization.degree=0"});
  EXPECT_LT(load(input("cylinder.toml"), keys).mesh.size(), 300);
  // Release 0.1.0 took the file's own cells, as this does.
  keys.emplace_back("mesh.rebuild=false");
  jobs::Job job;
  job.output = folder.path() / "out";
  const Solved before = solve(input("cylinder.toml"), keys, job);
  ASSERT_CONVERGED(before);
  keys.pop_back();
  job.restart = job.output;
  const Solved after = solve(input("cylinder.toml"), keys, job);
  ASSERT_CONVERGED(after);
  EXPECT_EQ(after.result.mesh.size(), 3200);
  EXPECT_NEAR(after.coefficient("drag"), before.coefficient("drag"), 1e-6);
}

TEST_F(ForeignMesh, ADamagedSu2IsReadOrRefused) {
  const std::string text = to_su2(cylinder_grid(2, 2), 4);
  for (size_t size = 0; size + 3 < text.size(); size += 7)
    ASSERT_THAT(refuse("cut.su2", text.substr(0, size)), HasSubstr("cut.su2: ")) << size;
  EXPECT_THAT(refuse("a.su2", "NZONE= 2\n" + text), HasSubstr("line 1: it has several zones"));
  EXPECT_THAT(refuse("a.su2", std::string(text).replace(text.find("9\t0"), 3, "9\t77")),
              HasSubstr("the point 77"));
  std::mt19937 random(32);
  int refused = 0;
  for (int trial = 0; trial < 150; ++trial) {
    std::string damaged = text;
    damaged[random() % text.size()] = text[random() % text.size()];
    refused += refuse("a.su2", damaged) == "accepted" ? 0 : 1;
  }
  EXPECT_GT(refused, 50);
}

TEST_F(ForeignMesh, AFineGridGivesTheStandOff) {
  for (const int digits : {17, 6}) {
    const Solved run = solve(input("cylinder.toml"),
                             use(folder.write("a.su2", to_su2(cylinder_grid(100, 100), digits))));
    ASSERT_CONVERGED(run);
    EXPECT_LT(run.setup.mesh.size(), 300);
    EXPECT_NEAR(run.measures.stand_off.value_or(0), 1.328411, 2e-4);
  }
}

// A row of cubes with shuffled points: a hexahedron, two prisms, and six pyramids.
TEST_F(ForeignMesh, SolidsAreSplitSoThatTheirFacesMatch) {
  std::mt19937 random(33);
  for (int trial = 0; trial < 10; ++trial) {
    std::vector<size_t> id(17);
    std::iota(id.begin(), id.end(), 0);
    std::shuffle(id.begin(), id.end(), random);
    CellList list{3, std::vector<double>(51), {}, {{"all"}}};
    for (size_t k = 0; k < 17; ++k) {
      const size_t x = k / 4, y = (k + 1) / 2 % 2, z = k / 2 % 2;
      const Eigen::RowVector3d at = k == 16 ? Eigen::RowVector3d(2.5, 0.5, 0.5)
                                            : Eigen::RowVector3d(double(x), double(y), double(z));
      std::copy_n(at.data(), 3, &list.points[3 * id[k]]);
    }
    const auto add = [&](Shape shape, CellList::Nodes nodes) {
      for (size_t& node : nodes) node = id[node];
      list.cells.push_back({shape, nodes});
    };
    add(Shape::hexahedron, {0, 1, 2, 3, 4, 5, 6, 7});
    add(Shape::prism, {4, 5, 9, 7, 6, 10});
    add(Shape::prism, {4, 9, 8, 7, 10, 11});
    for (CellList::Nodes base :
         formats::faces_of({Shape::hexahedron, {8, 9, 10, 11, 12, 13, 14, 15}})) {
      base.push_back(16);
      add(Shape::pyramid, base);
    }
    std::map<std::set<size_t>, CellList::Nodes> outside;
    for (const CellList::Cell& cell : list.cells) {
      for (const CellList::Nodes& face : faces_of(cell)) {
        const std::set<size_t> key(face.begin(), face.end());
        if (outside.erase(key) == 0) outside[key] = face;
      }
    }
    for (const auto& entry : outside) list.parts[0].faces.push_back(entry.second);
    folder.write("a.su2", to_su2(list));
    const post::Setup setup = load(folder.write(
        "a.toml", "mesh.file = 'a.su2'\nfreestream.mach = 2\nboundary.all = 'farfield'"));
    EXPECT_NEAR(volume_of(setup), 3, 1e-12);
    EXPECT_EQ(setup.mesh.patches->size(), 6U);
  }
}

}  // namespace
}  // namespace rankine::test
