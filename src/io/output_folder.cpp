// The folder handling of outputs.hpp.
#include <fmt/format.h>

#include "io/outputs.hpp"
#include "io/text.hpp"
#include "io/vtk_writer.hpp"
#include "rankine/error.hpp"

namespace rankine::io {
namespace {

namespace fs = std::filesystem;

constexpr std::array<const char*, 9> result_names = {"summary.json", "solution.vtu", "shock.vtu",
                                                     "surface.csv",  "slices.csv",   "profile.csv",
                                                     "history.csv",  "report.html",  "checkpoint"};

/// Whether the folder's summary is one that Rankine wrote. Each run writes it before all else.
bool holds_earlier_run(const fs::path& folder) {
  const fs::path summary = folder / "summary.json";
  return fs::is_regular_file(summary) &&
         read_file(summary, "summary").rfind("{\n  \"format\": 1,\n  \"converged\": ", 0) == 0;
}

}  // namespace

void prepare_output_folder(const fs::path& folder, const Setup& setup) {
  try {
    fs::create_directories(folder);
    for (const char* name : result_names) {
      const fs::path path = folder / name;
      if (!fs::exists(path)) continue;
      const auto is_input = [&](const fs::path& input) {
        return fs::exists(input) && fs::equivalent(input, path);
      };
      if (!holds_earlier_run(folder) ||
          std::any_of(setup.inputs.begin(), setup.inputs.end(), is_input)) {
        throw std::runtime_error(fmt::format("it has a '{}' that is not an earlier result", name));
      }
    }
    // If this run is killed, the folder must not still say that it converged.
    write_file(folder / "summary.json",
               "{\n  \"format\": 1,\n  \"converged\": false,\n  \"failure\": \"the run has not "
               "finished\"\n}\n");
  } catch (const std::runtime_error& error) {
    throw InputError(
        fmt::format("cannot use the output folder '{}': {}. Choose another with --output",
                    folder.string(), error.what()));
  }
}

void write_outputs(const fs::path& folder, const Setup& setup, const Outcome& outcome) {
  const mesh::Mesh& mesh = outcome.result.mesh;
  write_file(folder / "solution.vtu",
             solution_vtu(setup, outcome.result, outcome.measures.indicators));
  write_file(folder / "shock.vtu", shock_vtu(setup, mesh, outcome.shock));
  write_file(folder / "history.csv", history_csv(outcome.history));
  const auto write_if = [&](bool applies, const char* name, const auto& table) {
    if (applies) return write_file(folder / name, table(setup, mesh));
    fs::remove(folder / name);
  };
  write_if(setup.has_walls(), "surface.csv", surface_csv);
  write_if(!setup.times.empty(), "slices.csv", slices_csv);
  write_if(setup.dimension == 1, "profile.csv", profile_csv);
  write_file(folder / "report.html", report_html(setup, outcome));
  write_file(folder / "summary.json", summary_json(setup, outcome));
}

}  // namespace rankine::io
