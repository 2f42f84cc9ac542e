#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "physics/instruction.hpp"

namespace rankine::cases {

/// The value of one key, checked against the schema. Its type decides which member is set.
struct Value {
  std::string path;    ///< "freestream.mach"
  std::string place;   ///< "case.toml:12", or the option that set it.
  bool given = false;  ///< False for a default, and for a key with no value at all.
  int document = 0;    ///< 0 for the file, and then one for each override.
  double number = 0;   ///< Also an integer, or a boolean as 0 or 1.
  std::string text;    ///< A choice is in lower case.
  std::vector<std::string> formulas;
  std::vector<std::vector<double>> lists;  ///< Points, or one list of numbers.

  int integer() const { return static_cast<int>(number); }
  /// Throws an InputError that names the place and the key.
  [[noreturn]] void reject(const std::string& cause) const;
};

/// A TOML case whose keys, types and ranges are right. What they mean together is for build.hpp.
class CaseFile {
 public:
  /// Each override is "section.key=value".
  CaseFile(const std::string& text, const std::filesystem::path& path,
           const std::vector<std::string>& overrides = {});
  /// A STEP or STL file stands for the case of that solid.
  static CaseFile load(const std::filesystem::path& path,
                       const std::vector<std::string>& overrides = {});

  /// A copy with more overrides, and without some keys.
  CaseFile with(const std::vector<std::string>& overrides,
                const std::vector<std::string>& without = {}) const;
  /// All its values as one text, however they were written.
  std::string canonical() const;

  const std::filesystem::path& path() const { return path_; }
  /// The value of "section.key" or "boundary.GROUP.key".
  Value operator[](const std::string& path) const;
  /// The same, for a key that the case must give.
  Value require(const std::string& path) const;
  /// The `count` formulas that the case must give for a key, with the names of [define] written
  /// out.
  std::vector<kernels::Formula> compile(const std::string& path, size_t count,
                                        const std::vector<std::string>& variables) const;
  /// Refuses a definition that does not parse, used or not.
  void check_definitions() const;
  /// Refuses the key, or any key of the section, if the case gives it.
  void forbid(const std::string& path, const std::string& reason) const;
  /// The values of [parameters], by their names as they are written.
  std::map<std::string, double> parameters() const;
  const std::vector<std::string>& boundary_groups() const { return groups_; }

 private:
  class Reader;

  void apply(const std::vector<std::string>& overrides);

  std::filesystem::path path_;
  std::map<std::string, Value> values_;
  std::vector<std::string> groups_;
  int documents_ = 0;
};

}  // namespace rankine::cases
