#pragma once

#include "post/outcome.hpp"

namespace rankine::formats {

/// report.html: one file, whose own policy forbids it to load another.
std::string report_html(const post::Setup& setup, const post::Outcome& outcome);

}  // namespace rankine::formats
