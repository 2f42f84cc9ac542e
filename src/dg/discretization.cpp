#include "dg/discretization.hpp"

#include <algorithm>

#include "basis/square.hpp"
#include "dg/diffusion.hpp"
#include "dg/laws.hpp"
#include "dg/penalties.hpp"
#include "dg/tables.hpp"
#include "element/digest.hpp"
#include "element/distortion.hpp"
#include "element/wall_penalty.hpp"
#include "law/interface.hpp"
#include "mesh/geometry.hpp"
#include "profile.hpp"

namespace rankine::dg {
namespace {

using kernels::upload, kernels::upload_into;

std::vector<int> choose_owners(const mesh::Mesh& mesh, int ranks) {
  if (ranks == 1) return std::vector<int>(mesh.size(), 0);
  parallel::Graph graph;
  for (const auto& sides : mesh::find_neighbours(mesh)) {
    graph.emplace_back();
    for (const mesh::Side other : sides) {
      if (other.exists()) graph.back().push_back(other.cell);
    }
  }
  return parallel::partition(graph, ranks);
}

parallel::Layout lay_out(const mesh::Mesh& mesh, const std::vector<int>& owners, int components,
                         parallel::Ranks ranks) {
  const int width = mesh.field_basis().size() * components;
  if (ranks.size() == 1) return {mesh.size(), width};
  const mesh::Neighbours neighbours = mesh::find_neighbours(mesh);
  parallel::Graph read(ranks.size());
  for (int e = 0; e < mesh.size(); ++e) {
    read[owners[e]].push_back(e);
    for (const mesh::Side other : neighbours[e]) {
      if (other.exists() && owners[other.cell] != owners[e]) read[owners[e]].push_back(other.cell);
    }
  }
  return {ranks, owners, read, width};
}

/// A face that the cell leads, or that is on the boundary, names the cell's own nodes again.
std::vector<std::vector<int>> list_reach(const mesh::Mesh& mesh, const mesh::Numbering& numbering,
                                         bool diffuses) {
  std::vector<std::vector<int>> reach = numbering.node;
  if (!diffuses) return reach;
  const mesh::Neighbours neighbours = mesh::find_neighbours(mesh);
  for (int e = 0; e < mesh.size(); ++e) {
    for (int face = 0; face < mesh.faces(); ++face) {
      const mesh::Side own{e, face}, across = neighbours[e][face];
      const mesh::Side other = across.exists() && !leads(mesh, own, across) ? across : own;
      for (const int node : outer_nodes(mesh, mesh.geometry_basis(), own, other))
        reach[e].push_back(numbering.node[other.cell][node]);
    }
  }
  return reach;
}

std::vector<int> list_columns(const mesh::Mesh& mesh, const std::vector<std::vector<int>>& reach,
                              const parallel::Layout& cells, int components, bool diffuses) {
  const mesh::Neighbours neighbours = mesh::find_neighbours(mesh);
  const basis::Lagrange& basis = mesh.field_basis();
  std::vector<int> columns;
  const auto add = [&](int first, int count) {
    for (int k = 0; k < count; ++k) columns.push_back(first + k);
  };
  const int per_cell = cells.width(), first_node = static_cast<int>(cells.held().size()) * per_cell;
  for (const int e : cells.held()) {
    add(cells.place(e) * per_cell, per_cell);
    for (int face = 0; face < mesh.faces(); ++face) {
      // A boundary face names the element's own nodes; those columns of its blocks are zero. So
      // does a ghost's far face, whose columns are never used.
      const mesh::Side own{e, face}, across = neighbours[e][face];
      const mesh::Side other = across.exists() && cells.place(across.cell) >= 0 ? across : own;
      for (const int node : mesh::matching_nodes(mesh, basis, own, other)) {
        add(cells.place(other.cell) * per_cell + node * components, components);
      }
      for (const int node : diffuses ? outer_nodes(mesh, basis, own, other) : std::vector<int>())
        add(cells.place(other.cell) * per_cell + node * components, components);
    }
    for (const int node : reach[e]) add(first_node + node * mesh.dimension, mesh.dimension);
  }
  return columns;
}

kernels::Conditions upload_conditions(const std::vector<Condition>& conditions, size_t components) {
  std::vector<kernels::BoundaryKind> kinds;
  kinds.reserve(conditions.size());
  for (const Condition& condition : conditions) kinds.push_back(condition.kind);
  return {upload("rankine::dg::boundary_kind", kinds),
          upload_formulas(list_data(conditions, components))};
}

}  // namespace

Discretization::Discretization(const Model& model, const mesh::Mesh& mesh, parallel::Ranks ranks,
                               bool has_objective)
    : physics_(model.physics),
      numbering_(mesh),
      owners_(choose_owners(mesh, ranks.size())),
      cells_(lay_out(mesh, owners_, physics_->components(), ranks)),
      reach_(list_reach(mesh, numbering_, model.diffuses())),
      columns_(list_columns(mesh, reach_, cells_, physics_->components(), model.diffuses())),
      faults_("rankine::dg::faults", cells_.owned()),
      digest_("rankine::dg::digest", size_t{kernels::cell_measures} * cells_.owned()) {
  const int n = static_cast<int>(cells_.held().size()), d = mesh.dimension;
  tabulate(d, physics_->components(), mesh.degree, mesh.order, held_);
  if (model.diffuses()) bind_diffusion(model, mesh);
  held_.first_node = n * cells_.width();
  held_.column = upload<int**>("rankine::dg::column", columns_.data(), n, held_.shape.columns());

  std::vector<Condition> used = model.conditions;
  std::vector<int> conditions;
  std::vector<double> inverse_targets;
  for (const int e : cells_.held()) {
    const mesh::Cell& cell = mesh.cells[e];
    for (int face = 0; face <= d; ++face) {
      const int patch = cell.patch[face];
      conditions.push_back(patch == mesh::interior ? -1 : mesh.patch(patch).group);
      if (patch == mesh::interior) continue;
      const Condition& own = model.conditions[conditions.back()];
      if (const kernels::BoundaryKind kind = boundary_kind(model, mesh, {e, face});
          kind != own.kind) {
        conditions.back() = static_cast<int>(used.size());
        used.push_back({kind, own.data, own.contact});
      }
    }
    const Matrix inverse = inverse_of(cell.target);
    inverse_targets.insert(inverse_targets.end(), inverse.data(), inverse.data() + inverse.size());
  }
  held_.conditions = upload_conditions(used, physics_->components());
  if (model.diffuses()) diffusion_tables_ = tabulate_diffusion(used, mesh, held_.shape);
  held_.condition = upload<int**>("rankine::dg::condition", conditions.data(), n, d + 1);
  held_.inverse_target =
      upload<double***>("rankine::dg::inverse_target", inverse_targets.data(), n, d, d);

  area_source_ = tabulate_area_source(model, mesh.degree, mesh.order);
  if (!model.source.empty() && !area_source_)
    source_ = tabulate_source(model, mesh.degree, mesh.order);
  if (model.capturing && mesh.degree > 0) capturing_ = tabulate_capturing(model, mesh.degree);
  if (model.deviation) {
    const Matrix weight = std::sqrt(2.0) / mesh::mean_size(mesh) * model.deviation->weight;
    deviation_ = tabulate_deviation(d, mesh.degree, mesh.order, weight);
    held_.shape.test_modes = held_.shape.solution_nodes;
    held_.shape.deviation_rows =
        static_cast<int>(weight.rows()) * deviation_->quadrature.extent_int(0);
  } else if (!has_objective) {
    held_.shape.test_modes = held_.shape.solution_nodes;
    held_.shape.deviation_rows = 1;
  }
  set_weights(std::vector<double>(mesh.size(), 1), std::vector<double>(mesh.size(), 0));
  set_damping(mesh);
}

void Discretization::bind_diffusion(const Model& model, const mesh::Mesh& mesh) {
  kernels::Shape& shape = held_.shape;
  shape.outer_solution_nodes = shape.solution_nodes - shape.face_solution_nodes;
  shape.outer_geometry_nodes = shape.geometry_nodes - shape.face_geometry_nodes;
  if (model.transport) diffusions_.push_back(viscous_gas(mesh.dimension, *model.transport));
  if (model.viscosity > 0) diffusions_.push_back(laplacian(mesh.dimension, model.viscosity));
  const mesh::Neighbours neighbours = mesh::find_neighbours(mesh);
  for (const int e : cells_.held()) {
    for (int face = 0; face < mesh.faces(); ++face) {
      const mesh::Side other = neighbours[e][face];
      leads_.push_back(!other.exists() || leads(mesh, {e, face}, other) ? 1 : 0);
    }
  }
  held_.leads =
      upload<int**>("rankine::dg::leads", leads_.data(), cells_.held().size(), mesh.faces());
}

int Discretization::coupled_nodes(int element, int face) const {
  const bool follows = !leads_.empty() && leads_[element * shape().faces() + face] == 0;
  return follows ? shape().solution_nodes : shape().face_solution_nodes;
}

Vector Discretization::pack(const mesh::Mesh& mesh) const {
  std::vector<double> z;
  for (const int e : cells_.held()) {
    const mesh::Cell& cell = mesh.cells[e];
    z.insert(z.end(), cell.field.data(), cell.field.data() + cell.field.size());
  }
  const Matrix nodes = numbering_.gather(mesh);
  z.insert(z.end(), nodes.data(), nodes.data() + nodes.size());
  return upload("rankine::dg::z", z);
}

void Discretization::unpack(const Vector& z, mesh::Mesh& mesh) const {
  const std::vector<double> host = kernels::download(z);
  const std::vector<double> solution = cells_.gather(host, cells_.width());
  const double* next = solution.data();
  for (mesh::Cell& cell : mesh.cells) {
    cell.field = Eigen::Map<const Matrix>(next, shape().solution_nodes, shape().components);
    next += cell.field.size();
  }
  numbering_.scatter(
      Eigen::Map<const Matrix>(&host[held_.first_node], numbering_.size, mesh.dimension), mesh);
}

void Discretization::set_nodes(const Matrix& nodes, const Vector& z) const {
  Vector part = nodes_of(z);
  upload_into(part, "rankine::dg::nodes", nodes.data(), node_size());
}

void Discretization::update_ghosts(const Vector& z) const {
  cells_.spread(kernels::segment(z, 0, solution_size()), kernels::segment(z, 0, held_.first_node));
}

void Discretization::set_weights(const std::vector<double>& residual,
                                 const std::vector<double>& distortion) {
  upload_into(held_.residual_weight, "rankine::dg::residual_weight", cells_.select(residual));
  upload_into(held_.distortion_weight, "rankine::dg::distortion_weight", cells_.select(distortion));
  elements_ = held_.slice(0, cells_.owned());
}

void Discretization::set_damping(const mesh::Mesh& mesh, const std::vector<double>& more) {
  std::vector<double> damping;
  for (const int e : cells_.held()) {
    const mesh::Cell& cell = mesh.cells[e];
    damping.push_back(section(mesh, cell) * cell.damping + (more.empty() ? 0 : more[e]));
  }
  const Matrix penalty = tabulate_penalties(*physics_, mesh, cells_.held());
  upload_into(held_.damping, "rankine::dg::damping", damping);
  upload_into(held_.penalty, "rankine::dg::penalty", penalty.data(), penalty.rows(),
              penalty.cols());
  elements_ = held_.slice(0, cells_.owned());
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
  if (area_source_) kernels::add_area_source(elements_, *area_source_, z, out);
  kernels::add_wall_penalty(elements_, z, out);
  if (capturing_) kernels::add_capturing(elements_, *capturing_, z, out);
  for (const Diffusion& term : diffusions_) term->evaluate(elements_, diffusion_tables_, z, out);
  if (deviation_) return kernels::deviation(elements_, *deviation_, z, out.objective);
  if (shape().enriched()) kernels::distortion(elements_, z, out.objective);
}

kernels::Residuals Discretization::evaluate(const mesh::Mesh& mesh) const {
  kernels::Residuals out = allocate_residuals();
  evaluate(pack(mesh), out);
  return out;
}

Matrix Discretization::gather_digest(int columns) const {
  const std::vector<double> all =
      cells_.gather(kernels::download(kernels::segment(digest_, 0, columns * size())), columns);
  return Eigen::Map<const Matrix>(all.data(), cells_.total(), columns);
}

Discretization::Parts Discretization::parts(const kernels::Residuals& residuals) const {
  kernels::digest_objective(elements_, residuals.objective, digest_);
  const Matrix pairs = gather_digest(2);
  return {pairs.col(0), pairs.col(1)};
}

Eigen::ArrayXd Discretization::cell_norms(const Vector& rows) const {
  kernels::digest_rows(elements_, rows, digest_);
  return gather_digest(1).col(0);
}

Eigen::ArrayXd Discretization::capturing_strength(const Vector& z) const {
  if (!capturing_) return Eigen::ArrayXd::Zero(cells_.total());
  kernels::capturing_strength(elements_, *capturing_, z, digest_);
  return gather_digest(1).col(0);
}

Matrix Discretization::measure_cells(const Vector& z) const {
  kernels::digest_cells(elements_, z, digest_);
  return gather_digest(kernels::cell_measures);
}

void Discretization::linearize(const kernels::Elements& elements, const Vector& z,
                               const Vector& objective, const Vector& damping,
                               const kernels::Blocks& out) const {
  const kernels::Region region("jacobian");
  linearize_fluxes(elements, z, out);
  if (source_) kernels::add_source_jacobian(elements, *source_, z, out);
  if (area_source_) kernels::add_area_source_jacobian(elements, *area_source_, z, out);
  kernels::add_wall_penalty_jacobian(elements, out);
  if (capturing_) kernels::add_capturing_jacobian(elements, *capturing_, z, out);
  if (deviation_) return kernels::deviation_jacobian(elements, *deviation_, z, damping, out);
  if (shape().enriched()) kernels::distortion_jacobian(elements, z, objective, damping, out);
}

void Discretization::linearize_fluxes(const kernels::Elements& elements, const Vector& z,
                                      const kernels::Blocks& out) const {
  physics_->law().linearize(elements, z, out);
  for (const Diffusion& term : diffusions_) term->linearize(elements, diffusion_tables_, z, out);
}

void Discretization::multiply(const Vector& z, const kernels::Product& product) const {
  physics_->law().multiply(elements_, z, product);
  kernels::multiply_wall_penalty(elements_, product);
  if (capturing_) kernels::multiply_capturing(elements_, *capturing_, z, product);
}

bool Discretization::valid(const Vector& z, bool with_nodes) const {
  const kernels::Region region("validity");
  kernels::Elements elements = elements_;
  elements.fixed_nodes = !with_nodes;
  physics_->law().count_faults(elements, z, faults_);
  return cells_.ranks().norm_1(faults_) == 0;
}

void Discretization::safeguard(const Vector& from, const Vector& to, double reach) const {
  const kernels::Region region("validity");
  physics_->law().safeguard(elements_, from, to, reach);
}

}  // namespace rankine::dg
