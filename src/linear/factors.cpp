#include "linear/factors.hpp"

#include <algorithm>

#include "linear/couplings.hpp"
#include "profile.hpp"

namespace rankine::linear {
namespace {

/// With one unknown, B_yy takes fewer SQP steps.
bool takes_shift(const kernels::Shape& shape) {
  return shape.dimension == 2 && shape.components > 1 && shape.enriched();
}

}  // namespace

Factors::Factors(const dg::Linearization& linearization, Method method)
    : linearization_(linearization),
      method_(method),
      solution_(make_inverse(linearization.discretization().cells(),
                             list_neighbours(linearization.discretization(),
                                             linearization.discretization().cells().joined()),
                             method)) {}

bool Factors::update(bool shifted) {
  const kernels::Region region("factorization");
  const dg::Discretization& discretization = linearization_.discretization();
  if (!mesh_ && linearization_.moves().total() > 0) {
    // An element couples all its nodes, so one level of fill would multiply this pattern tenfold.
    Method method = method_;
    method.fill = std::min(method.fill, 0);
    mesh_.emplace(linearization_, method);
  }
  if (mesh_) mesh_->begin(shifted && takes_shift(discretization.shape()));
  const kernels::Vector& inertia = linearization_.inertia();
  const kernels::BlockMatrix& matrix = solution_->clear();
  const int end_column = discretization.cells().joined() * discretization.cells().width();
  linearization_.visit_ghosts(
      [&](int, const kernels::Elements& elements, const kernels::Blocks& blocks) {
        kernels::add_ghost_rows(elements, blocks, end_column, matrix);
      });
  linearization_.visit_blocks(
      [&](int first, const kernels::Elements& elements, const kernels::Blocks& blocks) {
        kernels::add_solution_rows(
            elements, blocks, jump_shift(linearization_),
            inertia.size() > 0 ? kernels::segment(inertia, first, elements.size()) : inertia,
            end_column, matrix);
        if (mesh_) mesh_->add(first, elements, blocks);
      });
  return solution_->factor() && (!mesh_ || mesh_->factor());
}

}  // namespace rankine::linear
