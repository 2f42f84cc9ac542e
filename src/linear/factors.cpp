#include "linear/factors.hpp"

#include <algorithm>

#include "dg/tables.hpp"
#include "linear/couplings.hpp"
#include "linear/schwarz.hpp"
#include "linear/sparse_lu.hpp"
#include "profile.hpp"

namespace rankine::linear {
namespace {

/// Over the flux Jacobian. It is enough to stop the growth; more would cost iterations.
double sink(const kernels::Shape& shape) {
  return shape.dimension == 3 || shape.components > 1 ? 0.03 : 0.1;
}

/// With one unknown, B_yy takes fewer SQP steps. The shift has not been tried on tetrahedra.
bool takes_shift(const kernels::Shape& shape) {
  return shape.dimension == 2 && shape.components > 1 && shape.enriched();
}

std::vector<std::vector<int>> list_neighbours(const dg::Discretization& discretization) {
  const kernels::Shape& shape = discretization.shape();
  std::vector<std::vector<int>> coupled(discretization.cells().joined());
  for (int e = 0; e < discretization.size(); ++e) {
    for (int face = 0; face < shape.faces(); ++face) {
      const int column =
          discretization.columns()[e * shape.columns() + shape.neighbour_column(face)];
      const int other = column / shape.constraint_rows();
      if (other < discretization.cells().joined()) coupled[e].push_back(other);
    }
  }
  return coupled;
}

std::unique_ptr<Inverse> make_inverse(const parallel::Layout& groups,
                                      const parallel::Graph& coupled, Method method) {
  // Incomplete factors have no exact borders to share.
  if (groups.ranks().size() > 1 &&
      (method.factorization == Factorization::schwarz || method.fill != complete))
    return make_schwarz(groups, coupled, method.overlap, method.fill);
  return std::make_unique<SparseLu>(groups, coupled, method.factorization, method.fill);
}

}  // namespace

Factors::Factors(const dg::Linearization& linearization, Method method)
    : linearization_(linearization),
      method_(method),
      solution_(make_inverse(linearization.discretization().cells(),
                             list_neighbours(linearization.discretization()), method)) {}

void Factors::analyze_mesh_block() {
  std::vector<std::vector<int>> coupled(linearization_.moves().joined());
  std::vector<int> begin = {0}, unknowns, elements;
  std::vector<long> first_value = {0};
  for (int e = 0; e < linearization_.discretization().size(); ++e) {
    const std::vector<int> own = list_mesh_unknowns(linearization_, e);
    for (const int a : own) coupled[a].insert(coupled[a].end(), own.begin(), own.end());
    unknowns.insert(unknowns.end(), own.begin(), own.end());
    elements.resize(unknowns.size(), e);
    begin.push_back(static_cast<int>(unknowns.size()));
    first_value.push_back(first_value.back() + static_cast<long>(own.size() * own.size()));
    hessians_.longest = std::max(hessians_.longest, static_cast<int>(own.size()));
  }
  const std::string label = "rankine::linear::mesh_hessians";
  hessians_.begin = kernels::upload(label, begin);
  hessians_.unknown = kernels::upload(label, unknowns);
  hessians_.element = kernels::upload(label, elements);
  hessians_.rows = static_cast<int>(coupled.size());
  hessians_.places = dg::upload_inverse(unknowns, hessians_.rows);
  hessians_.first_value = kernels::upload(label, first_value);
  hessians_.values = kernels::Vector(label, first_value.back());
  const kernels::Elements& own = linearization_.discretization().elements();
  if (takes_shift(own.shape))
    slopes_ = kernels::Vector("rankine::linear::slopes", 2 * own.first_node);
  // An element couples all its nodes, so one level of fill would multiply this pattern tenfold.
  Method method = method_;
  method.fill = std::min(method.fill, 0);
  mesh_ = make_inverse(linearization_.moves(), coupled, method);
}

bool Factors::update(bool shifted) {
  const kernels::Region region("factorization");
  const dg::Discretization& discretization = linearization_.discretization();
  if (!mesh_ && linearization_.moves().total() > 0) analyze_mesh_block();
  const kernels::Vector slopes = shifted ? slopes_ : kernels::Vector();
  if (slopes.size() > 0) linearization_.slopes(slopes);
  const kernels::Vector& inertia = linearization_.inertia();
  const bool constant = discretization.shape().solution_nodes == 1;
  const kernels::BlockMatrix& matrix = solution_->clear();
  const int end_column = discretization.cells().joined() * discretization.cells().width();
  linearization_.visit_ghosts(
      [&](int, const kernels::Elements& elements, const kernels::Blocks& blocks) {
        kernels::add_ghost_rows(elements, blocks, end_column, matrix);
      });
  linearization_.visit_blocks(
      [&](int first, const kernels::Elements& elements, const kernels::Blocks& blocks) {
        kernels::add_solution_rows(
            elements, blocks, mesh_ && !constant ? sink(elements.shape) : 0,
            inertia.size() > 0 ? kernels::segment(inertia, first, elements.size()) : inertia,
            end_column, matrix);
        if (mesh_)
          kernels::set_mesh_hessians(elements, first, blocks, slopes, linearization_.node_product(),
                                     hessians_);
      });
  if (!solution_->factor()) return false;
  if (!mesh_) return true;
  kernels::add_mesh_hessians(hessians_, mesh_->clear());
  return mesh_->factor();
}

}  // namespace rankine::linear
