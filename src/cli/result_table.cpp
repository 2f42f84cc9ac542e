#include "cli/result_table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "job/output_folder.hpp"

namespace rankine::cli {

namespace fs = std::filesystem;

ResultTable::ResultTable(const fs::path& folder, const std::string& name, const std::string& header)
    : table_(folder / (name + ".csv")), plot_(folder / (name + ".svg")), header_(header + "\n") {
  try {
    lock_.emplace(folder);
    const bool ours =
        fs::exists(table_) && formats::read_file(table_, "table").rfind(header_, 0) == 0;
    if (!ours && (fs::exists(table_) || fs::exists(plot_))) {
      throw std::runtime_error(
          fmt::format("it has a {0}.csv or {0}.svg that is not an earlier result", name));
    }
    if (!ours) formats::write_file(table_, header_);
  } catch (const std::runtime_error& error) {
    jobs::reject_folder(folder, error);
  }
}

void ResultTable::add_row(const std::string& row) {
  rows_.push_back(row);
  set_rows(rows_);
}

void ResultTable::set_rows(std::vector<std::string> rows) {
  rows_ = std::move(rows);
  formats::write_file(table_, fmt::format("{}{}\n", header_, fmt::join(rows_, "\n")));
}

void ResultTable::save_plot(const std::string& svg) const { formats::write_file(plot_, svg); }

}  // namespace rankine::cli
