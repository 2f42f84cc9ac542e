#include "formats/scene.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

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
constexpr const char* script =
#include "scene.inc"
    ;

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

/// The walls and the tracked faces, each by the nodes of one lattice.
struct Scene {
  const basis::Lagrange& lattice;
  Eigen::Matrix3d view;
  Matrix walls = {}, shocks = {};  ///< (node of each face in turn, coordinate)
  Eigen::VectorXd pressures = {};  ///< On the walls.
};

Scene sample_scene(const post::Setup& setup, const mesh::Mesh& mesh,
                   const std::vector<mesh::Side>& shock) {
  std::vector<mesh::Side> walls;
  if (setup.has_walls()) walls = post::wall_faces(setup, mesh);
  Scene scene{basis::lagrange(2, walls.size() > 1500  ? 2
                                 : walls.size() > 100 ? 4
                                                      : 8),
              choose_view(mesh, walls)};
  const Eigen::Index nodes = scene.lattice.size();
  const Matrix geometry = basis::lagrange(2, mesh.order).values(scene.lattice.nodes());
  const auto places = [&](const std::vector<mesh::Side>& sides) {
    Matrix all(nodes * static_cast<int>(sides.size()), 3);
    for (int k = 0; k < static_cast<int>(sides.size()); ++k)
      all.middleRows(k * nodes, nodes) =
          geometry * mesh::face_nodes(mesh, mesh.cells[sides[k].cell], sides[k].face);
    return all;
  };
  scene.walls = places(walls);
  scene.shocks = places(shock);
  scene.pressures.resize(scene.walls.rows());
  int row = 0;
  for (const mesh::Side side : walls) {
    const Matrix states =
        mesh.field_basis().values(basis::points_on_face(3, side.face, scene.lattice.nodes())) *
        mesh.cells[side.cell].field;
    for (int k = 0; k < nodes; ++k)
      scene.pressures[row++] = setup.gas()->pressure(setup.primitive(states.row(k)));
  }
  return scene;
}

std::string json_list(const Matrix& values) {
  return fmt::format("[{:.4g}]", fmt::join(values.data(), values.data() + values.size(), ","));
}

std::vector<Shape> list_shapes(const Scene& scene) {
  const basis::Lagrange& lattice = scene.lattice;
  std::vector<Shape> shapes;
  const post::Simplices triangles = post::subdivide(lattice);
  for (int first = 0; first < scene.walls.rows(); first += lattice.size()) {
    const Matrix x = scene.walls.middleRows(first, lattice.size()) * scene.view;
    for (const std::vector<int>& nodes : triangles)
      shapes.push_back({x(nodes, Eigen::indexing::all),
                        scene.pressures.segment(first, lattice.size())(nodes).mean()});
  }
  std::vector<int> outline;
  for (int edge = 0; edge < 3; ++edge)
    outline.insert(outline.end(), lattice.face_nodes(edge).begin() + 1,
                   lattice.face_nodes(edge).end());
  for (int first = 0; first < scene.shocks.rows(); first += lattice.size())
    shapes.push_back(
        {scene.shocks.middleRows(first, lattice.size())(outline, Eigen::indexing::all) * scene.view,
         {}});
  // The furthest come first.
  std::stable_sort(shapes.begin(), shapes.end(), [](const Shape& a, const Shape& b) {
    return a.points.col(2).mean() > b.points.col(2).mean();
  });
  return shapes;
}

}  // namespace

std::string scene_svg(const post::Setup& setup, const mesh::Mesh& mesh,
                      const std::vector<mesh::Side>& shock) {
  const std::vector<Shape> shapes = list_shapes(sample_scene(setup, mesh, shock));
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

std::string scene_html(const post::Setup& setup, const mesh::Mesh& mesh,
                       const std::vector<mesh::Side>& shock) {
  const Scene scene = sample_scene(setup, mesh, shock);
  const bool has_walls = scene.walls.size() > 0;
  const Matrix& subject = has_walls ? scene.walls : scene.shocks;
  if (subject.size() == 0) return {};
  Row low = subject.colwise().minCoeff();
  const Row high = subject.colwise().maxCoeff();
  if (setup.request.mirrored)
    low[2] = 2 * (setup.mirror - setup.units.origin[2]) / setup.units.length[2] - high[2];
  const Row centre = (low + high) / 2;
  const double least = has_walls ? scene.pressures.minCoeff() : 0,
               greatest = has_walls
                              ? std::max(scene.pressures.maxCoeff(), least + 1e-6 * std::abs(least))
                              : 1;
  std::vector<std::string> triangles, stops;
  for (const std::vector<int>& nodes : post::subdivide(scene.lattice))
    triangles.push_back(fmt::format("[{}]", fmt::join(nodes, ",")));
  const Matrix colours = band_colours();
  for (const auto& colour : colours.rowwise())
    stops.push_back(fmt::format("rgb({:.0f})", fmt::join(colour, ",")));
  return fmt::format(
      R"html(<label><input type="checkbox" id="shocks" checked> tracked shocks</label>
Drag to turn, and scroll to zoom.
<canvas id="solid"></canvas>
<div>Pressure {0:.4g}<span id="range" style="background: linear-gradient(to right, {2})"></span>{1:.4g}
<span id="scene-reading"></span></div>
<noscript><style>#solid {{ display: none }}</style>
{3}</noscript>
<script type="application/json" id="scene-data">{{"low":{0},"high":{1},"size":{4},"mirrored":{5},"yaw":{6},"pitch":{7},
"nodes":{8},"triangles":[{9}],"colours":{10},"walls":{{"points":{11},"shares":{12}}},"shocks":{{"points":{13}}}}}</script>
<script>
{14}</script>
)html",
      least, greatest, fmt::join(stops, ","), scene_svg(setup, mesh, shock),
      1.3 * (high - low).norm(), setup.request.mirrored,
      std::atan2(scene.view(0, 2), -scene.view(2, 2)), -std::asin(scene.view(1, 2)),
      scene.lattice.size(), fmt::join(triangles, ","), json_list(colours),
      json_list(scene.walls.rowwise() - centre),
      json_list((scene.pressures.array() - least) / (greatest - least)),
      json_list(scene.shocks.rowwise() - centre), script);
}

}  // namespace rankine::formats
