#pragma once

#include <map>
#include <mutex>
#include <utility>

namespace rankine::basis {

/// make(dimension, degree), computed once. Each lambda has its own type, and so its own cache.
template <class Make>
const auto& memo(int dimension, int degree, const Make& make) {
  static std::map<std::pair<int, int>, decltype(make())> cache;
  static std::recursive_mutex mutex;
  const std::lock_guard<std::recursive_mutex> lock(mutex);
  auto found = cache.find({dimension, degree});
  if (found == cache.end()) found = cache.emplace(std::pair(dimension, degree), make()).first;
  return found->second;
}

}  // namespace rankine::basis
