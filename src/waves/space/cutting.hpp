#pragma once

#include "waves/space/capture.hpp"

namespace rankine::waves::space {

struct Cut {
  mesh::Mesh mesh;
  int shocks;
};

/// A curved mesh with faces on the captured shocks, and with the captured flow at degree 1. Its
/// sizes are the user's times `scale`, and less where the flow or a surface needs that.
Cut cut_along_shocks(const dg::Model& model, const mesh::Mesh& given, Captured captured,
                     double scale);

}  // namespace rankine::waves::space
