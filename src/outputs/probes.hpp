// The probes that lie on a no-slip wall, whose shear and heat flux are outputs.
#pragma once

#include "outputs/parts.hpp"

namespace rankine::outputs {

struct Probe {
  int number = 0;               ///< Among the request's.
  std::vector<dg::Spot> spots;  ///< On each face that it lies on.
  Row fluxes;                   ///< (quantity)

  std::vector<mesh::Side> faces() const;
  /// The components of the shear, and then the heat flux.
  static std::vector<int> quantities(int dimension);
};

std::vector<Probe> read_probes(const Request& request, const dg::Model& model,
                               const mesh::Mesh& mesh);

}  // namespace rankine::outputs
