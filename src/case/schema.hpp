// The one declaration of the case file's keys. Cases are checked against it, and the reference
// page is generated from it.
#pragma once

#include <string>
#include <vector>

namespace rankine::cases {

enum class ValueType {
  text,
  choice,
  boolean,
  integer,
  real,
  reals,     ///< A list of numbers.
  points,    ///< A list of lists of numbers.
  formula,   ///< A number, or a formula in quotes.
  formulas,  ///< One formula, or a list of them.
};

struct Range {
  double low, high;
  bool above_low = false;  ///< Whether `low` itself is excluded.
};

struct Key {
  /// "section.key". The keys of each boundary condition are under "boundary.*".
  std::string path;
  ValueType type;
  /// As TOML; empty if the key has no default.
  std::string fallback;
  std::string meaning;
  Range range = {-1e300, 1e300};
  std::vector<std::string> choices = {};
};

const std::vector<Key>& schema();

/// The values that a type of boundary condition takes.
std::vector<std::string> keys_of_condition(const std::string& type);

/// What a key accepts, in words: "an integer from 0 to 6".
std::string describe_values(const Key& key);

/// The tables of docs/case-reference.md.
std::string reference_tables();

}  // namespace rankine::cases
