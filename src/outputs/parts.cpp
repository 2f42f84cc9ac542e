#include "outputs/parts.hpp"

#include <map>

#include "mesh/geometry.hpp"

namespace rankine::outputs {
namespace {

bool is_base(const Request& request, const tracking::Progress& progress, mesh::Side side) {
  constexpr double square = 0.85, grazing = 0.05;  // Cosines between the stream and the normal.
  if (request.wind.size() == 0) return false;
  const mesh::Mesh& mesh = progress.mesh;
  const mesh::Patch& patch = mesh.patch(mesh.cells[side.cell].patch[side.face]);
  const double facing =
      -mesh::sample_face(mesh, side, 1).normal.colwise().sum().normalized().dot(request.wind);
  const bool flat = mesh.dimension == 2 ? patch.curve.straight() : patch.surface.flat();
  return (flat && facing > square) || (facing > grazing && progress.in_wake(side.cell));
}

}  // namespace

std::vector<Part> list_parts(const Request& request, const dg::Model& model,
                             const tracking::Progress& progress) {
  const mesh::Mesh& mesh = progress.mesh;
  std::map<std::tuple<int, bool, bool>, Part> found;
  for (int e = 0; e < mesh.size() && !request.roles.empty(); ++e) {
    for (int face = 0; face < mesh.faces(); ++face) {
      if (mesh.cells[e].patch[face] == mesh::interior) continue;
      Part part{mesh.patch(mesh.cells[e].patch[face]).group};
      if (request.roles[part.group] == Request::Role::none) continue;
      part.wall = request.roles[part.group] == Request::Role::wall;
      part.base = part.wall && is_base(request, progress, {e, face});
      part.in_wake = part.base && (progress.in_wake(e) || !model.transport);
      part.heated = part.wall && model.transport &&
                    model.conditions[part.group].contact == kernels::Contact::isothermal;
      found.emplace(std::tuple(part.group, part.base, part.in_wake), part)
          .first->second.faces.push_back({e, face});
    }
  }
  std::vector<Part> parts;
  parts.reserve(found.size());
  for (auto& entry : found) parts.push_back(std::move(entry.second));
  return parts;
}

std::vector<int> list_quantities(const Request& request, int dimension, const Part& part) {
  std::vector<int> list;
  if (!part.wall) list.push_back(gauge::mass);
  for (int c = 0; c < request.axes(dimension); ++c) list.push_back(gauge::force + c);
  if (!part.wall) return list;
  if (part.heated) list.push_back(gauge::heat);
  for (int c = request.axes(dimension) == 3 ? 0 : 2; c < 3 && !request.axisymmetric; ++c)
    list.push_back(gauge::moment + c);
  return list;
}

Matrix sum_parts(const Request& request, const dg::Model& model, const mesh::Mesh& mesh,
                 const std::vector<Part>& parts) {
  std::vector<mesh::Side> faces;
  for (const Part& part : parts) faces.insert(faces.end(), part.faces.begin(), part.faces.end());
  const Matrix values = dg::read_gauges(model, mesh, faces, request.datum).values;
  Matrix sums(parts.size(), gauge::quantities);
  Eigen::Index first = 0;
  for (int k = 0; k < sums.rows(); ++k) {
    const auto count = static_cast<Eigen::Index>(parts[k].faces.size());
    sums.row(k) = values.middleRows(first, count).colwise().sum();
    first += count;
  }
  return sums;
}

}  // namespace rankine::outputs
