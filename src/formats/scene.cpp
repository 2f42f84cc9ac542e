#include "formats/scene.hpp"

#include <fmt/format.h>

#include <Eigen/Geometry>
#include <algorithm>

#include "formats/picture.hpp"
#include "mesh/geometry.hpp"
#include "post/drawing.hpp"
#include "post/sampling.hpp"

namespace rankine::formats {
namespace {

using mesh::Vector3;

constexpr double longest_side = 560;

/// A small triangle of a wall, or the outline of a tracked face.
struct Shape {
  Matrix points;  ///< (point, to the right, down and away)
  std::optional<double> pressure;
};

/// (coordinate, axis of the page). The eye is upstream, and on the side that the walls face.
Eigen::Matrix3d choose_view(const mesh::Mesh& mesh, const std::vector<mesh::Side>& walls) {
  Vector3 inward = Vector3::Zero();
  double area = 1e-300;
  for (const mesh::Side side : walls) {
    const Vector3 normal = mesh::sample_face(mesh, side, 0).normal.row(0);
    inward += normal;
    area += normal.norm();
  }
  inward[0] = 0;
  const Vector3 away = (Vector3(0.55, -0.1, -0.45) + inward / area).normalized();
  const Vector3 right = away.cross(Vector3::UnitY()).normalized();
  Eigen::Matrix3d view;
  view << right, away.cross(right), away;
  return view.transpose();
}

std::vector<Shape> list_shapes(const post::Setup& setup, const mesh::Mesh& mesh,
                               const std::vector<mesh::Side>& shock) {
  std::vector<mesh::Side> walls;
  if (setup.has_walls()) walls = post::wall_faces(setup, mesh);
  const Eigen::Matrix3d view = choose_view(mesh, walls);
  const basis::Lagrange& lattice = basis::lagrange(2, walls.size() > 1500  ? 2
                                                      : walls.size() > 100 ? 4
                                                                           : 8);
  const Matrix geometry = basis::lagrange(2, mesh.order).values(lattice.nodes());
  const auto places = [&](mesh::Side side) -> Matrix {
    return geometry * mesh::face_nodes(mesh, mesh.cells[side.cell], side.face) * view;
  };
  std::vector<Shape> shapes;
  const post::Simplices triangles = post::subdivide(lattice);
  for (const mesh::Side side : walls) {
    const Matrix x = places(side), reference = basis::points_on_face(3, side.face, lattice.nodes());
    const Matrix states = mesh.field_basis().values(reference) * mesh.cells[side.cell].field;
    for (const std::vector<int>& nodes : triangles) {
      const Row w = setup.primitive(states(nodes, Eigen::all).colwise().mean());
      shapes.push_back({x(nodes, Eigen::all), setup.gas()->pressure(w)});
    }
  }
  std::vector<int> outline;
  for (int edge = 0; edge < 3; ++edge)
    outline.insert(outline.end(), lattice.face_nodes(edge).begin() + 1,
                   lattice.face_nodes(edge).end());
  for (const mesh::Side side : shock) shapes.push_back({places(side)(outline, Eigen::all), {}});
  // The furthest come first.
  std::stable_sort(shapes.begin(), shapes.end(), [](const Shape& a, const Shape& b) {
    return a.points.col(2).mean() > b.points.col(2).mean();
  });
  return shapes;
}

}  // namespace

std::string scene_svg(const post::Setup& setup, const mesh::Mesh& mesh,
                      const std::vector<mesh::Side>& shock) {
  const std::vector<Shape> shapes = list_shapes(setup, mesh, shock);
  if (shapes.empty()) return {};
  Row low = shapes[0].points.row(0), high = low;
  double least = HUGE_VAL, greatest = -HUGE_VAL;
  for (const Shape& shape : shapes) {
    low = low.cwiseMin(shape.points.colwise().minCoeff());
    high = high.cwiseMax(shape.points.colwise().maxCoeff());
    least = std::min(least, shape.pressure.value_or(least));
    greatest = std::max(greatest, shape.pressure.value_or(greatest));
  }
  const double scale = longest_side / (high - low).head(2).maxCoeff();
  std::string paths;
  for (const Shape& shape : shapes) {
    const Matrix page = scale * (shape.points.rowwise() - low);
    paths +=
        shape.pressure
            ? start_band((*shape.pressure - least) / (greatest - least + 1e-6 * std::abs(least)))
            : "<path class='shock' fill='#e8262b' fill-opacity='.06' stroke='#e8262b' d='";
    for (int k = 0; k < page.rows(); ++k)
      paths += fmt::format("{}{:.1f} {:.1f}", k == 0 ? 'M' : ' ', page(k, 0), page(k, 1));
    paths += &shape == &shapes.back() ? "z'/>" : "z'/>\n";
  }
  return frame_picture(paths, scale * (high - low).head(2),
                       least <= greatest ? "pressure on the walls" : "", least, greatest);
}

}  // namespace rankine::formats
