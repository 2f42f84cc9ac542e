// The fixture of the tests of meshes from other programs.
#pragma once

#include <gmock/gmock.h>

#include <numeric>

#include "support/cases.hpp"
#include "support/grids.hpp"

namespace rankine::test {

class ForeignMesh : public testing::Test {
 protected:
  static std::vector<std::string> use(const std::filesystem::path& path) {
    return {mesh_file(path), "output.probes=[]"};
  }
  std::string refuse(const std::string& name, const std::string& bytes) {
    return refusal(input("cylinder.toml"), use(folder.write(name, bytes)));
  }

  /// That of cylinder_grid(8, 4), as polygons.
  static void expect_grid(const std::filesystem::path& path, double tolerance = 1e-12) {
    const post::Setup setup =
        load(input("cylinder.toml"), {mesh_file(path), "output.probes=[]", "mesh.rebuild=false"});
    EXPECT_NEAR(volume_of(load(input("cylinder.toml"), use(path))), 35 * M_PI / 4, 2e-3);
    EXPECT_EQ(setup.mesh.size(), 64);
    EXPECT_NEAR(volume_of(setup), 8 * 35 * std::sin(M_PI / 16) / 2, 100 * tolerance);
    std::map<std::string, double> lengths;
    for (const auto& [name, parts] : patch_lengths(setup))
      lengths[name] = std::accumulate(parts.begin(), parts.end(), 0.0);
    EXPECT_NEAR(lengths["cylinder"], 16 * std::sin(M_PI / 32), tolerance);
    EXPECT_NEAR(lengths["inflow"], 6 * 16 * std::sin(M_PI / 32), 10 * tolerance);
    EXPECT_NEAR(lengths["axis"], 5, tolerance);
  }

  /// A case at Mach 2, which adds what it is told to `notices`.
  post::Setup open(const std::string& mesh, const std::string& keys,
                   const std::vector<std::string>& overrides = {}) {
    const auto file =
        folder.write("a.toml", "mesh.file = '" + mesh + "'\nfreestream.mach = 2\n" + keys);
    return cases::make_setup(cases::CaseFile::load(file, overrides),
                             [&](const std::string& text) { notices += text + "\n"; });
  }

  std::string notices;
  Scratch folder;
  formats::CellList grid = cylinder_grid(8, 4);
};

}  // namespace rankine::test
