// Self-contained SVG pictures of a solution.
#pragma once

#include "post/drawing.hpp"

namespace rankine::formats {

/// (band, red green blue): from dark blue through teal to yellow, with lightness that rises
/// steadily.
Matrix band_colours();

/// The start of a path, up to its data, in the colour of a part of the range.
std::string start_band(double part);

/// A picture of paths within a width and a height, with the legend of a quantity if that has a
/// name.
std::string frame_picture(const std::string& paths, const Row& size, const std::string& name,
                          double least, double greatest);

/// The first value of a drawing in colour, with the mesh and the tracked faces, within a frame.
std::string field_svg(const post::Drawing& drawing, const Matrix& frame, const std::string& name);

/// That of the Mach number, the density or a law's first value, about the body; in 1D, its plot.
std::string solution_svg(const post::Setup& setup, const mesh::Mesh& mesh,
                         const std::vector<mesh::Side>& shock);

/// The pressure coefficient along the walls, or with no free stream the pressure. Empty if there
/// are none.
std::string wall_svg(const post::Setup& setup, const mesh::Mesh& mesh);
/// The heat flux and the friction along them. Empty for an inviscid gas.
std::string heating_svg(const post::Setup& setup, const mesh::Mesh& mesh);

/// The residual norms against the iteration, on a logarithmic axis.
std::string history_svg(const std::vector<tracking::Record>& history);

/// The first variable along a 1D mesh, the exact one, and the vertices.
std::string profile_svg(const post::Setup& setup, const mesh::Mesh& mesh);

}  // namespace rankine::formats
