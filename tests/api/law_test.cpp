#include <gtest/gtest.h>

#include <rankine/law.hpp>

namespace rankine {
namespace {

/// Burgers's equation along x, with y as its time, and a drift along z.
struct Drifting : ScalarLaw {
  static constexpr int dimension = 3;

  template <class T>
  KOKKOS_INLINE_FUNCTION void flux(const T* u, const T* n, T* f) const {
    f[0] = u[0] * (0.5 * u[0] * n[0] + n[1] + 0.2 * n[2]);
  }

  template <class T>
  KOKKOS_INLINE_FUNCTION void dissipation(const T* left, const T* right, const T* n, T* d) const {
    using std::sqrt;
    const T jump = right[0] - left[0], area = sqrt(n[0] * n[0] + n[1] * n[1] + n[2] * n[2]);
    const T speed = 0.5 * (left[0] + right[0]) * n[0] + n[1] + 0.2 * n[2];
    d[0] = entropy_fixed_abs<T>(speed, jump * n[0], area) * jump;
  }

  template <class T>
  KOKKOS_INLINE_FUNCTION void boundary_flux(BoundaryKind kind, const T* u, const T* data,
                                            const T* n, T* f) const {
    open_boundary_flux(*this, kind, u, data, n, f);
  }

  KOKKOS_INLINE_FUNCTION static double wave_speed(const double* u) { return 1 + std::fabs(u[0]); }
};

TEST(Api, TracksTheShockOfALawInThreeDimensions) {
  Case block;
  block.use_law(make_law(Drifting{}))
      .set("mesh.box", "[[0, 0, 0], [1, 1, 1]]")
      .set("mesh.elements", 162)
      .set("discretization.degree", 1)
      .set("boundary.left", "{ type = 'farfield', value = 1.0 }")
      .set("boundary.bottom", "{ type = 'farfield', value = 0.2 }");
  for (const std::string side : {"right", "top", "back", "front"})
    block.set("boundary." + side, "outflow");
  const Solution solution = block.solve();
  ASSERT_TRUE(solution.converged()) << solution.failure();
  // The shock moves at the mean of its two states.
  EXPECT_NEAR(solution.sample({0.48 - 1e-6, 0.8, 0.4})[0], 1, 1e-7);
  EXPECT_NEAR(solution.sample({0.48 + 1e-6, 0.8, 0.4})[0], 0.2, 1e-7);
}

}  // namespace
}  // namespace rankine
