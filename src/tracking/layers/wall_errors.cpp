#include "tracking/layers/wall_errors.hpp"

#include <algorithm>
#include <map>

#include "basis/quadrature.hpp"
#include "dg/wall_flux.hpp"
#include "mesh/geometry.hpp"

namespace rankine::tracking {
namespace {

/// A flux is measured against itself plus this part of the walls' mean, since it may vanish.
constexpr double floor_part = 0.5;
/// A layer that is too coarse across the wall also makes the fluxes jump, by up to this part of the
/// miss.
constexpr double ripple_part = 0.6;

/// The root mean squares of the shear and of the heat flux.
Eigen::Array2d sizes_of(const Matrix& loads) {
  return Eigen::Array2d(loads.leftCols(loads.cols() - 1).norm(), loads.rightCols(1).norm()) /
         std::sqrt(loads.rows());
}

}  // namespace

WallErrors::WallErrors(const dg::Model& model, const mesh::Mesh& mesh, const NoSlipWalls& walls) {
  const int d = mesh.dimension;
  std::vector<Eigen::Array2d> sizes, misses;
  std::vector<double> areas;
  std::vector<Matrix> at_vertices;
  std::map<std::pair<int, int>, std::vector<std::pair<size_t, int>>>
      shared;  // By patch and vertex: faces, and its place in them.
  Eigen::Array2d typical(0, 0);
  double area = 0, speed = 0;
  const auto patch_of = [&](mesh::Side side) { return mesh.cells[side.cell].patch[side.face]; };
  for (const NoSlipWalls::Face& face : walls.faces()) {
    const mesh::FaceSamples samples = mesh::sample_face(mesh, face.side, 2 * mesh.degree + 1);
    const dg::WallFlux flux = dg::measure_wall_flux(model, mesh, face.side, samples.reference);
    sizes.push_back(sizes_of(flux.loads()));
    misses.push_back(sizes_of(flux.penalty));
    area += areas.emplace_back(samples.normal.rowwise().norm().sum());
    typical += areas.back() * sizes.back();
    const Matrix ends = basis::points_on_face(d, face.side.face, basis::reference_vertices(d - 1));
    at_vertices.push_back(dg::project_wall_loads(model, mesh, face.side, ends));
    for (int k = 0; k < d; ++k)
      shared[{patch_of(face.side), face.vertices[k]}].emplace_back(sizes.size() - 1, k);
    speed = std::max(speed,
                     model.physics->wave_speed(mesh::mean_field(mesh, mesh.cells[face.side.cell])));
  }
  // Near the recovery temperature the heat flux is a small difference, and in still gas the shear
  // is.
  const Eigen::Array2d floor =
      floor_part * typical.max(0.2 * Eigen::Array2d(typical[1] / speed, typical[0] * speed)) /
          area +
      1e-14;
  for (size_t f = 0; f < sizes.size(); ++f) {
    const NoSlipWalls::Face& face = walls.faces()[f];
    Eigen::Array2d jump(0, 0);
    for (int k = 0; k < d; ++k) {
      for (const auto& [other, place] : shared[{patch_of(face.side), face.vertices[k]}]) {
        jump = jump.max(sizes_of(at_vertices[f].row(k) - at_vertices[other].row(place)) -
                        ripple_part * misses[f].max(misses[other]));
      }
    }
    const double part = walls.is_singular(face.centre) ? 0 : 1;
    across.push_back(part * (misses[f] / (sizes[f] + floor)).maxCoeff());
    along.push_back(part * (jump / (sizes[f] + floor)).maxCoeff());
    largest = std::max(largest, of(f));
    mean += areas[f] / area * of(f);
  }
}

}  // namespace rankine::tracking
