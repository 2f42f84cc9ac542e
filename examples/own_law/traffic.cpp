// A law of one's own: traffic of density u, with u_t + (u (1 − u))_x = 0, on a mesh in x and t.
// Light traffic (0.4) runs into a queue (0.9), whose tail then moves back at the speed 0.3.
// Run it in this folder.
#include <cmath>
#include <cstdio>
#include <rankine/law.hpp>

struct Traffic : rankine::ScalarLaw {
  static constexpr int dimension = 2;

  // f = F(u)·n. T is double, or a dual number that carries derivatives.
  template <class T>
  KOKKOS_INLINE_FUNCTION void flux(const T* u, const T* n, T* f) const {
    f[0] = u[0] * (1.0 - u[0]) * n[0] + u[0] * n[1];
  }

  // The upwind flux is the mean flux less half of this, which must vanish on a shock.
  template <class T>
  KOKKOS_INLINE_FUNCTION void dissipation(const T* left, const T* right, const T* n, T* d) const {
    using std::sqrt;
    const T jump = right[0] - left[0];
    const T speed = (1.0 - left[0] - right[0]) * n[0] + n[1];
    d[0] =
        rankine::entropy_fixed_abs<T>(speed, -2.0 * jump * n[0], sqrt(n[0] * n[0] + n[1] * n[1])) *
        jump;
  }

  template <class T>
  KOKKOS_INLINE_FUNCTION void boundary_flux(rankine::BoundaryKind kind, const T* u, const T* data,
                                            const T* n, T* f) const {
    rankine::open_boundary_flux(*this, kind, u, data, n, f);
  }

  KOKKOS_INLINE_FUNCTION static double wave_speed(const double* u) {
    return 1 + std::fabs(1 - 2 * u[0]);
  }
};

int main() try {
  rankine::Case road;
  road.use_law(rankine::make_law(Traffic{}))
      .set("mesh.file", "road.geo")
      .set("boundary.free", "{ type = 'farfield', value = 0.4 }")
      .set("boundary.queue", "{ type = 'farfield', value = 0.9 }")
      .set("boundary.end", "outflow");
  rankine::SolveOptions options;
  options.progress = [](const rankine::Iteration& step) {
    std::printf("%3d  |R| = %.1e\n", step.iteration, step.enriched_residual);
    return true;
  };
  const rankine::Solution solution = road.solve(options);
  const double ahead = solution.sample({-0.300001, 1})[0],
               behind = solution.sample({-0.299999, 1})[0];
  std::printf("at t = 1 the density jumps from %.8f to %.8f at x = -0.3\n", ahead, behind);
  return solution.converged() ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
