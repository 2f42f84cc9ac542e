#include "parallel/layout.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "parallel/halo.hpp"

namespace rankine::parallel {

Layout::Layout(int items, int width) : width_(width), owned_(items), joined_(items), held_(items) {
  std::iota(held_.begin(), held_.end(), 0);
  place_ = held_;
}

Layout::Layout(Ranks ranks, const std::vector<int>& owner, const Graph& read, int width)
    : ranks_(ranks), width_(width), place_(owner.size(), -1), borders_(ranks.size()) {
  std::vector<int> lowest = owner, by_owner(owner.size()), number(owner.size()), shared;
  for (int r = 0; r < ranks.size(); ++r) {
    for (const int item : read[r]) lowest[item] = std::min(lowest[item], r);
  }
  const auto hold = [&](int item) {
    if (place_[item] >= 0) return;
    place_[item] = static_cast<int>(held_.size());
    held_.push_back(item);
  };
  for (int item = 0; item < total(); ++item) {
    if (owner[item] == ranks.rank()) hold(item);
    if (lowest[item] < owner[item]) shared.push_back(item);
  }
  owned_ = static_cast<int>(held_.size());
  for (const int item : read[ranks.rank()]) {
    if (lowest[item] < owner[item]) hold(item);
  }
  joined_ = static_cast<int>(held_.size());
  for (const int item : read[ranks.rank()]) hold(item);

  // Ranks that recursive bisection parts early differ in a high bit. Their borders come last, as
  // in a nested dissection.
  const auto key = [&](int item) {
    return std::pair(std::ilogb(lowest[item] ^ owner[item]), owner[item]);
  };
  std::stable_sort(shared.begin(), shared.end(), [&](int a, int b) { return key(a) < key(b); });
  std::vector<int> position(owner.size(), -1);
  int next = joined_;
  for (const int item : shared) {
    position[item] = static_cast<int>(shared_.size());
    shared_.push_back(place_[item] >= 0 ? place_[item] : next++);
  }
  for (int r = 0; r < ranks.size(); ++r) {
    for (const int item : read[r]) {
      if (position[item] >= 0) borders_[r].push_back(position[item]);
    }
  }

  std::iota(by_owner.begin(), by_owner.end(), 0);
  std::stable_sort(by_owner.begin(), by_owner.end(),
                   [&](int a, int b) { return owner[a] < owner[b]; });
  for (int k = 0; k < total(); ++k) number[by_owner[k]] = k;
  for (size_t k = owned_; k < held_.size(); ++k) ghost_numbers_.push_back(number[held_[k]]);
  connect();
}

void Layout::connect() {
  std::vector<long> ghosts;
  for (const long number : ghost_numbers_) {
    for (int n = 0; n < width_; ++n) ghosts.push_back(number * width_ + n);
  }
  halo_ = std::make_shared<Halo>(ranks_, owned_ * width_, ghosts);
}

Layout Layout::with_width(int width) const {
  Layout other = *this;
  other.width_ = width;
  if (halo_) other.connect();
  return other;
}

void Layout::spread(const kernels::Vector& own, const kernels::Vector& held) const {
  const int size = owned_ * width_;
  if (own.data() != held.data()) Kokkos::deep_copy(kernels::segment(held, 0, size), own);
  if (halo_) halo_->fetch(own, kernels::segment(held, size, held.extent_int(0) - size));
}

void Layout::collect(const kernels::Vector& held, const kernels::Vector& own) const {
  const int size = owned_ * width_;
  if (own.data() != held.data()) Kokkos::deep_copy(own, kernels::segment(held, 0, size));
  if (halo_) halo_->add_back(kernels::segment(held, size, held.extent_int(0) - size), own);
}

std::vector<double> Layout::gather(const std::vector<double>& own, int width) const {
  std::vector<double> all(place_.size() * width);
  for (int k = 0; k < owned_; ++k) std::copy_n(&own[k * width], width, &all[held_[k] * width]);
  ranks_.sum(all.data(), all.size());
  return all;
}

std::vector<double> Layout::select(const std::vector<double>& all) const {
  std::vector<double> values(held_.size());
  for (size_t k = 0; k < held_.size(); ++k) values[k] = all[held_[k]];
  return values;
}

}  // namespace rankine::parallel
