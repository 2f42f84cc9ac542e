// The Kokkos types that every kernel uses.
#pragma once

#include <Kokkos_Core.hpp>
#include <string>
#include <vector>

namespace rankine::kernels {

using ExecutionSpace = Kokkos::DefaultExecutionSpace;
using MemorySpace = ExecutionSpace::memory_space;
using Range = Kokkos::RangePolicy<ExecutionSpace, Kokkos::IndexType<int>>;
/// Without this bound, HIP leaves a thread a quarter of the registers.
constexpr int largest_team = 256;
using Bounds = Kokkos::LaunchBounds<largest_team, 1>;
using TeamPolicy = Kokkos::TeamPolicy<ExecutionSpace, Bounds>;
using Team = TeamPolicy::member_type;

/// Row-major on every back end: a team owns the first index and its lanes run along the last.
template <class Shape>
using Array = Kokkos::View<Shape, Kokkos::LayoutRight, MemorySpace>;
using Vector = Array<double*>;

constexpr bool on_host = Kokkos::SpaceAccessibility<Kokkos::HostSpace, MemorySpace>::accessible;

/// Copies row-major host data into an array, which is made anew if it has another size.
template <class Shape, class Value, class... Extents>
void upload_into(Array<Shape>& array, const std::string& label, const Value* data,
                 Extents... extents) {
  using Source = Kokkos::View<typename Array<Shape>::const_data_type, Kokkos::LayoutRight,
                              Kokkos::HostSpace, Kokkos::MemoryUnmanaged>;
  const Source source(data, extents...);
  if (array.size() == 0 || array.size() != source.size())
    array = Array<Shape>(Kokkos::view_alloc(Kokkos::WithoutInitializing, label), extents...);
  if (array.size() > 0) Kokkos::deep_copy(array, source);
}

template <class Value>
void upload_into(Array<Value*>& array, const std::string& label, const std::vector<Value>& data) {
  upload_into(array, label, data.data(), data.size());
}

/// The same into a new array.
template <class Shape, class Value, class... Extents>
Array<Shape> upload(const std::string& label, const Value* data, Extents... extents) {
  Array<Shape> array;
  upload_into(array, label, data, extents...);
  return array;
}

template <class Value>
Array<Value*> upload(const std::string& label, const std::vector<Value>& data) {
  return upload<Value*>(label, data.data(), data.size());
}

/// The entries of a contiguous array, in row-major order, on the host.
template <class View>
std::vector<typename View::non_const_value_type> download(const View& array) {
  using Value = typename View::non_const_value_type;
  std::vector<Value> host(array.size());
  if (host.empty()) return host;
  Kokkos::deep_copy(
      Kokkos::View<Value*, Kokkos::HostSpace, Kokkos::MemoryUnmanaged>(host.data(), host.size()),
      Kokkos::View<const Value*, typename View::memory_space, Kokkos::MemoryUnmanaged>(
          array.data(), host.size()));
  return host;
}

/// Entries [begin, begin + size) of a vector, sharing its storage.
inline Vector segment(const Vector& vector, int begin, int size) {
  return Kokkos::subview(vector, std::make_pair(begin, begin + size));
}

/// Of a GPU's 48 KiB, Kokkos keeps a double for each member of the team, and two more.
constexpr int shared_bytes = 48 * 1024 - 8 * (largest_team + 2);

/// Gives each team scratch memory in the fastest level that holds it, and returns that level.
template <class Policy>
int set_scratch(Policy& policy, int doubles) {
  const int bytes = doubles * static_cast<int>(sizeof(double)) + 64;
  constexpr int fastest = on_host ? 24 * 1024 : shared_bytes;
  const int level = bytes <= fastest ? 0 : 1;
  policy.set_scratch_size(level, Kokkos::PerTeam(bytes));
  return level;
}

/// A policy of one team an element.
struct ElementLaunch {
  ElementLaunch(int elements, int scratch_doubles)
      : policy(elements, Kokkos::AUTO), level(set_scratch(policy, scratch_doubles)) {}
  TeamPolicy policy;
  int level;
};

KOKKOS_INLINE_FUNCTION double* team_scratch(const Team& team, int level, int doubles) {
  return static_cast<double*>(team.team_scratch(level).get_shmem(doubles * sizeof(double)));
}

}  // namespace rankine::kernels
