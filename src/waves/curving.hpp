// From a triangulation back to curved cells.
#pragma once

#include "waves/sizes.hpp"

namespace rankine::waves {

/// Quadratic cells whose boundary faces follow the patches of `like`. They have no field, and may
/// be inverted; cell e is triangle e.
mesh::Mesh curve_boundary(const mesh::Mesh& like, const Triangulation& mesh);

/// Remeshes within the limits, and gives quadratic cells whose faces follow the lines. Where a face
/// would bend too far into its cell, the limits are tightened. The cells have the patches of
/// `like`, and no field; cell e is triangle e.
mesh::Mesh make_curved_mesh(const mesh::Mesh& like, SizeLimits limits, Triangulation& mesh);

/// A mesh with the sizes of the one given, but finer where its boundary is curved. Each cell has
/// the field of degree 0 of the old cell that is nearest.
mesh::Mesh resize_by_curvature(const mesh::Mesh& given);

}  // namespace rankine::waves
