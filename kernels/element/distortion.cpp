#include "element/distortion.hpp"

#include <array>

#include "element/geometry.hpp"

namespace rankine::kernels {
namespace {

/// η = |G|² / (D det(G)^(2/D)) + (det G + 1 / det G − 2) / 50, with G = J · target⁻¹. It is 1 for a
/// turned copy of the target, and unbounded as the element flattens. The small second term keeps
/// the optimizer from lowering the residual by shrinking the elements that hold it.
template <int D, class T>
KOKKOS_INLINE_FUNCTION T shape_measure(const T* jacobian, const double* inverse_target) {
  using std::pow;
  T g[D * D];
  relative_jacobian<D>(jacobian, inverse_target, g);
  const T volume = determinant<D>(g);
  const T norm = dot<D * D>(g, g);
  const T shape = D == 1   ? T(1.0)
                  : D == 2 ? T(norm / (2.0 * volume))
                           : T(norm / (3.0 * pow(volume, 2.0 / 3.0)));
  return T(shape + 0.02 * (volume + 1.0 / volume - 2.0));
}

/// weight × (mean of η² − 1), over a lattice that includes the vertices. A curved element inverts
/// at a vertex first, where Gauss points would not see it.
template <int D>
struct DistortionKernel {
  Elements elements;
  Vector z, objective;
  int level = 0;

  KOKKOS_INLINE_FUNCTION void operator()(const Team& team) const {
    const Shape& shape = elements.shape;
    const int e = team.league_rank();
    double* local = team_scratch(team, level, shape.columns());
    gather(team, elements, z, local);
    double mean = 0;
    Kokkos::parallel_reduce(
        Kokkos::TeamThreadRange(team, shape.samples),
        [&](int q, double& sum) {
          double jacobian[D * D];
          map_jacobian<D>(local + shape.geometry_column(),
                          &elements.tables.determinant_gradient(q, 0, 0), shape.geometry_nodes,
                          jacobian);
          const double eta = shape_measure<D>(jacobian, &elements.inverse_target(e, 0, 0));
          sum += (eta * eta - 1) / shape.samples;
        },
        mean);
    Kokkos::single(Kokkos::PerTeam(team), [&] {
      objective((e + 1) * shape.objective_rows() - 1) = elements.distortion_weight(e) * mean;
    });
  }
};

/// The distortion row's derivative, and the element's stiffness matrix: the mean of c |∇dx|² on
/// the present element, which measures a step by the strain that it causes.
///
/// c = damping(e) + 2 F w η², with F the distortion row and w its weight. The second term stands
/// for F ∇²F, which Gauss-Newton leaves out and which is as large as the part that it keeps.
template <int D>
struct DistortionJacobianKernel {
  Elements elements;
  Vector z, objective, damping;
  Blocks out;
  int level = 0;

  KOKKOS_INLINE_FUNCTION static int scratch_size(const Shape& shape) {
    return shape.columns() + shape.samples * (D * D + shape.geometry_nodes * D);
  }

  KOKKOS_INLINE_FUNCTION void operator()(const Team& team) const {
    const Shape& shape = elements.shape;
    const int e = team.league_rank(), nodes = shape.geometry_nodes, points = shape.samples;
    double* local = team_scratch(team, level, scratch_size(shape));
    double* slope = local + shape.columns();  // (point, axis, coordinate): ∂F/∂J
    double* strain = slope + points * D * D;  // (node, point, coordinate): sqrt(weight c) ∇N
    gather(team, elements, z, local);
    Kokkos::parallel_for(Kokkos::TeamThreadRange(team, points),
                         [&](int q) { differentiate(e, q, local, slope + q * D * D, strain); });
    team.team_barrier();

    Kokkos::parallel_for(Kokkos::TeamThreadRange(team, nodes), [&](int j) {
      double sum[D] = {};
      accumulate<D>(
          points * D, [&](int k) { return elements.tables.determinant_gradient(k / D, j, k % D); },
          slope, sum);
      for (int c = 0; c < D; ++c) {
        out.objective(e, out.objective.extent(1) - 1, shape.geometry_column() + j * D + c) = sum[c];
      }
      const double* row = strain + j * points * D;
      for (int k = 0; k <= j; ++k) {
        double entry = 0;
        accumulate<1>(
            points * D, [&](int s) { return row[s]; }, strain + k * points * D, &entry);
        out.stiffness(e, j, k) = out.stiffness(e, k, j) = entry;
      }
    });
  }

  KOKKOS_INLINE_FUNCTION void differentiate(int e, int q, const double* local, double* slope,
                                            double* strain) const {
    const Shape& shape = elements.shape;
    const double* gradient = &elements.tables.determinant_gradient(q, 0, 0);
    double jacobian[D * D];
    map_jacobian<D>(local + shape.geometry_column(), gradient, shape.geometry_nodes, jacobian);
    Dual<D * D> variable[D * D];
    for (int k = 0; k < D * D; ++k) variable[k] = Dual<D * D>(D * D, k, jacobian[k]);
    const Dual<D* D> eta = shape_measure<D>(variable, &elements.inverse_target(e, 0, 0));
    const double weight = 1.0 / shape.samples;
    const double factor = 2 * elements.distortion_weight(e) * eta.val();
    for (int c = 0; c < D; ++c) {
      for (int r = 0; r < D; ++r) slope[r * D + c] = weight * factor * eta.fastAccessDx(c * D + r);
    }

    const double row = std::fabs(objective((e + 1) * shape.objective_rows() - 1));
    const double scale =
        std::sqrt(weight * (damping(e) + row * factor * eta.val())) / determinant<D>(jacobian);
    double adjugate[D * D];
    for (int r = 0; r < D; ++r) adjugate_row<D>(jacobian, r, adjugate + r * D);
    for (int j = 0; j < shape.geometry_nodes; ++j) {
      double sum[D] = {};
      accumulate<D>(
          D, [&](int r) { return scale * gradient[j * D + r]; }, adjugate, sum);
      for (int c = 0; c < D; ++c) strain[(j * shape.samples + q) * D + c] = sum[c];
    }
  }
};

template <int D>
void launch_values(const Elements& elements, const Vector& z, const Vector& objective) {
  const ElementLaunch launch(elements.size(), elements.shape.columns());
  Kokkos::parallel_for("rankine::element::distortion", launch.policy,
                       DistortionKernel<D>{elements, z, objective, launch.level});
}

template <int D>
void launch_jacobian(const Elements& elements, const Vector& z, const Vector& objective,
                     const Vector& damping, const Blocks& out) {
  using Kernel = DistortionJacobianKernel<D>;
  const ElementLaunch launch(elements.size(), Kernel::scratch_size(elements.shape));
  Kokkos::parallel_for("rankine::element::distortion_jacobian", launch.policy,
                       Kernel{elements, z, objective, damping, out, launch.level});
}

}  // namespace

void distortion(const Elements& elements, const Vector& z, const Vector& objective) {
  const std::array launch = {launch_values<1>, launch_values<2>, launch_values<3>};
  launch[elements.shape.dimension - 1](elements, z, objective);
}

void distortion_jacobian(const Elements& elements, const Vector& z, const Vector& objective,
                         const Vector& damping, const Blocks& out) {
  const std::array launch = {launch_jacobian<1>, launch_jacobian<2>, launch_jacobian<3>};
  launch[elements.shape.dimension - 1](elements, z, objective, damping, out);
}

}  // namespace rankine::kernels
