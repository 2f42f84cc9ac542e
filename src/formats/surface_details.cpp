#include "formats/surface_details.hpp"

#include <gmsh.h>

#include <optional>

#include "basis/lagrange.hpp"
#include "formats/gmsh_session.hpp"
#include "mesh/surface.hpp"

namespace rankine::formats {
namespace {

/// Of a triangle's size. The error in its normal is about ten times as large.
constexpr double tolerance = 5e-5;
/// A point that lands further off, over that size, has gone to another part of the surface.
constexpr double farthest = 0.2;
constexpr int most_halvings = 3;

std::optional<Matrix> project(int surface, const Matrix& points, double size) {
  std::vector<double> nearest, unused;
  const std::vector<double> given(points.data(), points.data() + points.size());
  const GmshLog log =
      attempt([&] { gmsh::model::getClosestPoint(2, surface, given, nearest, unused); });
  if (!log.error.empty() || nearest.size() != given.size()) return std::nullopt;
  Matrix result = Eigen::Map<const Matrix>(nearest.data(), points.rows(), 3);
  if (!((result - points).rowwise().norm().array() < farthest * size).all()) return std::nullopt;
  return result;
}

/// Empty if they are not needed, or cannot be made.
std::vector<Matrix> make_children(int surface, const Matrix& nodes) {
  const basis::Lagrange& lattice = basis::lagrange(2, mesh::triangle_degree(nodes.rows()));
  const double size = (nodes.colwise().maxCoeff() - nodes.colwise().minCoeff()).norm();
  const Matrix near_corners = (Matrix(3, 2) << 0.08, 0.08, 0.84, 0.08, 0.08, 0.84).finished();
  const Matrix checks = lattice.values(near_corners) * nodes;
  if ((project(surface, checks, size).value_or(checks) - checks).norm() < tolerance * size)
    return {};
  std::vector<Matrix> children;
  for (const auto& child : basis::children(2)) {
    const Matrix places = basis::barycentric(lattice.nodes()) * basis::child_vertices(2, child);
    const std::optional<Matrix> projected = project(surface, lattice.values(places) * nodes, size);
    if (!projected) return {};
    children.push_back(*projected);
  }
  return children;
}

void add_details(int surface, const Matrix& nodes, int halvings, std::vector<Matrix>& details) {
  const std::vector<Matrix> children =
      halvings < most_halvings ? make_children(surface, nodes) : std::vector<Matrix>();
  if (children.empty() && halvings > 0) details.push_back(nodes);
  for (const Matrix& child : children) add_details(surface, child, halvings + 1, details);
}

}  // namespace

std::vector<Matrix> detail_triangle(int surface, const Matrix& nodes) {
  std::string type;
  gmsh::model::getType(2, surface, type);
  std::vector<Matrix> details;
  // Only these have tips, and their projections are quick.
  if (type == "Cone" || type == "Surface of Revolution") add_details(surface, nodes, 0, details);
  return details;
}

}  // namespace rankine::formats
