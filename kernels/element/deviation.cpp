#include "element/deviation.hpp"

#include "element/geometry.hpp"

namespace rankine::kernels {
namespace {

/// The measure of a segment, |s| with s = target / length − 1, is sqrt(s² + ε²) − ε here.
constexpr double kink_width = 0.01;

/// A value, and its derivative in one local column.
using Tangent = Dual<1>;

/// Each thread takes one column, and carries its derivative through the sums over the points.
template <int D>
struct DeviationKernel {
  Elements elements;
  Deviation tables;
  Vector z, objective, damping;  ///< With no `objective`, it writes the blocks.
  Blocks out;
  int level = 0;

  /// What the points hold, whatever the column.
  struct Samples {
    double* local;
    double* jacobian;  ///< (point, coordinate, axis)
    double* value;     ///< (point, row): L u. At degree 0, (point, coordinate): the position.
  };

  KOKKOS_INLINE_FUNCTION int points() const { return tables.quadrature.extent_int(0); }
  KOKKOS_INLINE_FUNCTION int rank() const { return tables.weight.extent_int(0); }
  KOKKOS_INLINE_FUNCTION bool constant() const { return elements.shape.solution_nodes == 1; }
  KOKKOS_INLINE_FUNCTION int scratch_size() const {
    return elements.shape.columns() + points() * (D * D + D + rank());
  }

  KOKKOS_INLINE_FUNCTION void operator()(const Team& team) const {
    const Shape& shape = elements.shape;
    const int e = team.league_rank();
    Samples at{team_scratch(team, level, scratch_size()), nullptr, nullptr};
    at.jacobian = at.local + shape.columns();
    at.value = at.jacobian + points() * D * D;
    gather(team, elements, z, at.local);
    Kokkos::parallel_for(Kokkos::TeamThreadRange(team, points()), [&](int q) { sample(q, at); });
    team.team_barrier();
    if (objective.size() > 0) {
      Kokkos::single(Kokkos::PerTeam(team), [&] {
        rows(e, -1, at, [&](int row, const Tangent& value) {
          objective(e * shape.objective_rows() + row) = value.val();
        });
      });
      return;
    }
    Kokkos::parallel_for(Kokkos::TeamThreadRange(team, shape.columns()), [&](int column) {
      rows(e, column, at, [&](int row, const Tangent& value) {
        out.objective(e, row, column) = value.fastAccessDx(0);
      });
    });
    Kokkos::parallel_for(Kokkos::TeamThreadRange(team, shape.geometry_nodes),
                         [&](int j) { stiffness_row(e, j, at); });
  }

  KOKKOS_INLINE_FUNCTION void sample(int q, const Samples& at) const {
    const Shape& shape = elements.shape;
    const double* x = at.local + shape.geometry_column();
    map_jacobian<D>(x, &tables.gradient(q, 0, 0), shape.geometry_nodes, at.jacobian + q * D * D);
    if (constant()) {
      for (int c = 0; c < D; ++c) at.value[q * D + c] = 0;
      accumulate<D>(
          shape.geometry_nodes, [&](int j) { return tables.geometry(q, j); }, x, at.value + q * D);
      return;
    }
    for (int k = 0; k < rank(); ++k) {
      double sum = 0;
      for (int column = 0; column < shape.constraint_rows(); ++column) {
        sum += solution_slope(q, k, column) * at.local[column];
      }
      at.value[q * rank() + k] = sum;
    }
  }

  KOKKOS_INLINE_FUNCTION double solution_slope(int q, int k, int column) const {
    const int m = elements.shape.components;
    return tables.solution(q, column / m) * tables.weight(k, column % m);
  }

  KOKKOS_INLINE_FUNCTION static Tangent tangent(double value, double slope) {
    Tangent result = value;
    result.fastAccessDx(0) = slope;
    return result;
  }

  KOKKOS_INLINE_FUNCTION void jacobian_at(int q, int column, const Samples& at, Tangent* j) const {
    const int x = column - elements.shape.geometry_column();
    for (int k = 0; k < D * D; ++k) {
      const bool moves = x >= 0 && x % D == k / D;
      j[k] = tangent(at.jacobian[q * D * D + k], moves ? tables.gradient(q, x / D, k % D) : 0);
    }
  }

  KOKKOS_INLINE_FUNCTION Tangent volume_at(int q, int column, const Samples& at) const {
    Tangent j[D * D];
    jacobian_at(q, column, at, j);
    return tables.quadrature(q) * determinant<D>(j);
  }

  /// At degree 0: the unlimited Green-Gauss gradient of row k of L u, times the volume.
  KOKKOS_INLINE_FUNCTION void reconstruct(int k, int column, const Samples& at,
                                          Tangent* gradient) const {
    const Shape& shape = elements.shape;
    const auto variable = [&](int c) { return tangent(at.local[c], c == column ? 1 : 0); };
    for (int c = 0; c < D; ++c) gradient[c] = 0.0;
    for (int face = 0; face <= D; ++face) {
      Tangent jump = 0.0, edge[D], normal[D];
      for (int a = 0; a < shape.components; ++a)
        jump += tables.weight(k, a) * (variable(shape.neighbour_column(face) + a) - variable(a));
      const auto& node = elements.tables.face_geometry_node;
      const int first = node(face, 0), last = node(face, shape.face_geometry_nodes - 1);
      for (int c = 0; c < D; ++c) {
        edge[c] = variable(shape.geometry_column() + last * D + c) -
                  variable(shape.geometry_column() + first * D + c);
      }
      face_normal<D>(edge, face, normal);
      for (int c = 0; c < D; ++c) gradient[c] += 0.5 * jump * normal[c];
    }
  }

  template <class Write>
  KOKKOS_INLINE_FUNCTION void rows(int e, int column, const Samples& at, const Write& write) const {
    const Shape& shape = elements.shape;
    const int x = column - shape.geometry_column();
    Tangent volume = 0.0;
    for (int q = 0; q < points(); ++q) volume += volume_at(q, column, at);
    for (int k = 0; k < rank(); ++k) {
      Tangent gradient[D], mean = 0.0;
      if (constant()) reconstruct(k, column, at, gradient);
      const auto value_at = [&](int q) -> Tangent {
        if (!constant()) {
          const bool own = column >= 0 && column < shape.constraint_rows();
          return tangent(at.value[q * rank() + k], own ? solution_slope(q, k, column) : 0);
        }
        Tangent sum = 0.0;
        for (int c = 0; c < D; ++c) {
          const double slope = x >= 0 && x % D == c ? tables.geometry(q, x / D) : 0;
          sum += gradient[c] * tangent(at.value[q * D + c], slope);
        }
        return sum / volume;
      };
      for (int q = 0; q < points(); ++q) mean += volume_at(q, column, at) * value_at(q) / volume;
      for (int q = 0; q < points(); ++q) {
        write(q * rank() + k, Tangent(sqrt(volume_at(q, column, at)) * (value_at(q) - mean)));
      }
    }
    write(points() * rank(),
          Tangent(elements.distortion_weight(e) * root_distortion(e, column, at, volume)));
  }

  /// |G|² / det G, for a triangle.
  KOKKOS_INLINE_FUNCTION Tangent shape_at(int e, int q, int column, const Samples& at) const {
    Tangent j[D * D], g[D * D];
    jacobian_at(q, column, at, j);
    relative_jacobian<D>(j, &elements.inverse_target(e, 0, 0), g);
    return dot<D * D>(g, g) / determinant<D>(g);
  }

  KOKKOS_INLINE_FUNCTION Tangent root_distortion(int e, int column, const Samples& at,
                                                 const Tangent& volume) const {
    if constexpr (D == 1) {
      const Tangent s = 1.0 / (volume * elements.inverse_target(e, 0, 0)) - 1.0;
      const double width = kink_width;  // Sacado takes a reference, and a GPU has no such global.
      return s / sqrt(sqrt(s * s + width * width) + width);
    } else {
      Tangent sum = 0.0;
      for (int q = 0; q < points(); ++q) {
        const Tangent shape = shape_at(e, q, column, at);
        sum += volume_at(q, column, at) * shape * shape;
      }
      return sqrt(sum / volume);
    }
  }

  /// The mean of c |∇dx|² on the present element. Gauss-Newton misses the distortion's curvature,
  /// which is near to that of this form.
  KOKKOS_INLINE_FUNCTION void stiffness_row(int e, int j, const Samples& at) const {
    const int nodes = elements.shape.geometry_nodes;
    const double weight = elements.distortion_weight(e) * elements.distortion_weight(e);
    double volume = 0;
    for (int q = 0; q < points(); ++q) volume += volume_at(q, -1, at).val();
    for (int k = 0; k < nodes; ++k) out.stiffness(e, j, k) = 0;
    for (int q = 0; q < points(); ++q) {
      double curvature = 0;
      if constexpr (D == 1) {
        const double ratio = 1 / (volume * elements.inverse_target(e, 0, 0));
        curvature = 0.25 * ratio * ratio / std::hypot(ratio - 1, kink_width);
      } else {
        curvature = std::pow(shape_at(e, q, -1, at).val(), 2);
      }
      const double* jacobian = at.jacobian + q * D * D;
      const double scale = (damping(e) + weight * curvature) * tables.quadrature(q) /
                           (volume * determinant<D>(jacobian));
      double adjugate[D * D], own[D] = {};
      for (int r = 0; r < D; ++r) adjugate_row<D>(jacobian, r, adjugate + r * D);
      accumulate<D>(
          D, [&](int r) { return scale * tables.gradient(q, j, r); }, adjugate, own);
      for (int k = 0; k < nodes; ++k) {
        for (int r = 0; r < D; ++r)
          out.stiffness(e, j, k) += tables.gradient(q, k, r) * dot<D>(own, adjugate + r * D);
      }
    }
  }
};

template <int D>
void launch(const Elements& elements, const Deviation& tables, const Vector& z,
            const Vector& objective, const Vector& damping, const Blocks& out) {
  DeviationKernel<D> kernel{elements, tables, z, objective, damping, out};
  const ElementLaunch launch(elements.size(), kernel.scratch_size());
  kernel.level = launch.level;
  Kokkos::parallel_for("rankine::element::deviation", launch.policy, kernel);
}

}  // namespace

void deviation(const Elements& elements, const Deviation& tables, const Vector& z,
               const Vector& objective) {
  (elements.shape.dimension == 1 ? launch<1> : launch<2>)(elements, tables, z, objective, {}, {});
}

void deviation_jacobian(const Elements& elements, const Deviation& tables, const Vector& z,
                        const Vector& damping, const Blocks& out) {
  (elements.shape.dimension == 1 ? launch<1> : launch<2>)(elements, tables, z, {}, damping, out);
}

}  // namespace rankine::kernels
