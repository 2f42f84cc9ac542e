// The arrays that element kernels read and write.
//
// All unknowns form one vector z = [u; x]: solution values at Lagrange nodes, then mesh nodes. An
// element sees z through its local columns,
//
//   [ own u | each neighbour's u on the shared face | own x ],
//
// node by node with the components innermost. With diffusion, each neighbour's u goes on with its
// other nodes, and the x with each neighbour's other nodes. An element's rows are orthonormal test
// modes of rising degree, with the components innermost.
#pragma once

#include "arrays.hpp"
#include "physics/boundary_kind.hpp"
#include "physics/instruction.hpp"

namespace rankine::kernels {

struct Shape {
  int dimension, components;
  int solution_nodes, face_solution_nodes;  ///< Of degree p, in the element and on one face.
  int geometry_nodes, face_geometry_nodes;  ///< Of degree q.
  int test_modes;           ///< Of degree p + 1, or p if the objective is the deviation.
  int points, face_points;  ///< Of the quadrature rules.
  int samples;              ///< Of the lattice that interpolates det J.
  int deviation_rows = 0;   ///< 0 if the objective is the enriched residual.
  /// Those of a neighbour that are not on the face; 0 without diffusion.
  int outer_solution_nodes = 0, outer_geometry_nodes = 0;

  KOKKOS_INLINE_FUNCTION int neighbour_nodes() const {
    return face_solution_nodes + outer_solution_nodes;
  }
  KOKKOS_INLINE_FUNCTION int faces() const { return dimension + 1; }
  KOKKOS_INLINE_FUNCTION int all_face_points() const { return faces() * face_points; }
  KOKKOS_INLINE_FUNCTION int constraint_rows() const { return solution_nodes * components; }
  KOKKOS_INLINE_FUNCTION bool enriched() const { return deviation_rows == 0; }
  /// The enriched residual or the deviation, then one row for the distortion.
  KOKKOS_INLINE_FUNCTION int objective_rows() const {
    return (enriched() ? test_modes * components : deviation_rows) + 1;
  }
  KOKKOS_INLINE_FUNCTION int neighbour_column(int face) const {
    return (solution_nodes + face * neighbour_nodes()) * components;
  }
  KOKKOS_INLINE_FUNCTION int geometry_column() const { return neighbour_column(faces()); }
  KOKKOS_INLINE_FUNCTION int columns() const {
    return geometry_column() + (geometry_nodes + faces() * outer_geometry_nodes) * dimension;
  }
};

/// The bases, tabulated on the reference simplex. Tables of test modes hold the quadrature weights.
/// In the first six the last index is padded, with copies of its last entry.
struct Tables {
  Array<double**> solution;            ///< (node, point)
  Array<double***> geometry_gradient;  ///< (node, axis, point)
  Array<double**> face_solution;       ///< (face node, face point)
  Array<double***> face_geometry;      ///< (face node, tangents then value, face point)
  Array<double***> test_gradient;      ///< (axis, point, mode)
  Array<double**> face_test;           ///< (face × face point, mode)
  Array<double***> mode_gradient;      ///< (mode, point, axis)
  /// (mode, node, point × pair r < s): ∂ψ/∂ξ_s ∂N/∂ξ_r − ∂ψ/∂ξ_r ∂N/∂ξ_s.
  Array<double***> mode_turn;
  /// (mode, face, function, face point): ψ times each face_solution, and then each face_geometry
  /// with the nodes innermost.
  Array<double****> mode_on_face;
  Array<double**> mass;                   ///< (mode, node): mean of mode × solution basis.
  Array<int**> face_solution_node;        ///< (face, face node): the element's node.
  Array<int**> face_geometry_node;        ///< (face, face node)
  Array<double**> solution_bounds;        ///< (bound, node): gives Bernstein coefficients.
  Array<double***> determinant_gradient;  ///< (sample, node, axis), where det J is interpolated.
  Array<double**> determinant_bounds;     ///< (bound, sample)
  /// At the solution's nodes: (that node, node), and (that node, node, axis).
  Array<double**> nodal_geometry;
  Array<double***> nodal_geometry_gradient, nodal_solution_gradient;
};

struct Formulas {
  Array<int*> begin;  ///< (formula), and one more for the end.
  Array<Instruction*> code;

  KOKKOS_INLINE_FUNCTION int size() const { return begin.extent_int(0) - 1; }
};

struct Conditions {
  Array<BoundaryKind*> kind;  ///< (condition)
  Formulas data;              ///< (condition × components + component)
};

struct Elements {
  Shape shape;
  Tables tables;
  Conditions conditions;
  Array<int**> column;               ///< (element, local column): the index in z.
  Array<int**> condition;            ///< (element, face), or -1 on an interior face.
  Array<double***> inverse_target;   ///< (element, axis, axis): J⁻¹ of the undistorted element.
  Array<double*> residual_weight;    ///< (element): scales the enriched residual.
  Array<double*> distortion_weight;  ///< (element): scales the distortion.
  Array<double*> damping;   ///< (element): times each mode of u but the mean, is added to r.
  Array<double**> penalty;  ///< (element, face), and then the normals of wall_penalty.hpp.
  Array<int**> leads;       ///< (element, face), with diffusion: see diffusion_point.hpp.

  int first_node = 0;  ///< The index in z at which x begins.
  /// Whether the nodes stay where they are, so that a kernel may leave out what concerns only them.
  bool fixed_nodes = false;

  int size() const { return column.extent_int(0); }

  /// A run of the elements, numbered from 0, in the same z.
  Elements slice(int first, int count) const {
    const auto run = std::pair(first, first + count);
    Elements part = *this;
    part.column = Kokkos::subview(column, run, Kokkos::ALL);
    part.condition = Kokkos::subview(condition, run, Kokkos::ALL);
    part.inverse_target = Kokkos::subview(inverse_target, run, Kokkos::ALL, Kokkos::ALL);
    part.residual_weight = Kokkos::subview(residual_weight, run);
    part.distortion_weight = Kokkos::subview(distortion_weight, run);
    part.damping = Kokkos::subview(damping, run);
    part.penalty = Kokkos::subview(penalty, run, Kokkos::ALL);
    if (leads.size() > 0) part.leads = Kokkos::subview(leads, run, Kokkos::ALL);
    return part;
  }
};

struct Residuals {
  Vector constraint;  ///< r: (element, constraint row), flat.
  Vector objective;   ///< F: (element, objective row), flat.
};

struct Blocks {
  Array<double***> constraint;  ///< ∂r/∂z: (element, constraint row, local column)
  Array<double***> objective;   ///< ∂F/∂z: (element, objective row, local column)
  Array<double***> stiffness;   ///< (element, node, node), acting alike on each coordinate.
  /// (element, face × face point, component): the direction w of the jump in u, scaled so that w wᵀ
  /// is of the size of the flux Jacobian. It is small where the solution is smooth.
  Array<double***> jump;
};

/// What to multiply by r_z and F_z, element by element. The pointers are to device memory; a null
/// input is zero, and a null output is not wanted. With v = [solution; nodes]:
///
///   rows = r_z v
///   out = r_zᵀ multipliers + F_zᵀ weights, plus (F_zᵀ F_z + stiffness) v if `hessian` is set.
struct Product {
  const double *solution = nullptr, *nodes = nullptr, *multipliers = nullptr, *weights = nullptr;
  bool hessian = false;
  double* rows = nullptr;
  double* out = nullptr;  ///< (element, local column)
  bool add = false;       ///< Whether to add to what `out` holds.
};

}  // namespace rankine::kernels
