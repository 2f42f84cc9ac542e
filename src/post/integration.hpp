#pragma once

#include <functional>

#include "post/setup.hpp"

namespace rankine::post {

struct Integral {
  double value = 0, volume = 0;
};

/// The integral over the domain of f(position, primitive variables), all in the user's units. It is
/// split at the zeros of `levels`, so it counts the sliver between a face and a jump of the exact
/// solution. An axisymmetric domain is weighted by 2π y.
Integral integrate(const Setup& setup, const mesh::Mesh& mesh,
                   const std::function<double(const Row&, const Row&)>& f,
                   const std::vector<dg::Formula>& levels = {});

}  // namespace rankine::post
