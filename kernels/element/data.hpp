// The arrays that element kernels read and write.
//
// All unknowns form one vector z = [u; x]: solution values at Lagrange nodes, then mesh nodes. An
// element sees z through its local columns,
//
//   [ own u | each neighbour's u on the shared face | own x ],
//
// node by node with the components innermost. Its rows are orthonormal test modes of rising degree,
// with the components innermost.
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

  KOKKOS_INLINE_FUNCTION int faces() const { return dimension + 1; }
  KOKKOS_INLINE_FUNCTION int constraint_rows() const { return solution_nodes * components; }
  KOKKOS_INLINE_FUNCTION bool enriched() const { return deviation_rows == 0; }
  /// The enriched residual or the deviation, then one row for the distortion.
  KOKKOS_INLINE_FUNCTION int objective_rows() const {
    return (enriched() ? test_modes * components : deviation_rows) + 1;
  }
  KOKKOS_INLINE_FUNCTION int neighbour_column(int face) const {
    return (solution_nodes + face * face_solution_nodes) * components;
  }
  KOKKOS_INLINE_FUNCTION int geometry_column() const { return neighbour_column(faces()); }
  KOKKOS_INLINE_FUNCTION int columns() const {
    return geometry_column() + geometry_nodes * dimension;
  }
};

/// The bases, tabulated on the reference simplex.
struct Tables {
  Array<double**> solution;               ///< (point, node)
  Array<double***> geometry_gradient;     ///< (point, node, axis)
  Array<double***> test_gradient;         ///< (mode, point, axis), times the quadrature weight.
  Array<double**> mass;                   ///< (mode, node): mean of mode × solution basis.
  Array<double**> face_solution;          ///< (face point, face node)
  Array<double***> face_geometry;         ///< (face point, face node, tangents then value)
  Array<double***> face_test;             ///< (face, mode, face point), times the weight.
  Array<int**> face_solution_node;        ///< (face, face node): the element's node.
  Array<int**> face_geometry_node;        ///< (face, face node)
  Array<int**> solution_face_node;        ///< (face, node): the face's node, or -1.
  Array<int**> geometry_face_node;        ///< (face, node)
  Array<double**> solution_bounds;        ///< (bound, node): gives Bernstein coefficients.
  Array<double***> determinant_gradient;  ///< (sample, node, axis), where det J is interpolated.
  Array<double**> determinant_bounds;     ///< (bound, sample)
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
  Array<double*> damping;  ///< (element): times each mode of u but the mean, is added to r.

  int size() const { return column.extent_int(0); }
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

}  // namespace rankine::kernels
