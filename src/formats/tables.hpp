// The CSV files of a run.
#pragma once

#include "post/setup.hpp"

namespace rankine::formats {

/// A user's name as one CSV field. The apostrophe keeps a spreadsheet from running it as a formula.
std::string csv_text(const std::string& name);

std::string history_csv(const std::vector<tracking::Record>& history);
std::string surface_csv(const post::Setup& setup, const mesh::Mesh& mesh,
                        const std::optional<outputs::Estimate>& estimate = {});
/// The solution along a 1D mesh.
std::string profile_csv(const post::Setup& setup, const mesh::Mesh& mesh);
/// The solution along x at each of the case's times.
std::string slices_csv(const post::Setup& setup, const mesh::Mesh& mesh);

}  // namespace rankine::formats
