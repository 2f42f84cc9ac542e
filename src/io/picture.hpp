// Self-contained SVG pictures of a solution.
#pragma once

#include "io/setup.hpp"

namespace rankine::io {

/// The Mach number, density or scalar value in colour, with the mesh and the tracked faces.
std::string field_svg(const Setup& setup, const mesh::Mesh& mesh,
                      const std::vector<mesh::Side>& shock);

/// The residual norms against the iteration, on a logarithmic axis.
std::string history_svg(const std::vector<tracking::Record>& history);

/// The first variable along a 1D mesh, the exact one, and the vertices.
std::string profile_svg(const Setup& setup, const mesh::Mesh& mesh);

}  // namespace rankine::io
