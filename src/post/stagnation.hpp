#pragma once

#include "post/setup.hpp"

namespace rankine::post {

/// In the user's units: the slowest wall point among those of nearly the highest pressure, if the
/// free stream stops there.
std::optional<Row> find_stagnation_point(const Setup& setup, const mesh::Mesh& mesh);

/// The distance from `origin` along `direction` to the nearest of the faces, in solver units.
std::optional<double> distance_to_faces(const mesh::Mesh& mesh,
                                        const std::vector<mesh::Side>& faces, const Row& origin,
                                        const Row& direction);

}  // namespace rankine::post
