// The ways of giving one state, and of typing one case.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <random>

#include "support/cases.hpp"

namespace rankine::test {
namespace {

using testing::HasSubstr;

class Quantities : public testing::Test {
 protected:
  std::filesystem::path write(const std::string& stream, const std::string& left = "'farfield'") {
    return folder.write(
        "case.toml",
        "mesh = { box = [[0, 0], [1, 1]], elements = 2 }\n[freestream]\n" + stream +
            "\n[boundary]\nright = 'outflow'\ntop = 'slip_wall'\nbottom = 'slip_wall'\nleft = " +
            left);
  }
  /// What the left side is given, in the units of the case.
  static Row data_of(const post::Setup& setup) {
    return dg::evaluate(setup.model.conditions[0].data, Row::Zero(2))
        .cwiseProduct(setup.units.primitive);
  }

  Scratch folder;
};

TEST_F(Quantities, EveryFormOfAFreeStreamGivesTheSameState) {
  std::mt19937 random(31);
  const auto draw = [&](double low, double high) {
    return std::uniform_real_distribution(low, high)(random);
  };
  for (int trial = 0; trial < 5; ++trial) {
    const double gamma = draw(1.1, 1.7), r = draw(100, 4000), mach = draw(0.2, 9),
                 t = draw(50, 900), p = draw(10, 1e6), ratio = 1 + (gamma - 1) / 2 * mach * mach;
    const std::map<std::string, double> values = {
        {"mach", mach},
        {"speed", mach * std::sqrt(gamma * r * t)},
        {"density", p / (r * t)},
        {"pressure", p},
        {"temperature", t},
        {"total_temperature", t * ratio},
        {"total_pressure", p * std::pow(ratio, gamma / (gamma - 1))}};
    const std::vector<std::array<std::string, 2>> pairs = {{"density", "pressure"},
                                                           {"density", "temperature"},
                                                           {"pressure", "temperature"},
                                                           {"density", "total_temperature"},
                                                           {"pressure", "total_temperature"},
                                                           {"total_pressure", "temperature"},
                                                           {"total_pressure", "total_temperature"}};
    for (const std::string speed_key : {"mach", "speed"}) {
      for (const auto& [first, second] : pairs) {
        std::string text;
        for (const std::string& key : {speed_key, first, second})
          text += fmt::format("{} = {}\n", key, values.at(key));
        const post::Setup setup =
            load(write(text), {fmt::format("physics={{gamma={},gas_constant={}}}", gamma, r)});
        const Row ratios = data_of(setup)({0, 1, 3}).cwiseQuotient(
            Eigen::RowVector3d(values.at("density"), values.at("speed"), p));
        EXPECT_TRUE(ratios.isOnes(1e-11)) << text;
        EXPECT_NEAR(setup.freestream->mach, mach, 1e-11) << text;
      }
    }
  }
}

TEST_F(Quantities, AnOverDeterminedOrImpossibleStreamIsRefusedByName) {
  const std::vector<std::pair<std::string, std::string>> faults = {
      {"mach = 2\nspeed = 600", "'freestream.speed' and 'freestream.mach' over-determine"},
      {"mach = 2\ndensity = 1\npressure = 1e5\ntemperature = 300",
       "'freestream.temperature' with 'freestream.density' and 'freestream.pressure' "
       "over-determines"},
      {"mach = 2\ntemperature = 200\ntotal_temperature = 360",
       "'freestream.total_temperature' and"},
      {"mach = 2\ntemperature = -20", "'freestream.temperature' must be a number above 0"},
      {"speed = 900\ntotal_temperature = 300", "too low for the gas to reach that speed"},
      {"speed = 600", "is Mach 507.1, and the limit is 100"},
      {"temperature = 300", "'freestream.mach' is missing"}};
  for (const auto& [stream, cause] : faults) EXPECT_THAT(refusal(write(stream)), HasSubstr(cause));
}

TEST_F(Quantities, ABoundaryTakesATemperature) {
  for (const std::string other : {"pressure = 86115", "density = 1"}) {
    const auto file =
        write("", "{ type = 'farfield', velocity = [700, 0], temperature = 300, " + other + " }");
    EXPECT_TRUE(data_of(load(file)).isApprox(Eigen::RowVector4d(1, 700, 0, 86115), 1e-12));
    EXPECT_THAT(refusal(file, {"boundary.left={density=1,pressure=1}"}), HasSubstr("determine it"));
  }
  const auto tank =
      write("", "{ type = 'total_inlet', total_pressure = 5e5, total_temperature = 250 }");
  EXPECT_NEAR(data_of(load(tank))[0], 5e5 / (287.05 * 250), 1e-12);
  EXPECT_THAT(refusal(tank, {"boundary.left.total_density=1"}),
              HasSubstr("'boundary.left.total_density'"));
}

TEST_F(Quantities, ANewTypeLeavesTheOldOnesValuesBehind) {
  const auto file =
      write("mach = 2", "{ type = 'farfield', density = 3, velocity = [5, 0], pressure = 2 }");
  EXPECT_EQ(load(file, {"boundary.left=slip_wall", "boundary.right=farfield"}).condition_names[0],
            "slip_wall");
  EXPECT_NEAR(data_of(load(file, {"boundary.left=inflow"}))[0], 3, 1e-12);
  const auto outlet = write("mach = 2", "{ type = 'pressure_outlet', pressure = 7 }");
  EXPECT_NEAR(data_of(load(outlet, {"boundary.left.type=farfield"}))[3], 1, 1e-12);
}

TEST_F(Quantities, CodePagesAndNoBreakSpacesAreRead) {
  for (const char* stream : {"mach = 3 # at 15 \xB0"
                             "C",
                             "mach\xC2\xA0=\xC2\xA0"
                             "3",
                             "mach\xA0= 3 # \x81"})
    EXPECT_EQ(load(write(stream)).freestream->mach, 3) << stream;
  const cases::CaseFile named(
      "mesh.file = 'a\xC2\xA0"
      "b.geo'",
      "case.toml");
  EXPECT_EQ(named["mesh.file"].text,
            "a\xC2\xA0"
            "b.geo");
}

}  // namespace
}  // namespace rankine::test
