#include "cli/result_table.hpp"

#include <fmt/format.h>

#include "io/text.hpp"
#include "rankine/error.hpp"

namespace rankine::cli {

namespace fs = std::filesystem;

ResultTable::ResultTable(const fs::path& folder, const std::string& name, const std::string& header)
    : table_(folder / (name + ".csv")), plot_(folder / (name + ".svg")), text_(header + "\n") {
  try {
    fs::create_directories(folder);
    const bool ours = fs::exists(table_) && io::read_file(table_, "table").rfind(text_, 0) == 0;
    if (!ours && (fs::exists(table_) || fs::exists(plot_))) {
      throw std::runtime_error(
          fmt::format("it has a {0}.csv or {0}.svg that is not an earlier result", name));
    }
    io::write_file(table_, text_);
  } catch (const std::runtime_error& error) {
    throw InputError(
        fmt::format("cannot use the output folder '{}': {}. Choose another with --output",
                    folder.string(), error.what()));
  }
}

void ResultTable::add_row(const std::string& row) {
  text_ += row + "\n";
  io::write_file(table_, text_);
}

void ResultTable::save_plot(const std::string& svg) const { io::write_file(plot_, svg); }

}  // namespace rankine::cli
