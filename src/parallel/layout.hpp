#pragma once

#include <memory>

#include "parallel/graph.hpp"
#include "parallel/ranks.hpp"

namespace rankine::parallel {

class Halo;

/// How items that every rank can list, such as cells, are spread over the ranks. Each has `width`
/// entries in a vector. A rank holds its own items and then ghosts: items of others that it reads.
///
/// An item is shared if a rank below its owner reads it. The shared items separate the rest.
class Layout {
 public:
  /// All on this process.
  Layout(int items, int width);
  /// `read[r]` lists the items that rank r reads, with its own.
  Layout(Ranks ranks, const std::vector<int>& owner, const Graph& read, int width);

  /// The same items, with another number of entries.
  Layout with_width(int width) const;

  const Ranks& ranks() const { return ranks_; }
  int width() const { return width_; }
  int total() const { return static_cast<int>(place_.size()); }
  int owned() const { return owned_; }
  /// The own items and the shared ghosts, which come before the other ghosts.
  int joined() const { return joined_; }
  /// The items that this rank holds, in its order.
  const std::vector<int>& held() const { return held_; }
  /// An item's place in held(), or -1.
  int place(int item) const { return place_[item]; }

  /// All shared items, in the same order on each rank: their places if they are held, and else
  /// numbers from joined() on.
  const std::vector<int>& shared() const { return shared_; }
  /// By rank: the positions in shared() of the items that it reads.
  const Graph& borders() const { return borders_; }

  /// Fills a vector of all held items from the owners. `own` may be its first part.
  void spread(const kernels::Vector& own, const kernels::Vector& held) const;
  /// The transpose of spread().
  void collect(const kernels::Vector& held, const kernels::Vector& own) const;
  /// From any number of values for each own item, those of all items.
  std::vector<double> gather(const std::vector<double>& own, int width) const;
  /// From a value for each item, those of the held ones.
  std::vector<double> select(const std::vector<double>& all) const;

 private:
  void connect();

  Ranks ranks_;
  int width_, owned_ = 0, joined_ = 0;
  std::vector<int> held_, place_, shared_;
  std::vector<int> ghost_numbers_;  ///< In a list of all items by owner.
  Graph borders_;
  std::shared_ptr<const Halo> halo_;
};

}  // namespace rankine::parallel
