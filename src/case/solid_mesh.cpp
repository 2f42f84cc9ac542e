// The functions of first_mesh.hpp for a solid body.
#include "case/axes.hpp"
#include "case/first_mesh.hpp"
#include "formats/body_sheet.hpp"
#include "formats/filling.hpp"
#include "formats/solid.hpp"
#include "geometry/joints.hpp"

namespace rankine::cases {

bool has_solid(const CaseFile& file) {
  using formats::MeshFormat;
  const Value body = file["mesh.body"];
  const std::optional<MeshFormat> format =
      formats::format_of(file.path().parent_path() / file["mesh.file"].text);
  if (format == MeshFormat::stl && body.given && body.number == 0)
    body.reject("is false, and an STL file is always a solid body. Remove it");
  if (body.number != 0 && format != MeshFormat::stl && format != MeshFormat::step)
    body.reject("needs a STEP or STL file");
  return format == MeshFormat::stl || body.number != 0;
}

geometry::Body read_body(const CaseFile& file, const std::filesystem::path& path,
                         const Notice& notice) {
  const Eigen::Matrix3d axes = file["mesh.scale"].number * read_axes(file, 3);
  geometry::Body body =
      about_file(path.string(), [&] { return formats::read_solid(path, notice); });
  for (geometry::Point& x : body.facets.points) x = axes * x;
  return body;
}

/// The steps let near Mach numbers share a domain.
geometry::Flight choose_flight(const CaseFile& file, const Setup& setup) {
  if (!setup.freestream)
    throw InputError(file.path().string() +
                     ": a solid needs a free stream. Give --mach, or freestream.mach");
  geometry::Flight flight{0,
                          file["mesh.half"].number != 0 && file["freestream.sideslip"].number == 0};
  for (const double mach : {1.2, 1.5, 2.0, 3.0, 5.0}) {
    if (setup.freestream->mach >= mach) flight.mach = mach;
  }
  return flight;
}

FirstMesh mesh_about_solid(const CaseFile& file, const std::filesystem::path& path,
                           const Setup& setup, const formats::MeshingOptions& options,
                           const Notice& notice) {
  FirstMesh first;
  const geometry::Flight& flight = first.flight.emplace(choose_flight(file, setup));
  const geometry::Body body = read_body(file, path, notice);
  notice(formats::describe_body(body)[0]);
  geometry::Domain domain;
  const auto surround_and_fill = [&](double hairline) {
    domain = geometry::surround(body, flight, hairline);
    std::vector<std::vector<int>> groups(domain.names.size());
    for (size_t part = 0; part < groups.size(); ++part) groups[part] = {static_cast<int>(part)};
    const formats::GmshSession session;
    return formats::fill(domain.enclosure, groups, options);
  };
  first.raw = about_file(path.string(),
                         [&] { return geometry::with_narrowest_hairline(surround_and_fill); });
  first.mirror = domain.mirror;
  first.parts = domain.body_parts;
  if (domain.mirror) notice("it is its own mirror image: half is solved, and the whole reported");
  if (domain.has_base) notice("its base is not solved, and counts at the free stream's pressure");
  for (const std::string& name : domain.names)
    first.raw.groups.push_back({static_cast<int>(first.raw.groups.size()) + 1, name});
  return first;
}

}  // namespace rankine::cases
