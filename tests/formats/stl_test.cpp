// STL files as programs write them, and as they are damaged.
#include "formats/stl.hpp"

#include <gmock/gmock.h>

#include <cstring>
#include <regex>

#include "rankine/error.hpp"
#include "support/cases.hpp"

namespace rankine::test {
namespace {

using formats::parse_stl;

std::string rocket() { return formats::read_file(input("rocket.stl"), "solid"); }

std::string as_binary(const geometry::Facets& facets) {
  std::string bytes = "solid rocket";
  bytes.resize(84 + 50 * facets.triangles.size());
  const uint32_t count = facets.size();
  std::memcpy(&bytes[80], &count, sizeof count);
  for (int c = 0; c < 3 * facets.size(); ++c) {
    const Eigen::Vector3f x = facets.at(c).cast<float>();
    std::memcpy(&bytes[96 + 50 * (c / 3) + 12 * (c % 3)], x.data(), sizeof x);
  }
  return bytes;
}

TEST(Stl, IsTheSameInEachForm) {
  const formats::Stl plain = parse_stl(rocket());
  EXPECT_THAT(plain.names, testing::ElementsAre("body", "fins"));
  EXPECT_EQ(plain.soup.box().max()[0], 300);
  const auto with = [](const char* old, const char* text) {
    return std::regex_replace(rocket(), std::regex(old), text);
  };
  for (const std::string& bytes :
       {with("\n", "\r\n"), with("vertex ", "\tVERTEX  "), with("\\.", ","),
        "\xEF\xBB\xBF" + rocket(), as_binary(plain.soup), as_binary(plain.soup) + "end"}) {
    const geometry::Facets soup = parse_stl(bytes).soup;
    ASSERT_EQ(soup.size(), plain.soup.size());
    for (int c = 0; c < 3 * soup.size(); ++c)
      EXPECT_LT((soup.at(c) - plain.soup.at(c)).norm(), 2e-5);
  }
}

TEST(Stl, IsRefusedIfCutShort) {
  const std::string text = rocket().substr(0, rocket().find("endsolid"));
  for (const std::string& bytes : {text, as_binary(parse_stl(rocket()).soup)}) {
    for (size_t size = 0; size < bytes.size(); size += 211)
      EXPECT_THROW(parse_stl(bytes.substr(0, size)), InputError) << size;
  }
}

}  // namespace
}  // namespace rankine::test
