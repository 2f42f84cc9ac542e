#pragma once

#include "waves/space/capture.hpp"
#include "waves/space/curving.hpp"

namespace rankine::waves::space {

struct Cut {
  mesh::Mesh mesh;
  int shocks;
};

struct CutPlan {
  double scale = 1;    ///< Of the user's sizes.
  double weakest = 1;  ///< A shock whose ratio of pressures is mostly under this gets no faces.
  bool resolves_fans = true;  ///< Whether those at sharp edges get smaller cells.
  Mender mend = [](mesh::Mesh&) { return true; };
};

/// A curved mesh with faces on the captured shocks, and with the captured flow at degree 1. Its
/// sizes are less than the plan's where the flow or a surface needs that.
Cut cut_along_shocks(const dg::Model& model, const mesh::Mesh& given, Captured captured,
                     const CutPlan& plan = {});

}  // namespace rankine::waves::space
