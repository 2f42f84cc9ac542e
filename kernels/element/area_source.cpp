#include "element/area_source.hpp"

#include "element/points.hpp"
#include "physics/formula.hpp"
#include "physics/perfect_gas.hpp"

namespace rankine::kernels {
namespace {

template <bool Derivatives>
struct AreaSourceKernel {
  static constexpr int D = 2, M = 4;
  /// The derivatives are in u and then in the position.
  using T = std::conditional_t<Derivatives, Dual<M + D>, double>;

  struct Scratch {
    KOKKOS_INLINE_FUNCTION Scratch(const Shape& shape, int points, Allotment& space)
        : width(Derivatives ? shape.constraint_rows() + shape.geometry_nodes * D : 1),
          stride(padded(M * width)),
          local(space.take(shape.columns())),
          terms(space.take(stride * points)),
          sums(space.take(stride * padded(shape.test_modes))) {}

    int width, stride;  ///< The columns are the own u and then the own x.
    double* local;
    double* terms;  ///< (point, component × column): −S det J, or its derivatives.
    double* sums;   ///< (mode, the same)
  };

  Elements elements;
  AreaSource source;
  Vector z;
  Residuals residuals;
  Blocks blocks;

  KOKKOS_INLINE_FUNCTION int points() const { return source.test.extent_int(0); }

  KOKKOS_INLINE_FUNCTION void find_loss(const double* variables, T* loss) const {
    T v[M + D];
    for (int k = 0; k < M + D; ++k) {
      v[k] = variables[k];
      if constexpr (Derivatives) v[k].fastAccessDx(k) = 1;
    }
    const GasState<D, T> gas = source.air.on_host != nullptr
                                   ? GasState<D, T>(v, source.air)
                                   : GasState<D, T>(v, PerfectGas{source.gamma});
    loss[0] = 0.0;
    for (int c = 0; c < D; ++c) loss[0] += v[1 + c] * evaluate_formula(source.widening, c, v + M);
    for (int c = 0; c < D; ++c) loss[1 + c] = loss[0] * gas.velocity[c];
    loss[D + 1] = loss[0] * gas.enthalpy;
  }

  KOKKOS_INLINE_FUNCTION void find_terms(const Scratch& s, int q) const {
    const Shape& shape = elements.shape;
    const int nodes = shape.geometry_nodes;
    const double *basis = &source.solution(q, 0), *map = &source.geometry(q, 0, 0);
    double variables[M + D + D * D] = {};  // u, x, ∂x/∂ξ and ∂x/∂η.
    accumulate<M>(
        shape.solution_nodes, [=](int j) { return basis[j]; }, s.local, variables);
    for (int t = 0; t <= D; ++t) {
      accumulate<D>(
          nodes, [=](int j) { return map[t * nodes + j]; }, s.local + shape.geometry_column(),
          variables + M + t * D);
    }
    const double *first = variables + M + D, *second = first + D;
    const double volume = first[0] * second[1] - first[1] * second[0];
    T loss[M];
    find_loss(variables, loss);
    for (int a = 0; a < M; ++a) {
      double* to = s.terms + q * s.stride + a * s.width;
      if constexpr (Derivatives) {
        for (int j = 0; j < shape.solution_nodes; ++j) {
          for (int b = 0; b < M; ++b) *to++ = volume * basis[j] * loss[a].fastAccessDx(b);
        }
        for (int j = 0; j < nodes; ++j) {
          for (int c = 0; c < D; ++c) {
            const double swell = map[nodes + j] * second[1 - c] - map[2 * nodes + j] * first[1 - c];
            *to++ = volume * map[j] * loss[a].fastAccessDx(M + c) +
                    (c == 0 ? swell : -swell) * loss[a].val();
          }
        }
      } else {
        *to = volume * loss[a];
      }
    }
  }

  KOKKOS_INLINE_FUNCTION void operator()(const WorkGroup& group) const {
    const Shape& shape = elements.shape;
    const int e = group.rank(), rows = shape.constraint_rows();
    Allotment space{group.scratch()};
    const Scratch s(shape, points(), space);
    gather(group, elements, e, z.data(), z.data() + elements.first_node, s.local);
    group.each(points(), [&](int q) { find_terms(s, q); });
    group.wait();
    for (int i = 0; i < shape.test_modes; i += 4) {
      group.multiply<4>(
          points(), s.stride,
          [test = &source.test(0, i), step = source.test.extent_int(1)](int row, int q) {
            return test[q * step + row];
          },
          s.terms, s.stride, s.sums + i * s.stride, s.stride);
    }
    group.wait();
    for (int use = 0; use < (shape.enriched() ? 2 : 1); ++use) {
      const int height = use == 0 ? rows : shape.test_modes * M;
      const int step = Derivatives ? shape.columns() : 1, skip = shape.geometry_column() - rows;
      double* to = Derivatives ? &(use == 0 ? blocks.constraint : blocks.objective)(e, 0, 0)
                   : use == 0  ? &residuals.constraint(e * rows)
                               : &residuals.objective(e * shape.objective_rows());
      const double weight = use == 0 ? 1 : elements.residual_weight(e);
      group.each(height, s.width, [=](int row, int k) {
        to[row * step + k + (k < rows ? 0 : skip)] += weight * s.sums[row * s.width + k];
      });
    }
  }
};

template <bool Derivatives>
void launch(const AreaSourceKernel<Derivatives>& kernel) {
  Allotment space;
  const typename AreaSourceKernel<Derivatives>::Scratch sizes(kernel.elements.shape,
                                                              kernel.points(), space);
  launch_groups<Work::points>(
      Derivatives ? "rankine::element::area_source_jacobian" : "rankine::element::area_source",
      kernel.elements.size(), space.used, kernel);
}

}  // namespace

void add_area_source(const Elements& elements, const AreaSource& source, const Vector& z,
                     const Residuals& out) {
  launch<false>({elements, source, z, out, {}});
}

void add_area_source_jacobian(const Elements& elements, const AreaSource& source, const Vector& z,
                              const Blocks& out) {
  launch<true>({elements, source, z, {}, out});
}

}  // namespace rankine::kernels
