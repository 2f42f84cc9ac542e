// The files of the output folder.
#pragma once

#include "io/measures.hpp"

namespace rankine::io {

/// All that a finished or failed run has to tell.
struct Outcome {
  tracking::Result result;
  std::vector<tracking::Record> history;
  std::vector<mesh::Side> shock;
  Measures measures;
  std::string backend;
  int threads = 1;
  double seconds = 0;
};

std::string summary_json(const Setup& setup, const Outcome& outcome);
std::string history_csv(const std::vector<tracking::Record>& history);
std::string surface_csv(const Setup& setup, const mesh::Mesh& mesh);
/// The solution along a 1D mesh.
std::string profile_csv(const Setup& setup, const mesh::Mesh& mesh);
/// The solution along x at each of the case's times.
std::string slices_csv(const Setup& setup, const mesh::Mesh& mesh);
std::string report_html(const Setup& setup, const Outcome& outcome);

/// Creates the folder and checks that it can be written. Throws InputError if it cannot, or if a
/// result would replace an input or a file that no earlier run wrote. Marks the run as unfinished.
void prepare_output_folder(const std::filesystem::path& folder, const Setup& setup);

void write_outputs(const std::filesystem::path& folder, const Setup& setup, const Outcome& outcome);

}  // namespace rankine::io
