#include "formats/tables.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "mesh/geometry.hpp"
#include "post/sampling.hpp"
#include "post/wall_loads.hpp"

namespace rankine::formats {
namespace {

using post::Setup, post::SurfacePoint;

std::string csv_numbers(const Row& values) {
  return fmt::format("{:.12g}", fmt::join(values.begin(), values.end(), ","));
}

std::string viscous_columns(const Setup& setup, const mesh::Mesh& mesh,
                            const std::optional<outputs::Estimate>& estimate,
                            const SurfacePoint& point) {
  const auto coefficients = [&](const post::WallLoad& own) {
    return setup.freestream ? fmt::format("{:.12g},{:.12g}", own.stanton, own.skin_friction) : ",";
  };
  const post::WallLoad load = post::measure_wall_loads(setup, mesh, point.side, point.reference)[0];
  const std::string text =
      fmt::format(",{:.12g},{:.12g},{:.12g},{},{},", setup.gas()->temperature(point.primitive),
                  load.heat_flux, load.shear.norm(), csv_numbers(load.shear), coefficients(load));
  if (!estimate) return text + ",,,";
  const post::WallLoad bar = post::wall_load_bar(setup, mesh, *estimate, point.side);
  return text +
         fmt::format("{:.12g},{:.12g},{}", bar.heat_flux, bar.shear.norm(), coefficients(bar));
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

std::string surface_csv(const Setup& setup, const mesh::Mesh& mesh,
                        const std::optional<outputs::Estimate>& estimate) {
  std::string text =
      fmt::format("wall,{},pressure,pressure_coefficient", fmt::join(setup.coordinates(), ","));
  if (setup.viscous()) {
    text += fmt::format(
        ",temperature,heat_flux,shear,shear_{},stanton,skin_friction,heat_flux_error,shear_error,"
        "stanton_error,skin_friction_error",
        fmt::join(setup.coordinates(), ",shear_"));
  }
  text += '\n';
  const int d = mesh.dimension;
  for (const SurfacePoint& point : sample_walls(setup, mesh, (d == 3 ? 1 : 2) * mesh.degree + 3)) {
    const double pressure = point.primitive[d + 1];
    text += fmt::format("{},{},{:.12g},", csv_text(setup.groups[point.group].label()),
                        csv_numbers(point.position), pressure);
    if (setup.freestream)
      text += fmt::format("{:.12g}", setup.freestream->pressure_coefficient(
                                         setup.gas()->pressure(point.primitive)));
    if (setup.viscous()) text += viscous_columns(setup, mesh, estimate, point);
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
