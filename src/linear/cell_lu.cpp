#include "linear/cell_lu.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "pack.hpp"

namespace rankine::linear {
namespace {

constexpr const char* label = "rankine::linear::cell_lu";

kernels::BlockMatrix make_diagonal(int cells, int rows) {
  kernels::BlockMatrix matrix;
  matrix.size = kernels::padded(rows);
  std::vector<int> numbers(cells + 1), slots(static_cast<size_t>(cells) * rows);
  std::iota(numbers.begin(), numbers.end(), 0);
  for (int k = 0; k < cells * rows; ++k) slots[k] = k / rows * matrix.size + k % rows;
  matrix.row_begin = matrix.column = kernels::upload(label, numbers);
  matrix.slot = kernels::upload(label, slots);
  matrix.values =
      kernels::Vector(Kokkos::view_alloc(Kokkos::WithoutInitializing, std::string(label)),
                      static_cast<size_t>(cells) * matrix.size * matrix.size);
  matrix.first_shared = cells;
  return matrix;
}

/// The minimum discarded fill of Persson and Peraire (2008): the next cell is the one whose
/// elimination would couple its remaining neighbours least. That follows a supersonic flow, and the
/// short way across stretched cells. Each cell's level is one above those of its earlier
/// neighbours.
std::vector<int> choose_levels(int faces, const std::vector<int>& neighbours,
                               const std::vector<int>& mirrors,
                               const std::vector<double>& strengths) {
  const int cells = static_cast<int>(neighbours.size()) / faces;
  std::vector<int> levels(cells, -1);
  const auto remains = [&](int k) { return neighbours[k] >= 0 && levels[neighbours[k]] < 0; };
  const auto discarded = [&](int e) {
    double sum = 0;
    for (int in = e * faces; in < (e + 1) * faces; ++in) {
      for (int out = e * faces; remains(in) && out < (e + 1) * faces; ++out) {
        if (out != in && remains(out))
          sum += std::pow(strengths[neighbours[in] * faces + mirrors[in]] * strengths[out], 2);
      }
    }
    // The rounding keeps the order of equal cells from depending on the units.
    return std::isfinite(sum) ? std::round(8 * std::log2(sum + 1e-12)) : HUGE_VAL;
  };
  std::vector<double> costs(cells);
  std::set<std::pair<double, int>> queue;
  for (int e = 0; e < cells; ++e) queue.emplace(costs[e] = discarded(e), e);
  while (!queue.empty()) {
    const int e = queue.extract(queue.begin()).value().second;
    levels[e] = 0;
    for (int k = e * faces; k < (e + 1) * faces; ++k) {
      const int other = neighbours[k];
      if (other < 0) continue;
      levels[e] = std::max(levels[e], levels[other] + 1);
      if (queue.erase({costs[other], other}) > 0)
        queue.emplace(costs[other] = discarded(other), other);
    }
  }
  return levels;
}

}  // namespace

CellLu::CellLu(const dg::Discretization& discretization) : faces_(discretization.shape().faces()) {
  const kernels::Shape& shape = discretization.shape();
  const int cells = discretization.size(), rows = shape.constraint_rows();
  const int width = shape.neighbour_nodes() * shape.components;
  std::vector<int> columns;
  for (int e = 0; e < cells; ++e) {
    for (int face = 0; face < faces_; ++face) {
      const int* far =
          &discretization.columns()[size_t(e) * shape.columns() + shape.neighbour_column(face)];
      const int other = far[0] / rows;
      neighbours_.push_back(other != e && other < cells ? other : -1);
      for (int k = 0; k < width; ++k) columns.push_back(far[k] % rows);
    }
  }
  for (int k = 0; k < cells * faces_; ++k) {
    const auto theirs = neighbours_.begin() + long{std::max(neighbours_[k], 0)} * faces_;
    mirrors_.push_back(static_cast<int>(std::find(theirs, theirs + faces_, k / faces_) - theirs));
  }
  diagonal_ = make_diagonal(cells, rows);
  const auto unset = Kokkos::view_alloc(Kokkos::WithoutInitializing, std::string(label));
  factors_.neighbour = kernels::upload<int**>(label, neighbours_.data(), cells, faces_);
  factors_.mirror = kernels::upload<int**>(label, mirrors_.data(), cells, faces_);
  factors_.column = kernels::upload<int***>(label, columns.data(), cells, faces_, width);
  factors_.coupling = kernels::Array<float****>(unset, cells, faces_, width, rows);
  factors_.own = kernels::Array<float***>(unset, cells, rows, rows);
  factors_.inverse = kernels::Array<float***>(unset, cells, rows, rows);
}

const kernels::BlockMatrix& CellLu::clear() const {
  Kokkos::deep_copy(diagonal_.values, 0.0);
  return diagonal_;
}

bool CellLu::factor(const std::vector<double>& strengths, double emphasis) {
  const std::vector<int> levels = choose_levels(faces_, neighbours_, mirrors_, strengths);
  std::vector<int> order(levels.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return levels[a] < levels[b]; });
  level_begin_ = {0};
  for (const int e : order) {
    level_begin_.resize(levels[e] + 2, level_begin_.back());
    ++level_begin_.back();
  }
  kernels::upload_into(factors_.level, label, levels);
  kernels::upload_into(factors_.order, label, order);
  return kernels::factor(diagonal_, emphasis, level_begin_, factors_);
}

void CellLu::solve(const kernels::Vector& in, const kernels::Vector& out, bool transposed) const {
  if (in.data() != out.data()) Kokkos::deep_copy(out, in);
  kernels::solve(factors_, level_begin_, transposed, out);
}

}  // namespace rankine::linear
