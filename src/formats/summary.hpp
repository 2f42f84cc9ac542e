#pragma once

#include <nlohmann/json_fwd.hpp>

#include "post/outcome.hpp"

namespace rankine::formats {

nlohmann::ordered_json summarize(const post::Setup& setup, const post::Outcome& outcome);
/// The same, as the text of summary.json.
std::string summary_json(const post::Setup& setup, const post::Outcome& outcome);

}  // namespace rankine::formats
