#pragma once

#include "post/measures.hpp"

namespace rankine::formats {

/// solution.vtu: a Lagrange triangle for each element, with points of its own so that jumps show.
std::string solution_vtu(const post::Setup& setup, const driver::Result& result,
                         const post::Indicators& indicators = {});

/// surface.vtu: a Lagrange triangle for each face of the walls of a 3D mesh.
std::string surface_vtu(const post::Setup& setup, const mesh::Mesh& mesh,
                        const std::optional<outputs::Estimate>& estimate = {});

/// shock.vtu: a Lagrange curve for each tracked face.
std::string shock_vtu(const post::Setup& setup, const mesh::Mesh& mesh,
                      const std::vector<mesh::Side>& faces);

}  // namespace rankine::formats
