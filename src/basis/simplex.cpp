#include "basis/simplex.hpp"

namespace rankine::basis {

double reference_volume(int dimension) {
  double volume = 1;
  for (int k = 2; k <= dimension; ++k) volume /= k;
  return volume;
}

Matrix reference_vertices(int dimension) {
  Matrix vertices = Matrix::Zero(dimension + 1, dimension);
  vertices.bottomRows(dimension).setIdentity();
  return vertices;
}

std::vector<int> face_vertices(int dimension, int face) {
  if (dimension == 1) return {1 - face};
  if (dimension == 2) return {(face + 1) % 3, (face + 2) % 3};
  const std::vector<std::vector<int>> faces = {{1, 2, 3}, {0, 3, 2}, {0, 1, 3}, {0, 2, 1}};
  return faces[face];
}

std::vector<std::array<int, 2>> edges(int dimension) {
  if (dimension == 1) return {{0, 1}};
  if (dimension == 2) return {{1, 2}, {2, 0}, {0, 1}};
  return {{1, 2}, {2, 0}, {0, 1}, {0, 3}, {1, 3}, {2, 3}};
}

Matrix barycentric(const Matrix& points) {
  Matrix weights(points.rows(), points.cols() + 1);
  weights.col(0) = 1 - points.rowwise().sum().array();
  weights.rightCols(points.cols()) = points;
  return weights;
}

Matrix points_on_face(int dimension, int face, const Matrix& points) {
  const Matrix corners =
      reference_vertices(dimension)(face_vertices(dimension, face), Eigen::indexing::all);
  return barycentric(points) * corners;
}

std::vector<std::vector<std::array<int, 2>>> children(int dimension) {
  if (dimension == 1) return {{{0, 0}, {0, 1}}, {{0, 1}, {1, 1}}};
  if (dimension == 2) {
    return {{{0, 0}, {0, 1}, {0, 2}},
            {{0, 1}, {1, 1}, {1, 2}},
            {{0, 2}, {1, 2}, {2, 2}},
            {{1, 2}, {0, 2}, {0, 1}}};
  }
  return {{{0, 0}, {0, 1}, {0, 2}, {0, 3}}, {{0, 1}, {1, 1}, {1, 2}, {1, 3}},
          {{0, 2}, {1, 2}, {2, 2}, {2, 3}}, {{0, 3}, {1, 3}, {2, 3}, {3, 3}},
          {{0, 1}, {0, 2}, {0, 3}, {1, 3}}, {{0, 2}, {0, 1}, {1, 2}, {1, 3}},
          {{0, 2}, {0, 3}, {1, 3}, {2, 3}}, {{1, 2}, {0, 2}, {1, 3}, {2, 3}}};
}

Matrix child_vertices(int dimension, const std::vector<std::array<int, 2>>& child) {
  const Matrix parent = reference_vertices(dimension);
  Matrix vertices(dimension + 1, dimension);
  for (int v = 0; v <= dimension; ++v) {
    vertices.row(v) = (parent.row(child[v][0]) + parent.row(child[v][1])) / 2;
  }
  return vertices;
}

}  // namespace rankine::basis
