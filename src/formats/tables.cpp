#include "formats/tables.hpp"

#include <fmt/format.h>

#include "mesh/geometry.hpp"
#include "post/sampling.hpp"

namespace rankine::formats {
namespace {

using post::Setup, post::SurfacePoint;

std::string csv_numbers(const Row& values) {
  return fmt::format("{:.12g}", fmt::join(values.begin(), values.end(), ","));
}

}  // namespace

std::string csv_text(const std::string& name) {
  std::string field = name.find_first_of("=+-@\t") == 0 ? "'" : "";
  for (const char c : name) field += c == '"' ? "\"\"" : std::string(1, c);
  return field.find_first_of(",\"\n\r;") == std::string::npos ? field : '"' + field + '"';
}

std::string history_csv(const std::vector<tracking::Record>& history) {
  std::string text =
      "iteration,phase,degree,geometry_degree,elements,objective,enriched_residual,residual_norm,"
      "optimality,step_length,regularization,distortion_weight,krylov_iterations\n";
  for (const tracking::Record& r : history) {
    text += fmt::format("{},{},{},{},{},{:.9e},{:.9e},{:.9e},{:.3e},{:.3g},{:.3e},{:.3e},{}\n",
                        r.iteration, r.phase, r.degree, r.order, r.elements, r.objective,
                        r.enriched_residual, r.residual_norm, r.optimality, r.step_length,
                        r.regularization, r.distortion_weight, r.krylov_iterations);
  }
  return text;
}

std::string surface_csv(const Setup& setup, const mesh::Mesh& mesh) {
  std::string text =
      fmt::format("wall,{},pressure,pressure_coefficient\n", fmt::join(setup.coordinates(), ","));
  const int d = mesh.dimension;
  for (const SurfacePoint& point : sample_walls(setup, mesh, (d == 3 ? 1 : 2) * mesh.degree + 3)) {
    const double pressure = point.primitive[d + 1];
    text += fmt::format("{},{},{:.12g},", csv_text(setup.groups[point.group].label()),
                        csv_numbers(point.position), pressure);
    if (setup.freestream)
      text += fmt::format("{:.12g}", setup.freestream->pressure_coefficient(point.primitive));
    text += '\n';
  }
  return text;
}

std::string profile_csv(const Setup& setup, const mesh::Mesh& mesh) {
  constexpr int per_cell = 13;
  std::string text =
      setup.gas() ? "element,x,density,velocity,pressure,mach\n" : "element,x,value\n";
  int count = 0;
  for (const SurfacePoint& point : sample_line(setup, mesh, per_cell)) {
    text += fmt::format("{},{:.15g},{}", count++ / per_cell, point.position[0],
                        csv_numbers(point.primitive));
    text += setup.gas() ? fmt::format(",{:.12g}\n", setup.mach(point.primitive)) : "\n";
  }
  return text;
}

std::string slices_csv(const Setup& setup, const mesh::Mesh& mesh) {
  constexpr int samples = 400;
  const Matrix box = mesh::bounding_box(mesh);
  const double left = box(0, 0), right = box(1, 0);
  std::string text = setup.gas() ? "t,x,density,velocity,pressure\n" : "t,x,value\n";
  for (const double time : setup.times) {
    for (int k = 0; k < samples; ++k) {
      Row point =
          setup.units.position(Row::Constant(2, left + (right - left) * (k + 0.5) / samples));
      point[1] = time;
      text += fmt::format("{:.12g},{:.12g},{}\n", time, point[0],
                          csv_numbers(sample(setup, mesh, point)));
    }
  }
  return text;
}

}  // namespace rankine::formats
