#pragma once

#include "element/point_fluxes.hpp"
#include "element/points.hpp"

namespace rankine::kernels {

/// The DG residual ∮ ψ F̂·n − ∫ ∇ψ·F of each element: with test modes of degree p in the
/// constraint, and of degree p + 1 in the objective.
template <class Law>
struct ResidualKernel {
  static constexpr int D = Law::dimension, M = Law::components;
  /// In 1D the normal is not among the variables, so a pack cannot span two faces.
  static constexpr bool packed = takes_packs<Law> && D > 1;
  using Variables = PointVariables<D, M>;
  using Fluxes = PointFluxes<D, M>;

  Law law;
  Elements elements;
  Vector z;
  Residuals out;

  KOKKOS_INLINE_FUNCTION void operator()(const WorkGroup& group) const {
    const Shape& shape = elements.shape;
    const int e = group.rank();
    Allotment space{group.scratch()};
    const Variables at(shape, space);
    const Fluxes fluxes(shape, space);
    at.interpolate(group, elements, z.data(), z.data() + elements.first_node);
    group.each_point<packed>(shape.points,
                             [&](auto type, int q) { volume_flux<decltype(type)>(at, q, fluxes); });
    group.each_point<packed>(shape.all_face_points(), [&](auto type, int k) {
      face_flux<decltype(type), true>(at, k, -1, fluxes);
    });
    for (int face = 0; face <= D; ++face) {
      const int condition = elements.condition(e, face);
      if (condition < 0) continue;
      group.wait();
      group.each(shape.face_points, [&](int q) {
        face_flux<double, false>(at, face * shape.face_points + q, condition, fluxes);
      });
    }
    double* const rows[2] = {&out.constraint(e * shape.constraint_rows()),
                             &out.objective(e * shape.objective_rows())};
    fluxes.test(group, elements, at.local,
                [=](int use, int row, double value) { rows[use][row] = value; });
  }

  template <class T>
  RANKINE_FLATTEN void volume_flux(const Variables& at, int q, const Fluxes& fluxes) const {
    T v[VolumePoint<Law>::variables], f[D * M];
    RANKINE_UNROLL
    for (int k = 0; k < VolumePoint<Law>::variables; ++k) load(at.volume + k * at.stride + q, v[k]);
    VolumePoint<Law>::flux(law, v, f);
    RANKINE_UNROLL
    for (int k = 0; k < D * M; ++k)
      store(f[k], fluxes.volume + (k % M * D + k / M) * fluxes.stride + q);
  }

  template <class T, bool Interior>
  RANKINE_FLATTEN void face_flux(const Variables& at, int k, int condition,
                                 const Fluxes& fluxes) const {
    using Point = FacePoint<Law>;
    const int face = D == 1 ? k : 0;
    T v[Point::variables], f[2 * M];
    RANKINE_UNROLL
    for (int n = 0; n < Point::variables; ++n)
      load(at.face_row(Interior && n >= Point::other + M ? 0 : n, Interior) + k, v[n]);
    if constexpr (Interior) {
      Point::interior_flux(law, face, v, f);
    } else {
      Point::boundary_flux(law, elements.conditions, face, condition, v, f);
    }
    RANKINE_UNROLL
    for (int a = 0; a < 2 * M; ++a) store(f[a], fluxes.surface + a * fluxes.face_stride + k);
  }
};

template <class Law>
void residual(const Law& law, const Elements& elements, const Vector& z, const Residuals& out) {
  using Kernel = ResidualKernel<Law>;
  launch_groups<Work::points>(
      "rankine::element::residual", elements.size(),
      scratch_size<typename Kernel::Variables, typename Kernel::Fluxes>(elements.shape),
      Kernel{law, elements, z, out});
}

}  // namespace rankine::kernels
