#pragma once

#include "element/geometry.hpp"

namespace rankine::kernels {

/// Shortens each element's part of a step in the solution until `reach` times that part would still
/// be admissible. Ahead of a strong shock the pressure is a sliver of the energy, and without this
/// one such element would cut the step of all the others.
template <class Law>
struct SafeguardKernel {
  static constexpr int M = Law::components;

  Law law;
  Elements elements;
  Vector from, to;
  double reach;

  KOKKOS_INLINE_FUNCTION void operator()(int e) const {
    const auto& bounds = elements.tables.solution_bounds;
    const int nodes = elements.shape.solution_nodes, first = e * nodes * M;
    double fraction = 1;
    for (int k = 0; k < bounds.extent_int(0); ++k) {
      double start[M] = {}, end[M] = {};
      accumulate<M>(
          nodes, [&](int j) { return bounds(k, j); }, &from(first), start);
      accumulate<M>(
          nodes, [&](int j) { return bounds(k, j); }, &to(first), end);
      while (fraction > 0) {
        double state[M];
        for (int a = 0; a < M; ++a) state[a] = start[a] + reach * fraction * (end[a] - start[a]);
        if (law.admissible(state)) break;
        fraction = fraction > 1e-4 ? 0.7 * fraction : 0.0;
      }
    }
    if (fraction == 1) return;
    for (int i = first; i < first + nodes * M; ++i) to(i) = from(i) + fraction * (to(i) - from(i));
  }
};

template <class Law>
void safeguard(const Law& law, const Elements& elements, const Vector& from, const Vector& to,
               double reach) {
  Kokkos::parallel_for("rankine::element::safeguard", Range(0, elements.size()),
                       SafeguardKernel<Law>{law, elements, from, to, reach});
}

}  // namespace rankine::kernels
