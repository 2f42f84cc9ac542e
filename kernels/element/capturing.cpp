#include "element/capturing.hpp"

#include "element/points.hpp"

namespace rankine::kernels {
namespace {

enum class Job { strength, residual, jacobian, product };

/// The mean's internal energy is rounded off at this part of the kinetic, which is Mach 110.
constexpr double coldest = 3e-4;
/// At a point it is rounded off at this part of the mean's. A sharper logarithm would stall
/// Newton's method ahead of a strong shock.
constexpr double softness = 0.2;
/// A bound on the density counts as trouble under this part of the mean.
constexpr double thinnest = 0.15;
/// Behind a base, gas a hundred times denser than a cell's own may enter it at one corner. So that
/// trouble counts this much more in a damped cell. Elsewhere it would slow Newton's method.
constexpr double wake_gain = 100;
/// No step may overdraw a bound's internal energy by more than a fifth of the kinetic. A cell that
/// reached that limit with nothing to push it back would stay there, so any overdraft is trouble.
constexpr double most_overdraft = 0.2, overdraft_gain = 30;

/// A gas with S components of velocity on a mesh of dimension D. If S < D, the last axis is time.
template <int D, int S>
struct CapturingKernel {
  static constexpr int M = S + 2;
  using T = Dual<M>;

  struct Scratch {
    KOKKOS_INLINE_FUNCTION Scratch(const Shape& shape, int samples, int bounds, Allotment& space)
        : level(space.take(samples * (2 + M))),
          density(space.take(2 * samples)),
          rough(space.take(2 * samples)),
          thin(space.take(bounds)),
          overdraft(space.take(bounds * (1 + M))),
          modes(space.take(shape.constraint_rows())),
          pressure(space.take(shape.solution_nodes * (1 + M))),
          slope(space.take(shape.constraint_rows())) {}

    double* level;      ///< (sample, log p, its derivatives, and that in the mean's ρe)
    double* density;    ///< (sample, ρ and then its logarithm if the entropy counts)
    double* rough;      ///< (sample, the rough parts of log p and of the weighted entropy)
    double* thin;       ///< (bound): by how much log ρ lies under its onset.
    double* overdraft;  ///< (bound, its part of the most and then its derivatives)
    double* modes;      ///< (mode, component): what σ multiplies.
    double* pressure;   ///< (node, p and then its derivatives)
    double* slope;      ///< (node, component): ∂σ/∂u
  };

  /// σ = rate × strength.
  template <class U>
  struct Coefficient {
    U rate, energy;  ///< With their derivatives in the mean state, whose ρe the second is.
    double strength, mean_density;
    double by_rough;  ///< ∂strength/∂level is this times `rough`.
  };

  Elements elements;
  Capturing term;
  Vector z;
  Job job;
  Vector rows;
  Blocks blocks;
  Product product;

  KOKKOS_INLINE_FUNCTION int samples() const { return term.samples.extent_int(0); }
  KOKKOS_INLINE_FUNCTION int bounds() const {
    return elements.tables.solution_bounds.extent_int(0);
  }

  KOKKOS_INLINE_FUNCTION double thin_gain(const WorkGroup& group) const {
    return elements.damping(group.rank()) > 0 ? wake_gain : 1;
  }

  /// The state Σ weights[node] u(node). U is T to make it the variables, or else double.
  template <class U>
  KOKKOS_INLINE_FUNCTION void combine(const double* weights, const double* u, U* state) const {
    double sum[M] = {};
    accumulate<M>(
        elements.shape.solution_nodes, [=](int j) { return weights[j]; }, u, sum);
    for (int a = 0; a < M; ++a) {
      if constexpr (std::is_same_v<U, T>)
        state[a] = T(M, a, sum[a]);
      else
        state[a] = sum[a];
    }
  }

  template <class U>
  KOKKOS_INLINE_FUNCTION static U kinetic(const U* u) {
    return U(0.5 * dot<S>(u + 1, u + 1) / u[0]);
  }

  /// An iterate may have a negative pressure.
  template <class U>
  KOKKOS_INLINE_FUNCTION static U positive_energy(const U* u) {
    const U motion = kinetic(u), own = u[S + 1] - motion;
    return U(0.5 * (own + sqrt(own * own + (coldest * coldest) * motion * motion)));
  }

  KOKKOS_INLINE_FUNCTION static double plain(double value) { return value; }
  KOKKOS_INLINE_FUNCTION static double plain(const T& value) { return value.val(); }
  KOKKOS_INLINE_FUNCTION static void put(double value, double* to) { to[0] = value; }
  KOKKOS_INLINE_FUNCTION static void put(const T& value, double* to) {
    to[0] = value.val();
    for (int a = 0; a < M; ++a) to[1 + a] = value.fastAccessDx(a);
  }

  /// The root of the sum of the squares of the rates through the faces of the undistorted element.
  template <class U>
  KOKKOS_INLINE_FUNCTION U crossing_rate(int e, const U* mean) const {
    const double* inverse = &elements.inverse_target(e, 0, 0);
    const U sound_squared = term.gamma * (term.gamma - 1) * positive_energy(mean) / mean[0];
    U sum = 0.0;
    for (int face = 0; face <= D; ++face) {
      double n[D] = {};
      accumulate<D>(
          D, [=](int r) { return face == 0 || face == r + 1 ? 1.0 : 0.0; }, inverse, n);
      U along = S < D ? n[D - 1] : 0.0;
      for (int c = 0; c < S; ++c) along += n[c] * mean[1 + c] / mean[0];
      sum += along * along + dot<S>(n, n) * sound_squared;
    }
    return U(sqrt(sum) * (1 / ((D == 3 ? 6 : D) * determinant<D>(inverse))));
  }

  /// Waits for the group.
  template <class U>
  KOKKOS_INLINE_FUNCTION Coefficient<U> find_coefficient(const WorkGroup& group, const Scratch& s,
                                                         const double* u) const {
    U mean[M];
    combine(&elements.tables.mass(0, 0), u, mean);
    const U energy = positive_energy(mean);
    group.each(samples(), [&](int k) {
      U state[M];
      combine(&term.samples(k, 0), u, state);
      const double width = softness * plain(energy);
      const U own = state[S + 1] - kinetic(state), root = sqrt(own * own + width * width);
      s.density[2 * k] = plain(state[0]);
      s.density[2 * k + 1] = term.entropy > 0 ? std::log(plain(state[0])) : 0;
      put(U(log(own + root)), s.level + k * (2 + M));
      s.level[k * (2 + M) + 1 + M] = softness * width / (plain(root) * (plain(own) + plain(root)));
    });
    group.each(bounds(), [&](int k) {
      U state[M];
      combine(&elements.tables.solution_bounds(k, 0), u, state);
      const double least = thinnest * plain(mean[0]), density = plain(state[0]);
      s.thin[k] = density < least ? std::log(least / density) : 0;
      const U motion = kinetic(state);
      put(plain(state[S + 1]) < plain(motion)
              ? U((1 - state[S + 1] / motion) * (1 / most_overdraft))
              : U(0.0),
          s.overdraft + k * (1 + M));
    });
    group.wait();
    group.each(samples(), [&](int k) {
      double pressure = 0, density = 0;
      for (int n = 0; n < samples(); ++n) {
        pressure += term.high_pass(k, n) * s.level[n * (2 + M)];
        density += term.high_pass(k, n) * s.density[2 * n + 1];
      }
      s.rough[2 * k] = pressure;
      s.rough[2 * k + 1] = term.entropy * (pressure - term.gamma * density);
    });
    group.wait();
    Coefficient<U> result{0.0, energy, 0, plain(mean[0]), 0};
    for (int k = 0; k < bounds(); ++k) {
      const double overdraft = s.overdraft[k * (1 + M)];
      result.strength +=
          (thin_gain(group) * s.thin[k] * s.thin[k] + overdraft_gain * overdraft * overdraft) /
          bounds();
    }
    double squares = 0;
    for (int k = 0; k < 2 * samples(); ++k) squares += s.rough[k] * s.rough[k];
    const double size = std::sqrt(squares / samples()), ratio = term.onset / size;
    if (size > term.onset) {
      result.strength += term.gain * size * (1 - ratio) * (1 - ratio);
      result.by_rough = term.gain * (1 - ratio * ratio) / (size * samples());
    }
    if (result.strength != 0) result.rate = crossing_rate(group.rank(), mean);
    return result;
  }

  /// Waits for the group.
  KOKKOS_INLINE_FUNCTION void find_modes(const WorkGroup& group, const Scratch& s,
                                         const double* u) const {
    const int nodes = elements.shape.solution_nodes;
    group.each(nodes, [&](int j) {
      T state[M];
      for (int a = 0; a < M; ++a) state[a] = T(M, a, u[j * M + a]);
      put(T((term.gamma - 1) * (state[S + 1] - kinetic(state))), s.pressure + j * (1 + M));
    });
    group.wait();
    group.each(nodes, M, [&](int i, int a) {
      double sum = 0;
      for (int j = 0; j < nodes; ++j)
        sum += term.modes(i, j) * (u[j * M + a] + (a == S + 1 ? s.pressure[j * (1 + M)] : 0));
      s.modes[i * M + a] = sum;
    });
    group.wait();
  }

  /// Waits for the group.
  KOKKOS_INLINE_FUNCTION void find_slopes(const WorkGroup& group, const Scratch& s,
                                          const Coefficient<T>& sigma) const {
    const Tables& tables = elements.tables;
    group.each(elements.shape.solution_nodes, M, [&](int j, int b) {
      double rough = 0, thin = 0, overdraft = 0;
      const double by_mean = sigma.energy.fastAccessDx(b) * tables.mass(0, j);
      for (int k = 0; k < samples(); ++k) {
        const double* slope = s.level + k * (2 + M) + 1;
        const double entropy = term.entropy * s.rough[2 * k + 1];
        rough += (s.rough[2 * k] + entropy) * (slope[b] * term.samples(k, j) + slope[M] * by_mean);
        if (b == 0 && entropy != 0)
          rough -= term.gamma * entropy * term.samples(k, j) / s.density[2 * k];
      }
      for (int k = 0; b == 0 && k < bounds(); ++k) {
        if (s.thin[k] == 0) continue;
        thin += s.thin[k] *
                (tables.mass(0, j) - tables.solution_bounds(k, j) * std::exp(s.thin[k]) / thinnest);
      }
      for (int k = 0; k < bounds(); ++k) {
        const double* at = s.overdraft + k * (1 + M);
        overdraft += at[0] * at[1 + b] * tables.solution_bounds(k, j);
      }
      s.slope[j * M + b] =
          sigma.rate.val() * (sigma.by_rough * rough + 2 * overdraft_gain * overdraft / bounds() +
                              2 * thin_gain(group) * thin / (bounds() * sigma.mean_density)) +
          sigma.strength * sigma.rate.fastAccessDx(b) * tables.mass(0, j);
    });
    group.wait();
  }

  KOKKOS_INLINE_FUNCTION double entry(const Scratch& s, double sigma, int row, int column) const {
    const int a = row % M, b = column % M, j = column / M;
    const double diffused = (a == b ? 1 : 0) + (a == S + 1 ? s.pressure[j * (1 + M) + 1 + b] : 0);
    return s.modes[row] * s.slope[column] + sigma * term.modes(row / M, j) * diffused;
  }

  KOKKOS_INLINE_FUNCTION void multiply(const WorkGroup& group, const Scratch& s,
                                       double sigma) const {
    const int e = group.rank(), n = elements.shape.constraint_rows();
    group.each(n, [&](int k) {
      for (int j = 0; j < n; ++j) {
        if (product.rows != nullptr && product.solution != nullptr)
          product.rows[e * n + k] +=
              entry(s, sigma, k, j) * product.solution[elements.column(e, j)];
        if (product.out != nullptr && product.multipliers != nullptr) {
          product.out[long{e} * elements.shape.columns() + k] +=
              entry(s, sigma, j, k) * product.multipliers[e * n + j];
        }
      }
    });
  }

  KOKKOS_INLINE_FUNCTION void operator()(const WorkGroup& group) const {
    const int e = group.rank(), n = elements.shape.constraint_rows();
    Allotment space{group.scratch()};
    const Scratch s(elements.shape, samples(), bounds(), space);
    const double* u = &z(elements.column(e, 0));
    // Most cells have no term, and so need no derivatives.
    const Coefficient<double> coefficient = find_coefficient<double>(group, s, u);
    if (job == Job::strength) return group.each(1, [&](int) { rows(e) = coefficient.strength; });
    if (coefficient.strength == 0) return;
    const double sigma = coefficient.rate * coefficient.strength;
    find_modes(group, s, u);
    if (job == Job::residual)
      return group.each(n, [&](int k) { rows(e * n + k) += sigma * s.modes[k]; });
    find_slopes(group, s, find_coefficient<T>(group, s, u));
    if (job == Job::product) return multiply(group, s, sigma);
    group.each(n, n, [&](int i, int j) { blocks.constraint(e, i, j) += entry(s, sigma, i, j); });
  }
};

template <int D, int S>
void launch_for(const Elements& elements, const Capturing& term, const Vector& z, Job job,
                const Vector& rows, const Blocks& blocks, const Product& product) {
  using Kernel = CapturingKernel<D, S>;
  const Kernel kernel{elements, term, z, job, rows, blocks, product};
  Allotment space;
  const typename Kernel::Scratch sizes(elements.shape, kernel.samples(), kernel.bounds(), space);
  launch_groups<Work::points>("rankine::element::capturing", elements.size(), space.used, kernel);
}

void launch(const Elements& elements, const Capturing& term, const Vector& z, Job job,
            const Vector& rows, const Blocks& blocks = {}, const Product& product = {}) {
  const Shape& shape = elements.shape;
  (shape.dimension == 1   ? launch_for<1, 1>
   : shape.dimension == 3 ? launch_for<3, 3>
   : term.unsteady        ? launch_for<2, 1>
                          : launch_for<2, 2>)(elements, term, z, job, rows, blocks, product);
}

}  // namespace

void add_capturing(const Elements& elements, const Capturing& term, const Vector& z,
                   const Residuals& out) {
  launch(elements, term, z, Job::residual, out.constraint);
}

void add_capturing_jacobian(const Elements& elements, const Capturing& term, const Vector& z,
                            const Blocks& out) {
  launch(elements, term, z, Job::jacobian, {}, out);
}

void multiply_capturing(const Elements& elements, const Capturing& term, const Vector& z,
                        const Product& product) {
  launch(elements, term, z, Job::product, {}, {}, product);
}

void capturing_strength(const Elements& elements, const Capturing& term, const Vector& z,
                        const Vector& out) {
  launch(elements, term, z, Job::strength, out);
}

}  // namespace rankine::kernels
