#include <cgnslib.h>
#include <fmt/format.h>

#include "support/foreign_mesh.hpp"

namespace rankine::test {
namespace {

using formats::CellList;
using testing::HasSubstr;

/// Writes through the CGNS library's own higher level.
class CgnsWriter {
 public:
  CgnsWriter(const std::filesystem::path& path, int kind) {
    cg_set_file_type(kind);
    EXPECT_EQ(cg_open(path.c_str(), CG_MODE_WRITE, &file_), CG_OK);
    cg_base_write(file_, "base", 2, 2, &index_);
  }
  ~CgnsWriter() { EXPECT_EQ(cg_close(file_), CG_OK); }
  CgnsWriter(const CgnsWriter&) = delete;
  CgnsWriter& operator=(const CgnsWriter&) = delete;

  template <class Real>
  void zone(const std::vector<cgsize_t>& sizes, const double* points, size_t count) {
    EXPECT_EQ(cg_zone_write(file_, 1, fmt::format("zone {}", zone_).c_str(), sizes.data(),
                            sizes.size() == 3 ? CGNS_ENUMV(Unstructured) : CGNS_ENUMV(Structured),
                            &zone_),
              CG_OK);
    for (size_t c = 0; c < 2; ++c) {
      std::vector<Real> values(count);
      for (size_t k = 0; k < count; ++k) values[k] = static_cast<Real>(points[3 * k + c]);
      cg_coord_write(file_, 1, zone_,
                     sizeof(Real) == 8 ? CGNS_ENUMV(RealDouble) : CGNS_ENUMV(RealSingle),
                     c == 0 ? "CoordinateX" : "CoordinateY", values.data(), &index_);
    }
  }

  /// Returns the range of its elements.
  std::vector<cgsize_t> section(const std::string& name,
                                const std::vector<CellList::Nodes>& elements) {
    std::vector<cgsize_t> data, range = {last_ + 1, last_ + static_cast<cgsize_t>(elements.size())};
    for (const CellList::Nodes& nodes : elements) {
      for (const size_t node : nodes) data.push_back(static_cast<cgsize_t>(node + 1));
    }
    EXPECT_EQ(cg_section_write(file_, 1, zone_, name.c_str(),
                               elements[0].size() == 2 ? CGNS_ENUMV(BAR_2) : CGNS_ENUMV(QUAD_4),
                               range[0], last_ = range[1], 0, data.data(), &index_),
              CG_OK);
    return range;
  }

  void condition(const std::string& name, const std::vector<cgsize_t>& numbers, bool range,
                 bool edges) {
    EXPECT_EQ(
        cg_boco_write(file_, 1, zone_, name.c_str(), CGNS_ENUMV(BCGeneral),
                      range ? CGNS_ENUMV(PointRange) : CGNS_ENUMV(PointList),
                      range ? 2 : static_cast<cgsize_t>(numbers.size()), numbers.data(), &index_),
        CG_OK);
    if (edges) cg_boco_gridlocation_write(file_, 1, zone_, index_, CGNS_ENUMV(EdgeCenter));
  }

  /// Of a structured zone.
  void typed(const std::string& name, const std::vector<cgsize_t>& range,
             CGNS_ENUMT(BCType_t) type) {
    EXPECT_EQ(cg_boco_write(file_, 1, zone_, name.c_str(), type, CGNS_ENUMV(PointRange), 2,
                            range.data(), &index_),
              CG_OK);
  }

  void join(int donor, const std::vector<cgsize_t>& range, const std::vector<cgsize_t>& far,
            const std::vector<int>& transform = {1, 2}) {
    EXPECT_EQ(cg_1to1_write(file_, 1, zone_, fmt::format("join {}", joins_++).c_str(),
                            fmt::format("zone {}", donor).c_str(), range.data(), far.data(),
                            transform.data(), &index_),
              CG_OK);
  }

  /// A structured zone of `columns` by `rows` points, which `place` puts by their indices from 0.
  template <class Real, class Place>
  void block(int columns, int rows, const Place& place) {
    std::vector<double> points;
    for (int k = 0; k < columns * rows; ++k) {
      const auto [x, y] = place(k % columns, k / columns);
      points.insert(points.end(), {double(x), double(y), 0.0});
    }
    zone<Real>({columns, rows, columns - 1, rows - 1, 0, 0}, points.data(), points.size() / 3);
  }

  void child_family(const std::string& name, const std::string& parent) {
    cg_family_write(file_, 1, name.c_str(), &index_);
    EXPECT_EQ(cg_family_name_write(file_, 1, index_, "Parent", parent.c_str()), CG_OK);
  }

  /// Of the last condition.
  void family(const std::string& name) const {
    cg_goto(file_, 1, "Zone_t", zone_, "ZoneBC_t", 1, "BC_t", index_, "end");
    EXPECT_EQ(cg_famname_write(name.c_str()), CG_OK);
  }

 private:
  int file_ = 0, zone_ = 0, index_ = 0, joins_ = 0;
  cgsize_t last_ = 0;
};

TEST_F(ForeignMesh, CgnsWithEachWayOfNamingABoundary) {
  const std::filesystem::path path = folder.path() / "a.cgns";
  for (const int kind : {CG_FILE_ADF, CG_FILE_HDF5}) {
    {
      CgnsWriter writer(path, kind);
      writer.zone<double>({45, 32, 0}, grid.points.data(), 45);
      std::vector<CellList::Nodes> cells;
      cells.reserve(grid.cells.size());
      for (const CellList::Cell& cell : grid.cells) cells.push_back(cell.nodes);
      writer.section("fluid", cells);
      writer.condition("cylinder", writer.section("a", grid.parts[0].faces), true, true);
      writer.condition("piece 7", writer.section("b", grid.parts[1].faces), true, true);
      writer.family("inflow");
      writer.section("c", grid.parts[2].faces);
      writer.condition("axis", {1, 10, 19, 28, 37}, false, false);
      writer.section("outflow", grid.parts[3].faces);
    }
    expect_grid(path);
    const std::string bytes = formats::read_file(path, "mesh");
    EXPECT_THAT(refuse("cut.cgns", bytes.substr(0, bytes.size() / 3)), HasSubstr("cut.cgns: "));
  }
  EXPECT_THAT(refuse("text.cgns", "no mesh"), HasSubstr("text.cgns: the CGNS library reports"));
}

TEST_F(ForeignMesh, CgnsOfTwoStructuredZones) {
  const std::filesystem::path path = folder.path() / "a.cgns";
  {
    CgnsWriter writer(path, CG_FILE_ADF);
    for (const bool outer : {false, true}) {
      writer.zone<float>({9, 3, 8, 2, 0, 0}, &grid.points[outer ? 3 * 18 : 0], 27);
      const cgsize_t j = outer ? 3 : 1;
      writer.condition(outer ? "inflow" : "cylinder", {1, j, 9, j}, true, false);
      writer.condition("axis", {1, 1, 1, 3}, true, false);
      writer.condition("outflow", {9, 3, 9, 1}, true, false);
    }
  }
  expect_grid(path, 1e-6);
}

constexpr auto wall = CGNS_ENUMV(BCWall), far = CGNS_ENUMV(BCFarfield),
               untyped = CGNS_ENUMV(BCGeneral);

double length_of(const post::Setup& setup, const std::string& name) {
  const std::vector<double> parts = patch_lengths(setup)[name];
  return std::accumulate(parts.begin(), parts.end(), 0.0);
}

/// Two blocks of 4 by 2 over each other, with a plate between them from x = 1 to `end`.
void write_plate(const std::filesystem::path& path, CGNS_ENUMT(BCType_t) type, bool declared,
                 cgsize_t end = 3) {
  CgnsWriter writer(path, CG_FILE_ADF);
  for (const int upper : {0, 1}) {
    writer.block<double>(5, 3, [&](int i, int j) { return std::pair(i, j + 2 * upper - 2); });
    const cgsize_t own = upper == 1 ? 1 : 3, other = 4 - own;
    writer.typed("plate", {2, own, end + 1, own}, type);
    writer.typed("in", {1, 1, 1, 3}, far);
    writer.typed("out", {5, 1, 5, 3}, far);
    writer.typed("side", {1, other, 5, other}, far);
    if (!declared) continue;
    writer.join(1 - upper, {1, own, 2, own}, {1, other, 2, other});
    writer.join(1 - upper, {end + 1, own, 5, own}, {end + 1, other, 5, other});
  }
}

TEST_F(ForeignMesh, CgnsKeepsAPlateBetweenZones) {
  const std::filesystem::path path = folder.path() / "a.cgns";
  for (const bool declared : {true, false}) {
    write_plate(path, wall, declared);
    EXPECT_NEAR(length_of(open("a.cgns", ""), "plate"), 4, 1e-12);
    EXPECT_THAT(notices, HasSubstr("'plate' no condition, so it is a slip_wall"));
    write_plate(path, untyped, declared);
    EXPECT_NEAR(length_of(open("a.cgns", "boundary.plate = 'slip_wall'"), "plate"), 4, 1e-12);
  }
  EXPECT_THAT(refusal(folder.path() / "a.toml", {"mesh.rebuild=true"}),
              HasSubstr("a wall of no thickness"));
  // With no type and no condition, it is only the name of an interface.
  EXPECT_EQ(length_of(open("a.cgns", ""), "plate"), 0);
  write_plate(path, wall, true, 2);
  EXPECT_THAT(refusal(folder.path() / "a.toml"),
              HasSubstr("the wall at (1.5, 0) has gas on both sides"));
}

// At Mach 2 and 5 degrees, the shock gives a pressure of 1.315407 and the fan one of 0.747464.
TEST_F(ForeignMesh, APlateOfNoThicknessHasItsLift) {
  write_plate(folder.path() / "a.cgns", wall, true);
  open("a.cgns", "freestream.angle = 5");
  const Solved run = solve(folder.path() / "a.toml");
  ASSERT_CONVERGED(run);
  EXPECT_NEAR(run.coefficient("normal"), 2 * (1.315407 - 0.747464) / 2.8, 1e-3);
}

TEST_F(ForeignMesh, CgnsJoinsToThePrecisionOfTheFile) {
  const std::filesystem::path path = folder.path() / "a.cgns";
  for (const bool declared : {true, false}) {
    {
      CgnsWriter writer(path, CG_FILE_ADF);
      writer.block<float>(3, 3, [](int i, int j) { return std::pair(0.35 * i, 0.35 * j); });
      writer.typed("a", {1, 1, 3, 1}, far);
      writer.typed("b", {1, 3, 3, 3}, far);
      writer.typed("c", {1, 1, 1, 3}, far);
      if (declared) writer.join(1, {3, 1, 3, 3}, {3, 1, 1, 1}, {2, -1});
      // Turned by a quarter, and off by a rounding of a float, or of five digits.
      const double start = declared ? 0.70001 : std::nextafter(0.7F, 1.0F);
      writer.block<float>(
          3, 3, [&](int i, int j) { return std::pair(start + 0.35 * j, 0.35 * (2 - i)); });
      writer.typed("a", {3, 1, 3, 3}, far);
      writer.typed("b", {1, 1, 1, 3}, far);
      writer.typed("d", {1, 3, 3, 3}, far);
    }
    EXPECT_NEAR(volume_of(open("a.cgns", "")), 0.98, 1e-4);
  }
}

TEST_F(ForeignMesh, CgnsJoinsTheCutOfOneZone) {
  {
    CgnsWriter writer(folder.path() / "a.cgns", CG_FILE_HDF5);
    writer.block<double>(5, 2, [](int i, int j) {
      const double angle = -(M_PI / 2 + 1e-6) * i;
      return std::pair((1 + j) * std::cos(angle), (1 + j) * std::sin(angle));
    });
    writer.typed("body", {1, 1, 5, 1}, wall);
    writer.typed("outside", {1, 2, 5, 2}, far);
    writer.join(0, {1, 1, 1, 2}, {5, 1, 5, 2});
  }
  EXPECT_NEAR(volume_of(open("a.cgns", "mesh.rebuild = false")), 6, 1e-4);
}

TEST_F(ForeignMesh, CgnsOffersZonesAndFamiliesByName) {
  {
    CgnsWriter writer(folder.path() / "a.cgns", CG_FILE_ADF);
    for (const int upper : {0, 1}) {
      writer.block<double>(2, 2, [&](int i, int j) { return std::pair(3 * i, j + upper); });
      writer.typed("BC1", {1, 1 + upper, 2, 1 + upper}, upper == 1 ? far : wall);
      writer.typed("BC2", {1, 1, 1, 2}, far);
      writer.typed("BC3", {2, 1, 2, 2}, CGNS_ENUMV(FamilySpecified));
      writer.family(upper == 1 ? "slat" : "flap");
    }
    writer.child_family("flap", "wing");
    writer.child_family("slat", "wing");
  }
  const post::Setup apart =
      open("a.cgns", "[boundary]\nflap = 'slip_wall'\nslat = 'outflow'\n'zone 0/BC2' = 'inflow'");
  for (const char* name : {"flap", "slat", "zone 0/BC2", "zone 1/BC2"})
    EXPECT_NEAR(length_of(apart, name), 1, 1e-12) << name;
  for (const char* name : {"zone 0/BC1", "zone 1/BC1"})
    EXPECT_NEAR(length_of(apart, name), 3, 1e-12) << name;
  // The numbers of groups do not depend on the names that zones and children add.
  const post::Setup joint = open("a.cgns", "[boundary]\n2 = 'inflow'\n3 = 'outflow'");
  for (const char* name : {"BC2", "wing"}) EXPECT_NEAR(length_of(joint, name), 2, 1e-12) << name;
  EXPECT_THAT(refusal(folder.path() / "a.toml", {"boundary.BC1=slip_wall"}),
              HasSubstr("'zone 1/BC1'"));
}

}  // namespace
}  // namespace rankine::test
