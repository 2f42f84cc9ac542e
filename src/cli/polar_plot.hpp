#pragma once

#include "job/polar.hpp"

namespace rankine::cli {

/// The coefficients along the polar, as SVG. With several Mach numbers, also the drag, the slope of
/// the normal force and the centre of pressure against them.
std::string plot_polar(const jobs::Polar& polar);

}  // namespace rankine::cli
