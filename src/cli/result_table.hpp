#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "formats/files.hpp"

namespace rankine::cli {

/// NAME.csv and NAME.svg in an output folder. The table is whole on the disk after each row.
class ResultTable {
 public:
  /// Throws InputError if the folder cannot be written, is in use, or has other files of these
  /// names. An earlier table stays until the first row replaces it.
  ResultTable(const std::filesystem::path& folder, const std::string& name,
              const std::string& header);

  void add_row(const std::string& row);
  void set_rows(std::vector<std::string> rows);
  void save_plot(const std::string& svg) const;

 private:
  std::filesystem::path table_, plot_;
  std::string header_;
  std::vector<std::string> rows_;
  std::optional<formats::FolderLock> lock_;
};

}  // namespace rankine::cli
