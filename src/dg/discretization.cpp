#include "dg/discretization.hpp"

#include <Eigen/LU>

#include "dg/tables.hpp"
#include "dg/viscosity.hpp"
#include "element/distortion.hpp"
#include "law/interface.hpp"
#include "mesh/geometry.hpp"
#include "profile.hpp"

namespace rankine::dg {
namespace {

using kernels::upload;

std::vector<int> list_columns(const mesh::Mesh& mesh, const mesh::Numbering& numbering,
                              int components) {
  const mesh::Neighbours neighbours = mesh::find_neighbours(mesh);
  const basis::Lagrange& basis = mesh.field_basis();
  std::vector<int> columns;
  const auto add = [&](int first, int count) {
    for (int k = 0; k < count; ++k) columns.push_back(first + k);
  };
  const int per_cell = basis.size() * components;
  for (int e = 0; e < mesh.size(); ++e) {
    add(e * per_cell, per_cell);
    for (int face = 0; face < mesh.faces(); ++face) {
      // A boundary face names the element's own nodes; those columns of its blocks are zero.
      const mesh::Side own{e, face};
      const mesh::Side other = neighbours[e][face].exists() ? neighbours[e][face] : own;
      for (const int node : mesh::matching_nodes(mesh, basis, own, other)) {
        add(other.cell * per_cell + node * components, components);
      }
    }
    for (const int node : numbering.node[e]) {
      add(mesh.size() * per_cell + node * mesh.dimension, mesh.dimension);
    }
  }
  return columns;
}

kernels::Conditions upload_conditions(const std::vector<Condition>& conditions, size_t components) {
  std::vector<kernels::BoundaryKind> kinds;
  std::vector<Formula> data;
  for (const Condition& condition : conditions) {
    kinds.push_back(condition.kind);
    data.insert(data.end(), condition.data.begin(), condition.data.end());
    data.resize(kinds.size() * components, constant(0));
  }
  return {upload("rankine::dg::boundary_kind", kinds), upload_formulas(data)};
}

}  // namespace

Discretization::Discretization(const Model& model, const mesh::Mesh& mesh)
    : physics_(model.physics),
      numbering_(mesh),
      columns_(list_columns(mesh, numbering_, physics_->components())),
      faults_("rankine::dg::faults", mesh.size()) {
  const int n = mesh.size(), d = mesh.dimension;
  tabulate(d, physics_->components(), mesh.degree, mesh.order, elements_);
  elements_.first_node = n * shape().constraint_rows();
  elements_.conditions = upload_conditions(model.conditions, physics_->components());
  elements_.column = upload<int**>("rankine::dg::column", columns_.data(), n, shape().columns());

  std::vector<int> conditions;
  std::vector<double> inverse_targets, damping;
  for (const mesh::Cell& cell : mesh.cells) {
    for (int face = 0; face <= d; ++face) {
      const int patch = cell.patch[face];
      conditions.push_back(patch == mesh::interior ? -1 : mesh.patch(patch).group);
    }
    damping.push_back(cell.damping * std::pow(mesh::target_size(cell), d - 1));
    const Matrix inverse = cell.target.inverse();
    inverse_targets.insert(inverse_targets.end(), inverse.data(), inverse.data() + inverse.size());
  }
  elements_.condition = upload<int**>("rankine::dg::condition", conditions.data(), n, d + 1);
  elements_.inverse_target =
      upload<double***>("rankine::dg::inverse_target", inverse_targets.data(), n, d, d);
  elements_.damping = upload("rankine::dg::damping", damping);
  set_weights(std::vector<double>(n, 1), std::vector<double>(n, 0));

  if (!model.source.empty()) source_ = tabulate_source(model, mesh.degree, mesh.order);
  if (model.deviation) {
    const Matrix weight = std::sqrt(2.0) / mesh::mean_size(mesh) * model.deviation->weight;
    deviation_ = tabulate_deviation(d, mesh.degree, mesh.order, weight);
    elements_.shape.test_modes = shape().solution_nodes;
    elements_.shape.deviation_rows =
        static_cast<int>(weight.rows()) * deviation_->quadrature.extent_int(0);
  }
  if (model.viscosity > 0)
    viscous_term_ =
        upload_sparse(model.viscosity * negative_laplacian(mesh, physics_->components()));
}

Vector Discretization::pack(const mesh::Mesh& mesh) const {
  std::vector<double> z;
  for (const mesh::Cell& cell : mesh.cells) {
    z.insert(z.end(), cell.field.data(), cell.field.data() + cell.field.size());
  }
  const Matrix nodes = numbering_.gather(mesh);
  z.insert(z.end(), nodes.data(), nodes.data() + nodes.size());
  return upload("rankine::dg::z", z);
}

void Discretization::unpack(const Vector& z, mesh::Mesh& mesh) const {
  const std::vector<double> host = kernels::download(z);
  const double* next = host.data();
  for (mesh::Cell& cell : mesh.cells) {
    cell.field = Eigen::Map<const Matrix>(next, shape().solution_nodes, shape().components);
    next += cell.field.size();
  }
  numbering_.scatter(Eigen::Map<const Matrix>(next, numbering_.size, mesh.dimension), mesh);
}

void Discretization::set_nodes(const Matrix& nodes, const Vector& z) const {
  Kokkos::deep_copy(kernels::segment(z, solution_size(), node_size()),
                    upload<double*>("rankine::dg::nodes", nodes.data(), nodes.size()));
}

void Discretization::set_weights(const std::vector<double>& residual,
                                 const std::vector<double>& distortion) {
  elements_.residual_weight = upload("rankine::dg::residual_weight", residual);
  elements_.distortion_weight = upload("rankine::dg::distortion_weight", distortion);
}

kernels::Residuals Discretization::allocate_residuals() const {
  const size_t n = size();
  return {Vector("rankine::dg::constraint", solution_size()),
          Vector("rankine::dg::objective", n * shape().objective_rows())};
}

kernels::Blocks Discretization::allocate_blocks(int count, bool distortion_only) const {
  using Block = kernels::Array<double***>;
  const kernels::Shape& s = shape();
  const int whole = distortion_only ? 0 : 1;
  return {Block("rankine::dg::constraint_blocks", count, whole * s.constraint_rows(), s.columns()),
          Block("rankine::dg::objective_blocks", count, distortion_only ? 1 : s.objective_rows(),
                s.columns()),
          Block("rankine::dg::stiffness", count, s.geometry_nodes, s.geometry_nodes),
          Block("rankine::dg::jump", count, whole * s.all_face_points(), s.components)};
}

void Discretization::evaluate(const Vector& z, const kernels::Residuals& out) const {
  const kernels::Region region("residual");
  physics_->law().evaluate(elements_, z, out);
  if (source_) kernels::add_source(elements_, *source_, z, out);
  if (viscous_term_.row_begin.size() > 0) kernels::multiply(viscous_term_, z, out.constraint, true);
  if (deviation_) return kernels::deviation(elements_, *deviation_, z, out.objective);
  kernels::distortion(elements_, z, out.objective);
}

kernels::Residuals Discretization::evaluate(const mesh::Mesh& mesh) const {
  kernels::Residuals out = allocate_residuals();
  evaluate(pack(mesh), out);
  return out;
}

Discretization::Parts Discretization::parts(const kernels::Residuals& residuals) const {
  const std::vector<double> values = kernels::download(residuals.objective);
  const int width = shape().objective_rows();
  const Eigen::Map<const Matrix> rows(values.data(), size(), width);
  return {rows.leftCols(width - 1).rowwise().norm(), rows.col(width - 1)};
}

void Discretization::linearize(const kernels::Elements& elements, const Vector& z,
                               const Vector& objective, const Vector& damping,
                               const kernels::Blocks& out) const {
  const kernels::Region region("jacobian");
  physics_->law().linearize(elements, z, out);
  if (source_) kernels::add_source_jacobian(elements, *source_, z, out);
  if (deviation_) return kernels::deviation_jacobian(elements, *deviation_, z, damping, out);
  kernels::distortion_jacobian(elements, z, objective, damping, out);
}

bool Discretization::valid(const Vector& z) const {
  const kernels::Region region("validity");
  physics_->law().count_faults(elements_, z, faults_);
  return kernels::norm_1(faults_) == 0;
}

void Discretization::safeguard(const Vector& from, const Vector& to, double reach) const {
  const kernels::Region region("validity");
  physics_->law().safeguard(elements_, from, to, reach);
}

}  // namespace rankine::dg
