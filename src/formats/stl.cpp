#include "formats/stl.hpp"

#include <fmt/format.h>

#include <cstring>

#include "formats/text.hpp"
#include "rankine/error.hpp"

namespace rankine::formats {
namespace {

constexpr size_t header = 84, record = 50;  // Bytes.

/// The least byte comes first.
uint32_t word_at(const std::string& bytes, size_t at) {
  uint32_t word = 0;
  for (size_t k = 4; k-- > 0;) word = word << 8 | static_cast<unsigned char>(bytes[at + k]);
  return word;
}

void close_facet(Stl& stl) {
  const int last = static_cast<int>(stl.soup.points.size()) - 1;
  stl.soup.triangles.push_back(
      {{last - 2, last - 1, last}, static_cast<int>(stl.names.size()) - 1});
}

/// Some writers leave the count at 0, and some pad the end.
Stl parse_binary(const std::string& bytes) {
  if (bytes.size() < header) throw InputError("it is too short for STL. Export it again");
  const size_t held = (bytes.size() - header) / record, stated = word_at(bytes, header - 4);
  if (stated > held) {
    throw InputError(fmt::format(
        "as binary STL it should have {} facets, and it holds {}. Export or copy it again", stated,
        held));
  }
  Stl stl{{}, {""}};
  for (size_t facet = 0; facet < (stated == 0 ? held : stated); ++facet) {
    for (size_t corner = 1; corner <= 3; ++corner) {
      Eigen::Vector3f x;
      for (size_t k = 0; k < 3; ++k) {
        const uint32_t word = word_at(bytes, header + record * facet + 12 * corner + 4 * k);
        std::memcpy(x.data() + k, &word, sizeof word);
      }
      if (!x.allFinite())
        throw InputError(fmt::format("facet {} has a coordinate that is not a number", facet + 1));
      stl.soup.add(x.cast<double>());
    }
    close_facet(stl);
  }
  return stl;
}

class TextReader {
 public:
  Stl read(const std::string& text) {
    for (const std::string_view line : split(text, "\n", true)) {
      ++line_;
      const std::vector<std::string_view> words = split(line, " \t\r\f\v");
      const std::string first = words.empty() ? "" : lowercase(std::string(words[0]));
      if (first == "solid") {
        stl_.names.push_back(trim(std::string(line.substr(line.find(words[0]) + first.size()))));
        open_ = true;
      } else if (first == "endsolid") {
        open_ = false;
      } else {
        for (const std::string_view word : words) take(word);
      }
    }
    if (open_ || corners_ > 0) throw InputError("it is cut short. Export or copy it again");
    return std::move(stl_);
  }

 private:
  void take(std::string_view word) {
    if (wanted_ > 0) {
      // Some writers follow the locale.
      std::string digits(word);
      std::replace(digits.begin(), digits.end(), ',', '.');
      const std::optional<double> number = to_number(digits);
      if (!number)
        throw InputError(
            fmt::format("line {} has '{}' for a coordinate", line_, word.substr(0, 20)));
      stl_.soup.points.back()[3 - wanted_--] = *number;
      return;
    }
    const std::string key = lowercase(std::string(word));
    if (key == "vertex") {
      stl_.soup.add(geometry::Point::Zero());
      wanted_ = 3;
      ++corners_;
    } else if (key == "endfacet") {
      if (corners_ != 3)
        throw InputError(fmt::format("the facet that ends on line {} has {} vertices, and needs 3",
                                     line_, corners_));
      close_facet(stl_);
      corners_ = 0;
    }
  }

  Stl stl_;
  int line_ = 0, corners_ = 0, wanted_ = 0;
  bool open_ = false;
};

}  // namespace

Stl parse_stl(const std::string& bytes) {
  // A binary header may begin with "solid" too.
  const bool fits =
      bytes.size() >= header && bytes.size() == header + record * word_at(bytes, header - 4);
  const std::string text = fits ? "" : plain_spaces(decode_text(bytes));
  const bool is_text = lowercase(trim(text.substr(0, 1000))).rfind("solid", 0) == 0 &&
                       text.find('\0') >= text.find_last_not_of('\0');
  Stl stl = is_text ? TextReader().read(text) : parse_binary(bytes);
  if (stl.soup.size() == 0) throw InputError("it has no facets. Export the solid again");
  return stl;
}

}  // namespace rankine::formats
