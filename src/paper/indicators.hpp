// The indicators of a misplaced shock that Zahr and Persson (2018) compare.
#pragma once

#include "dg/physics.hpp"
#include "tracking/progress.hpp"

namespace rankine::paper {

/// The names of the values of Indicator, in their order.
const std::vector<std::string>& indicator_names();

/// By element: its share of the indicator, which is a sum of squares. `objective` gives W.
Eigen::VectorXd indicate(tracking::Indicator indicator, const dg::Model& model,
                         const dg::DeviationObjective& objective, const mesh::Mesh& mesh);

/// The paper's mesh distortion, without α.
double distortion(const dg::Model& model, const mesh::Mesh& mesh);

}  // namespace rankine::paper
