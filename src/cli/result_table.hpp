#pragma once

#include <filesystem>
#include <string>

namespace rankine::cli {

/// NAME.csv and NAME.svg in an output folder. The table is whole on the disk after each row.
class ResultTable {
 public:
  /// Throws InputError if the folder cannot be written, or has other files of these names.
  ResultTable(const std::filesystem::path& folder, const std::string& name,
              const std::string& header);

  void add_row(const std::string& row);
  void save_plot(const std::string& svg) const;

 private:
  std::filesystem::path table_, plot_;
  std::string text_;
};

}  // namespace rankine::cli
