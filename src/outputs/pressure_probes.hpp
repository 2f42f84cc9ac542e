// How far the pressure at the probes is in doubt, which steers the refinement of tetrahedra.
#pragma once

#include "outputs/response.hpp"

namespace rankine::outputs {

struct PressureDoubt {
  double relative = 0;         ///< The largest at any probe.
  Eigen::ArrayXd shares = {};  ///< By cell: its largest share of one. Empty if none was sought.
  Row place = {};              ///< Of the probe that is most in doubt.
};

/// From the difference between a solution and that at another degree, times `ratio`. `response` and
/// its `residuals` are those of the other degree.
PressureDoubt doubt_pressures(const dg::Physics& physics, const std::vector<Row>& probes,
                              const mesh::Mesh& own, const mesh::Mesh& other, double ratio,
                              Response& response, const Vector& residuals);

}  // namespace rankine::outputs
