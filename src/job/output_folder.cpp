#include "job/output_folder.hpp"

#include <fmt/format.h>

#include "formats/report.hpp"
#include "formats/summary.hpp"
#include "formats/tables.hpp"
#include "formats/vtk_writer.hpp"
#include "rankine/error.hpp"

namespace rankine::jobs {
namespace {

namespace fs = std::filesystem;
using formats::read_file, formats::write_file, post::Setup;

constexpr std::array<const char*, 10> result_names = {
    "summary.json", "solution.vtu", "shock.vtu",   "surface.vtu", "surface.csv",
    "slices.csv",   "profile.csv",  "history.csv", "report.html", "checkpoint"};

/// Whether the folder's summary is one that Rankine wrote. Each run writes it before all else.
bool holds_earlier_run(const fs::path& folder) {
  const fs::path summary = folder / "summary.json";
  return fs::is_regular_file(summary) &&
         read_file(summary, "summary").rfind("{\n  \"format\": 1,\n  \"converged\": ", 0) == 0;
}

}  // namespace

void reject_folder(const fs::path& folder, const std::exception& cause) {
  throw FolderError(
      fmt::format("cannot use the output folder '{}': {}. Choose another with --output",
                  folder.string(), cause.what()));
}

OutputFolder::OutputFolder(fs::path folder, const Setup& setup) : folder_(std::move(folder)) {
  try {
    lock_.emplace(folder_);
    for (const char* name : result_names) {
      const fs::path path = folder_ / name;
      if (!fs::exists(path) || (name == std::string("surface.vtu") && setup.dimension < 3))
        continue;
      const auto is_input = [&](const fs::path& input) {
        return fs::exists(input) && fs::equivalent(input, path);
      };
      if (!holds_earlier_run(folder_) ||
          std::any_of(setup.inputs.begin(), setup.inputs.end(), is_input)) {
        throw std::runtime_error(fmt::format("it has a '{}' that is not an earlier result", name));
      }
    }
    // If this run is killed, the folder must not still say that it converged.
    write_file(folder_ / "summary.json",
               "{\n  \"format\": 1,\n  \"converged\": false,\n  \"failure\": \"the run has not "
               "finished\"\n}\n");
  } catch (const std::runtime_error& error) {
    reject_folder(folder_, error);
  }
}

void OutputFolder::write(const Setup& setup, const post::Outcome& outcome, bool fields) const {
  const mesh::Mesh& mesh = outcome.result.mesh;
  // A file that does not apply may be left from an earlier run.
  const auto write_if = [&](bool applies, const char* name, const auto& text) {
    if (applies) return write_file(folder_ / name, text());
    fs::remove(folder_ / name);
  };
  write_if(fields, "solution.vtu", [&] {
    return formats::solution_vtu(setup, outcome.result, outcome.measures.indicators);
  });
  write_if(fields, "shock.vtu", [&] { return formats::shock_vtu(setup, mesh, outcome.shock); });
  if (setup.dimension == 3) {
    write_if(fields && setup.has_walls(), "surface.vtu",
             [&] { return formats::surface_vtu(setup, mesh, outcome.measures.estimate); });
  }
  write_file(folder_ / "history.csv", formats::history_csv(outcome.history));
  write_if(setup.has_walls(), "surface.csv",
           [&] { return formats::surface_csv(setup, mesh, outcome.measures.estimate); });
  write_if(!setup.times.empty(), "slices.csv", [&] { return formats::slices_csv(setup, mesh); });
  write_if(setup.dimension == 1, "profile.csv", [&] { return formats::profile_csv(setup, mesh); });
  write_if(fields, "report.html", [&] { return formats::report_html(setup, outcome); });
  write_file(folder_ / "summary.json", formats::summary_json(setup, outcome));
}

}  // namespace rankine::jobs
