// The next mesh and degree, from each cell's share of the outputs' errors.
#pragma once

#include "tracking/progress.hpp"

namespace rankine::driver {

/// Whether a higher degree will gain more than smaller cells.
bool prefers_degree(const dg::Model& model, const tracking::Progress& progress,
                    const Eigen::ArrayXd& shares);

/// Both turn a solution into the start of a better one, and return false if they cannot.
/// `gain` is the factor by which the error should fall.
bool refine_cells(const dg::Model& model, const tracking::Settings& settings,
                  const Eigen::ArrayXd& shares, const mesh::Mesh& other, double gain,
                  tracking::Progress& progress);
bool raise_degree(const dg::Model& model, tracking::Settings& settings,
                  tracking::Progress& progress);

}  // namespace rankine::driver
