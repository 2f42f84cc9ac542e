#include "dg/gauges.hpp"

#include "basis/quadrature.hpp"
#include "dg/diffusion.hpp"
#include "dg/tables.hpp"
#include "dg/wall_flux.hpp"
#include "element/gauges.hpp"

namespace rankine::dg {
namespace {

using kernels::upload;

constexpr const char* label = "rankine::dg::gauges";

void tabulate(const mesh::Mesh& mesh, const basis::Quadrature& rule, const Matrix& weights,
              kernels::Gauges& gauges) {
  const int d = mesh.dimension;
  const Eigen::Index count = rule.weights.size();
  Matrix stations((d + 1) * count, d);
  for (int face = 0; face <= d; ++face)
    stations.middleRows(face * count, count) = basis::points_on_face(d, face, rule.points);
  const auto table_of = [&](const basis::Lagrange& basis) {
    const Matrix table = tabulate_with_derivatives(basis, stations).leftCols(basis.size());
    return upload<double***>(label, table.data(), stations.rows(), d + 1, basis.size());
  };
  gauges.solution = table_of(mesh.field_basis());
  gauges.geometry = table_of(mesh.geometry_basis());
  gauges.weight = upload<double**>(label, weights.data(), weights.rows(), count);
}

void bind_faces(const Model& model, const mesh::Mesh& mesh, const std::vector<mesh::Side>& faces,
                kernels::Gauges& gauges) {
  std::vector<double> cells;
  std::vector<int> numbers, groups;
  std::vector<kernels::BoundaryKind> kinds;
  std::vector<kernels::Contact> contacts;
  for (const mesh::Side side : faces) {
    const mesh::Cell& cell = mesh.cells[side.cell];
    for (const Matrix* part : {&cell.field, &cell.nodes})
      cells.insert(cells.end(), part->data(), part->data() + part->size());
    numbers.push_back(side.face);
    groups.push_back(mesh.patch(cell.patch[side.face]).group);
    kinds.push_back(boundary_kind(model, mesh, side));
    contacts.push_back(model.conditions[groups.back()].contact);
  }
  gauges.cell = upload<double**>(label, cells.data(), faces.size(), cells.size() / faces.size());
  gauges.face = upload(label, numbers);
  gauges.condition = upload(label, groups);
  gauges.kind = upload(label, kinds);
  gauges.contact = upload(label, contacts);
}

kernels::Formulas upload_data(const Model& model, const Formula& depth) {
  std::vector<Formula> data = list_data(model.conditions, model.physics->components());
  data.push_back(depth);
  return upload_formulas(data);
}

template <class View>
Matrix fetch(const View& view, Eigen::Index rows) {
  const std::vector<double> host = kernels::download(view);
  return Eigen::Map<const Matrix>(host.data(), rows, static_cast<Eigen::Index>(host.size()) / rows);
}

/// `gauges` has the rule and the weights.
Readings read(const Model& model, const mesh::Mesh& mesh, const std::vector<mesh::Side>& faces,
              const Datum& datum, bool with_slopes, kernels::Gauges& gauges) {
  const auto count = static_cast<Eigen::Index>(faces.size());
  bind_faces(model, mesh, faces, gauges);
  gauges.data = upload_data(model, datum.depth);
  gauges.viscous = model.transport.has_value();
  if (model.transport) gauges.transport = *model.transport;
  gauges.penalty = diffusion_penalty(mesh.dimension, mesh.degree);
  gauges.ambient = datum.pressure;
  std::copy(datum.origin.begin(), datum.origin.end(), gauges.origin);
  gauges.values = kernels::Array<double**>(std::string(label), count, gauge::quantities);
  gauges.slopes = kernels::Array<double***>(std::string(label), count, gauge::quantities,
                                            with_slopes ? gauges.cell.extent(1) : 0);
  launch_gauges(*model.physics->gas(), gauges);
  return {fetch(gauges.values, count), fetch(gauges.slopes, count * gauge::quantities)};
}

}  // namespace

Readings read_gauges(const Model& model, const mesh::Mesh& mesh,
                     const std::vector<mesh::Side>& faces, const Datum& datum, bool with_slopes) {
  if (faces.empty()) return {Matrix(0, gauge::quantities), {}};
  const int d = mesh.dimension;
  const basis::Quadrature& rule = basis::quadrature(d - 1, 3 * mesh.degree + (d - 1) * mesh.order);
  const Matrix weights = basis::reference_volume(d - 1) *
                         rule.weights.transpose().replicate(static_cast<int>(faces.size()), 1);
  kernels::Gauges gauges;
  tabulate(mesh, rule, weights, gauges);
  return read(model, mesh, faces, datum, with_slopes, gauges);
}

Readings read_wall_point(const Model& model, const mesh::Mesh& mesh, const std::vector<Spot>& spots,
                         bool with_slopes) {
  const basis::Quadrature& rule = wall_rule(mesh);
  std::vector<mesh::Side> faces;
  Matrix weights(spots.size(), rule.weights.size());
  for (int k = 0; k < weights.rows(); ++k) {
    faces.push_back(spots[k].side);
    weights.row(k) = wall_projection(mesh, spots[k].side.face, spots[k].reference) /
                     static_cast<double>(spots.size());
  }
  kernels::Gauges gauges;
  gauges.pointwise = true;
  tabulate(mesh, rule, weights, gauges);
  return read(model, mesh, faces, {}, with_slopes, gauges);
}

}  // namespace rankine::dg
