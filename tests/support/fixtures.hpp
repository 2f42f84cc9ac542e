// Small meshes, fields and models that need no file.
#pragma once

#include <functional>
#include <random>

#include "dg/physics.hpp"
#include "mesh/mesh.hpp"

namespace rankine::test {

using Field = std::function<Row(const Row& point)>;

Row row(std::initializer_list<double> values);
/// Entries drawn evenly from (−1, 1).
Matrix random_matrix(Eigen::Index rows, Eigen::Index columns, std::mt19937& random);

/// The sides of a mapped square, which are its boundary groups.
enum SquareSide { bottom, right, top, left };

/// The image of the unit square, cut into 2 n² triangles of order q. The sides follow the map.
mesh::Mesh mapped_square(int n, int order, const Field& map);
mesh::Mesh unit_square(int n, int order);
/// A quarter of the ring between the radii 1 (left) and 1.384 (right).
mesh::Mesh quarter_ring(int n, int order);

/// Moves every node that may move by up to `amount`; boundary nodes slide.
void shake(mesh::Mesh& mesh, double amount, std::mt19937& random);
void interpolate(mesh::Mesh& mesh, int degree, const Field& field);

dg::Condition farfield(const Row& primitive);
/// Euler with the one state outside all the sides of a square or a block.
dg::Model uniform_stream(const Row& primitive);

/// A curved mesh with a rough, discontinuous gas state, and every kind of boundary.
struct RoughFlow {
  RoughFlow(int degree, int order, unsigned seed, int dimension = 2);

  std::mt19937 random;
  dg::Model model;
  mesh::Mesh mesh;
};

}  // namespace rankine::test
