#pragma once

#include "element/geometry.hpp"

namespace rankine::kernels {

/// Counts, for each element, the Bernstein coefficients of det J that are not positive and those
/// of u that are not admissible. A polynomial lies in the convex hull of its coefficients, so a
/// count of zero proves the element valid everywhere, and not at quadrature points alone.
template <class Law>
struct ValidityKernel {
  static constexpr int D = Law::dimension, M = Law::components;

  Law law;
  Elements elements;
  Vector z, faults;
  int level = 0;

  KOKKOS_INLINE_FUNCTION void operator()(const Team& team) const {
    const Shape& shape = elements.shape;
    const Tables& tables = elements.tables;
    const int samples = elements.fixed_nodes ? 0 : tables.determinant_bounds.extent_int(1);
    double* local = team_scratch(team, level, shape.columns() + samples);
    double* volume = local + shape.columns();
    gather(team, elements, z, local);
    Kokkos::parallel_for(Kokkos::TeamThreadRange(team, samples), [&](int s) {
      double jacobian[D * D];
      map_jacobian<D>(local + shape.geometry_column(), &tables.determinant_gradient(s, 0, 0),
                      shape.geometry_nodes, jacobian);
      volume[s] = determinant<D>(jacobian);
    });
    team.team_barrier();

    const int volume_bounds = elements.fixed_nodes ? 0 : tables.determinant_bounds.extent_int(0);
    int count = 0;
    Kokkos::parallel_reduce(
        Kokkos::TeamThreadRange(team, volume_bounds + tables.solution_bounds.extent_int(0)),
        [&](int k, int& sum) {
          double bound[M] = {};
          if (k < volume_bounds) {
            accumulate<1>(
                samples, [&](int s) { return tables.determinant_bounds(k, s); }, volume, bound);
            sum += bound[0] > 0 ? 0 : 1;
          } else {
            const double* row = &tables.solution_bounds(k - volume_bounds, 0);
            accumulate<M>(
                shape.solution_nodes, [&](int j) { return row[j]; }, local, bound);
            sum += law.admissible(bound) ? 0 : 1;
          }
        },
        count);
    Kokkos::single(Kokkos::PerTeam(team), [&] { faults(team.league_rank()) = count; });
  }
};

template <class Law>
void validity(const Law& law, const Elements& elements, const Vector& z, const Vector& faults) {
  const int samples = elements.tables.determinant_bounds.extent_int(1);
  const ElementLaunch launch(elements.size(), elements.shape.columns() + samples);
  Kokkos::parallel_for("rankine::element::validity", launch.policy,
                       ValidityKernel<Law>{law, elements, z, faults, launch.level});
}

}  // namespace rankine::kernels
