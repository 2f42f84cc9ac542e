#include "formats/step_unit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "formats/text.hpp"

namespace rankine::formats {
namespace {

/// The statements of the file in lower case, without spaces, comments and what its strings hold.
/// `ends` gets the place in the text of each one's semicolon.
std::string strip(const std::string& text, std::vector<size_t>& ends) {
  std::string bare;
  for (size_t k = 0; k < text.size(); ++k) {
    if (text[k] == '\'') {
      k = std::min(text.find('\'', k + 1), text.size());
    } else if (text.compare(k, 2, "/*") == 0) {
      k = std::min(text.find("*/", k + 2), text.size()) + 1;
    } else if (std::isspace(static_cast<unsigned char>(text[k])) == 0) {
      bare += text[k];
      if (text[k] == ';') ends.push_back(k);
    }
  }
  return lowercase(bare);
}

/// The words within the brackets of the first record whose name ends so, and which has any.
std::vector<std::string_view> arguments(std::string_view entity, const std::string& ending) {
  for (size_t at = 0; (at = entity.find(ending + "(", at)) != std::string::npos;) {
    const size_t begin = at += ending.size() + 1;
    for (int depth = 1; at < entity.size() && depth > 0; ++at)
      depth += int(entity[at] == '(') - int(entity[at] == ')');
    std::vector<std::string_view> words = split(entity.substr(begin, at - begin), "(),");
    if (!words.empty()) return words;
  }
  return {};
}

class Entities {
 public:
  explicit Entities(const std::string& text) : bare_(strip(text, ends_)) {
    for (const std::string_view statement : split(bare_, ";")) {
      const std::string_view name = statement.substr(0, statement.find('='));
      if (statement.find("unit") != std::string::npos) {
        units_[name] = statement;
        order_.push_back(name);
      }
      const std::vector<std::string_view> shape = arguments(statement, "shape_representation");
      if (!shape.empty()) used_.push_back(shape.back());
    }
  }

  /// That of the first context with a unit of length. Those of shapes come before any other.
  std::optional<double> millimetres() const {
    std::vector<std::string_view> contexts = order_;
    std::stable_partition(contexts.begin(), contexts.end(), [&](std::string_view name) {
      return std::find(used_.begin(), used_.end(), name) != used_.end();
    });
    for (const std::string_view context : contexts) {
      for (const std::string_view unit : arguments(at(context), "global_unit_assigned_context")) {
        if (const std::optional<double> size = size_of(unit, 0)) return size;
      }
    }
    return std::nullopt;
  }

  /// Of the text that these were read from.
  std::string flatten(std::string text) const {
    const std::vector<std::string_view> statements = split(bare_, ";", true);
    for (size_t k = ends_.size(); k-- > 1;) {
      std::vector<std::string_view> measure = arguments(statements[k], "length_measure_with_unit");
      if (measure.size() < 2 || !size_of(measure.back(), 0)) continue;
      std::string_view base = measure.back();
      while (!measure_of(base).empty()) base = measure_of(base).back();
      if (base == measure.back()) continue;
      const double count = to_number(measure[measure.size() - 2]).value_or(1) *
                           size_of(measure.back(), 0).value_or(1) / size_of(base, 0).value_or(1);
      text.replace(ends_[k - 1] + 1, ends_[k] - ends_[k - 1] - 1,
                   fmt::format("\n{} = LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE({:.15E}), {})",
                               statements[k].substr(0, statements[k].find('=')), count, base));
    }
    return text;
  }

 private:
  /// What a unit is a multiple of, and before that by how much. Empty for any other unit.
  std::vector<std::string_view> measure_of(std::string_view unit) const {
    const std::vector<std::string_view> based = arguments(at(unit), "conversion_based_unit");
    return based.empty() || !arguments(at(unit), "si_unit").empty()
               ? std::vector<std::string_view>()
               : arguments(at(based.back()), "measure_with_unit");
  }

  std::string_view at(std::string_view name) const {
    return units_.count(name) > 0 ? units_.at(name) : "";
  }

  /// A unit is a metre with a prefix, or a multiple of another unit.
  std::optional<double> size_of(std::string_view unit, int depth) const {
    static const std::map<std::string_view, double> prefixes = {
        {".nano.", 1e-6}, {".micro.", 1e-3}, {".milli.", 1},   {".centi.", 10}, {".deci.", 100},
        {"$", 1e3},       {".deca.", 1e4},   {".hecto.", 1e5}, {".kilo.", 1e6}};
    const std::vector<std::string_view> si = arguments(at(unit), "si_unit"),
                                        measure = measure_of(unit);
    if (si.size() > 1 && si.back() == ".metre." && prefixes.count(si[si.size() - 2]) > 0)
      return prefixes.at(si[si.size() - 2]);
    if (measure.size() < 2 || depth > 8) return std::nullopt;
    const std::optional<double> count = to_number(measure[measure.size() - 2]),
                                size = size_of(measure.back(), depth + 1);
    if (!count || !size || !(*count > 0)) return std::nullopt;
    return *count * *size;
  }

  std::vector<size_t> ends_;
  std::string bare_;
  std::map<std::string_view, std::string_view> units_;  ///< All that name a unit.
  std::vector<std::string_view> order_, used_;
};

}  // namespace

std::string flatten_step_units(const std::string& text) { return Entities(text).flatten(text); }

StepUnit find_step_unit(const std::string& text) {
  static const std::vector<StepUnit> known = {
      {"micrometres", 1e-3}, {"millimetres", 1}, {"centimetres", 10}, {"inches", 25.4},
      {"feet", 304.8},       {"metres", 1e3},    {"kilometres", 1e6}};
  const double size = Entities(text).millimetres().value_or(1);
  for (const StepUnit& unit : known) {
    if (std::abs(size / unit.millimetres - 1) < 1e-12) return unit;
  }
  return {fmt::format("units of {:g} mm", size), size};
}

}  // namespace rankine::formats
