// Who works on which front when, and where its update lies meanwhile.
#pragma once

#include "linear/front_tree.hpp"

namespace rankine::linear {

/// How finely the work is divided.
struct Grain {
  /// For the execution space in use.
  static Grain native();
  static Grain for_threads(int threads);
  static Grain for_gpu();

  int shares;                   ///< One group takes a subtree with 1 / shares of the work, or less.
  int tile_rows, tile_columns;  ///< Of a product above those. Multiples of 8.
  int solve_entries;            ///< About so many of the factor go to one group in a solve.
  int library_border;  ///< KokkosBlas updates the fronts of a level with borders this large.
};

struct FrontPlan {
  /// Also sets where each front's update lies.
  FrontPlan(FrontTree& tree, Grain grain);

  kernels::FrontSchedule schedule;
  std::vector<int> listed;
  long update_entries = 0;
};

/// Multiply-adds, and additions in assembly. A product in a library counts as if it had our tiles.
struct Effort {
  double total = 0;
  double critical = 0;  ///< The sum over the launches of the most that one group does.
  int launches = 0;
};

/// `term_rows` is the depth of the product that makes a term.
Effort count_factorization(const FrontTree& tree, const FrontPlan& plan, int term_rows);
Effort count_solve(const FrontTree& tree, const FrontPlan& plan);

}  // namespace rankine::linear
