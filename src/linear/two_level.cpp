#include "linear/two_level.hpp"

#include "dg/tables.hpp"
#include "linear/couplings.hpp"
#include "sparse/assembly.hpp"

namespace rankine::linear {
namespace {

using kernels::Vector;

/// These factors cost a tenth of the fine ones, and complete ones would save few iterations.
constexpr int coarse_fill = 4;
/// Incomplete factors need a stronger shift than complete ones. A tenth of this, or four times it,
/// doubles the iterations.
constexpr double incomplete_shift = 0.25;
/// Without it the fine factors grow along a stagnation streamline, the more so with more fill.
constexpr double diagonal_shift = 0.01;

std::vector<int> list_coarse_columns(const dg::Discretization& discretization) {
  const kernels::Shape& shape = discretization.shape();
  std::vector<int> columns;
  for (int e = 0; e < discretization.size(); ++e) {
    for (int side = 0; side <= shape.faces(); ++side) {
      const int local = side == 0 ? 0 : shape.neighbour_column(side - 1);
      const int cell =
          discretization.columns()[e * shape.columns() + local] / shape.constraint_rows();
      for (int a = 0; a < shape.components; ++a) columns.push_back(cell * shape.components + a);
    }
  }
  return columns;
}

std::variant<CellLu, SparseLu> make_fine(const dg::Discretization& discretization, Method method) {
  using Fine = std::variant<CellLu, SparseLu>;
  if (method.fill == 0 && method.factorization == Factorization::kokkos)
    return Fine(std::in_place_type<CellLu>, discretization);
  return Fine(std::in_place_type<SparseLu>,
              parallel::Layout(discretization.size(), discretization.shape().constraint_rows()),
              list_neighbours(discretization, discretization.size()), method.factorization,
              method.fill);
}

}  // namespace

TwoLevel::TwoLevel(const dg::Linearization& linearization, Method method)
    : linearization_(linearization),
      states_(linearization.discretization().cells().with_width(
          linearization.discretization().shape().components)),
      fine_(make_fine(linearization.discretization(), method)) {
  const dg::Discretization& discretization = linearization.discretization();
  const kernels::Shape& shape = discretization.shape();
  const int m = shape.components, cells = states_.owned(), width = (shape.faces() + 1) * m;
  const int held = static_cast<int>(states_.held().size());
  method.fill = std::max(method.fill, coarse_fill);
  coarse_ = make_inverse(states_, list_neighbours(discretization, held), method);
  const std::string label = "rankine::linear::coarse";
  const std::vector<int> columns = list_coarse_columns(discretization);
  blocks_ = {m, kernels::upload<int**>(label, columns.data(), cells, width),
             kernels::Array<double***>(label, cells, width, shape.constraint_rows())};
  sum_ = dg::upload_inverse(columns, held * m);
  own_ = Vector(label, cells * m);
  held_ = Vector(label, held * m);
  local_ = Vector(label, columns.size());
}

void TwoLevel::begin() {
  fine_matrix_ = std::visit([](const auto& fine) { return &fine.clear(); }, fine_);
}

void TwoLevel::add(int first, const kernels::Elements& elements,
                   const kernels::Blocks& blocks) const {
  const Vector& inertia = linearization_.inertia();
  const CellLu* cells = std::get_if<CellLu>(&fine_);
  if (cells != nullptr) cells->add_couplings(first, elements, blocks);
  kernels::add_solution_rows(
      elements, blocks, jump_shift(linearization_) > 0 ? incomplete_shift : 0,
      inertia.size() > 0 ? kernels::segment(inertia, first, elements.size()) : inertia,
      cells != nullptr ? 0 : linearization_.constraints(), *fine_matrix_);
  kernels::set_coarse_blocks(elements, first, blocks, *fine_matrix_, blocks_);
  if (cells == nullptr)
    kernels::scale_diagonal_blocks(elements, first, 1 + diagonal_shift, *fine_matrix_);
}

bool TwoLevel::factor() {
  kernels::add_coarse_rows(blocks_, coarse_->clear());
  if (!coarse_->factor()) return false;
  CellLu* cells = std::get_if<CellLu>(&fine_);
  return !states_.ranks().any(
      !(cells != nullptr ? cells->factor(kernels::measure_couplings(blocks_), 1 + diagonal_shift)
                         : std::get<SparseLu>(fine_).factor()));
}

void TwoLevel::multiply(const Vector& in, const Vector& out, bool transposed) const {
  const CellLu* cells = std::get_if<CellLu>(&fine_);
  if (cells != nullptr && states_.ranks().size() == 1) return cells->multiply(in, out, transposed);
  transposed ? linearization_.jacobian_transposed(in, out) : linearization_.jacobian(in, out);
}

void TwoLevel::solve_fine(const Vector& in, const Vector& out, bool transposed) const {
  std::visit([&](const auto& fine) { fine.solve(in, out, transposed); }, fine_);
}

void TwoLevel::solve(const Vector& in, const Vector& out) const {
  kernels::to_coarse(blocks_, false, in, own_);
  coarse_->solve(own_, own_, false);
  states_.spread(own_, held_);
  kernels::subtract_coarse(blocks_, in, held_, out);
  solve_fine(out, out, false);
  kernels::add_from_coarse(blocks_, false, own_, out);
}

void TwoLevel::solve_transposed(const Vector& in, const Vector& out) const {
  kernels::fill(0, held_);
  kernels::to_coarse(blocks_, true, in, held_);
  solve_fine(in, out, true);
  kernels::negate_transposed(blocks_, out, local_);
  kernels::multiply(sum_, local_, held_, true);
  states_.collect(held_, own_);
  coarse_->solve(own_, own_, true);
  kernels::add_from_coarse(blocks_, true, own_, out);
}

}  // namespace rankine::linear
