// The Cholesky factor of a sum of small dense terms, as a binary tree of dense fronts on the
// device.
#pragma once

#include <functional>

#include "arrays.hpp"

namespace rankine::kernels {

/// The pivots of a front are eliminated this many at a time.
constexpr int pivot_block = 32;

/// A symmetric matrix whose columns are its pivots and then its border, each padded to a multiple
/// of 8. With A₁₁ = U₁₁ᵀ U₁₁ and U₁₂ = U₁₁⁻ᵀ A₁₂, its panel ends as [U₁₁⁻ᵀ U₁₂], so that a solve is
/// all products. Its update, the upper triangle of A₂₂ − U₁₂ᵀ U₁₂, goes to its parent.
struct Front {
  int pivots = 0, border = 0;
  int first = 0;  ///< Where its columns begin in the lists of Fronts.
  int child[2] = {-1, -1}, parent = -1;
  int lowest = 0;  ///< Its subtree is the fronts from this one to itself.
  int term = -1;   ///< The term that a leaf holds. It has no pivots.
  long panel = 0, update = 0;

  KOKKOS_INLINE_FUNCTION static int whole(int count) { return (count + 7) / 8 * 8; }
  /// Rows that lie a multiple of 512 bytes apart would share few sets of a cache.
  KOKKOS_INLINE_FUNCTION static int spaced(int count) {
    return count % 64 == 0 ? count + 8 : count;
  }

  KOKKOS_INLINE_FUNCTION int height() const { return whole(pivots); }
  KOKKOS_INLINE_FUNCTION int width() const { return height() + whole(border); }
  KOKKOS_INLINE_FUNCTION int blocks() const { return (pivots + pivot_block - 1) / pivot_block; }
  KOKKOS_INLINE_FUNCTION int stride() const { return spaced(width()); }
  KOKKOS_INLINE_FUNCTION int update_stride() const { return spaced(whole(border)); }
  KOKKOS_INLINE_FUNCTION long update_size() const { return long{whole(border)} * update_stride(); }
  /// The update is followed by the factor of the latest block of pivots.
  KOKKOS_INLINE_FUNCTION long work_size() const {
    return update_size() + (pivots > 0 ? pivot_block * pivot_block : 0);
  }
};

struct Span {
  int begin, end;

  KOKKOS_INLINE_FUNCTION int size() const { return end - begin; }
  KOKKOS_INLINE_FUNCTION bool empty() const { return end <= begin; }
  KOKKOS_INLINE_FUNCTION Span within(int least, int most) const {
    return {begin > least ? begin : least, end < most ? end : most};
  }
};

enum class Step {
  subtree,  ///< One group does all steps, for the front and those below it.
  join,     ///< The fronts' borders are summed over the ranks.
  // Of the factorization; the middle three for each block of pivots.
  assemble,
  pivot,
  scale,
  update,
  complement,
  // Of a solve, on the way up or down.
  triangle,
  rectangle,
  both,  ///< By one group, for a small front.
};

/// One launch: a step on several fronts, with a group for each tile of each.
struct Sweep {
  Step step = Step::subtree;
  Span listed = {0, 0};  ///< Of Fronts::listed.
  int block = 0;
  int tile_rows = 1 << 30, tile_columns = 1 << 30;
  int down = 1, across = 1;  ///< The number of tiles.
  int widest = 0;            ///< Of all fronts that it works on.
  bool library = false;  ///< Whether KokkosBlas takes Step::complement, one front after another.

  int groups() const { return listed.size() * down * across; }
  KOKKOS_INLINE_FUNCTION int entry(int group) const {
    return listed.begin + group / (down * across);
  }
  KOKKOS_INLINE_FUNCTION Span rows(int group) const {
    const int first = group / across % down * tile_rows;
    return {first, first + tile_rows};
  }
  KOKKOS_INLINE_FUNCTION Span columns(int group) const {
    const int first = group % across * tile_columns;
    return {first, first + tile_columns};
  }
};

struct Fronts {
  Array<Front*> front;  ///< Each after its children.
  Array<int*> listed;
  // By column of each front; -1 for none.
  Array<int* [2]> in_child;
  Array<int*> in_parent;
  Array<int*> run;     ///< How many columns from this one on are side by side in the parent too.
  Array<int*> source;  ///< The entry of a solve's vectors that enters and leaves here.
  Vector panels, updates;
  Vector up, down;  ///< By column: the values of a solve on its way.
};

struct FrontSchedule {
  std::vector<Sweep> factor, up, down;
  std::vector<Front> listed;  ///< On the host.
  /// For Step::join: the ranges of Fronts::updates and of Fronts::up, and their sum over the ranks.
  std::vector<std::pair<long, long>> shared_updates, shared_values;
  std::function<void(const Vector&)> sum;
};

/// Step::complement through KokkosBlas, in strips of so many rows.
constexpr int library_strip = 1024;
void complement_in_library(const Fronts& fronts, const Front& front);

/// out = A⁻¹ in, for each pair. The two may be the same vector. Several pairs share one pass
/// through the factor, whose reading is most of the time.
void solve(const Fronts& fronts, const FrontSchedule& schedule, const std::vector<Vector>& in,
           const std::vector<Vector>& out);

}  // namespace rankine::kernels
