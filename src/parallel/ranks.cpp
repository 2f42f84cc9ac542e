#include "parallel/ranks.hpp"

#include <mpi.h>

#include <cmath>

#include "parallel/launch.hpp"
#include "profile.hpp"
#include "vectors.hpp"

namespace rankine::parallel {

Ranks Ranks::world() {
  Ranks ranks;
  ranks.size_ = Launch::size();
  if (ranks.size_ > 1) ranks.rank_ = Launch::rank();
  return ranks;
}

void Ranks::sum(double* values, size_t count) const {
  if (size_ == 1) return;
  const kernels::Region region("communication");
  MPI_Allreduce(MPI_IN_PLACE, values, static_cast<int>(count), MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
}

void Ranks::sum(const kernels::Vector& values) const {
  if (size_ == 1) return;
  const auto host = Kokkos::create_mirror_view_and_copy(Kokkos::HostSpace(), values);
  sum(host.data(), host.size());
  if constexpr (!kernels::on_host) Kokkos::deep_copy(values, host);
}

double Ranks::sum(double value) const {
  sum(&value, 1);
  return value;
}

double Ranks::max(double value) const {
  if (size_ > 1) MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
  return value;
}

double Ranks::dot_product(const kernels::Vector& x, const kernels::Vector& y) const {
  return sum(kernels::dot_product(x, y));
}

double Ranks::norm_1(const kernels::Vector& x) const { return sum(kernels::norm_1(x)); }
double Ranks::norm_2(const kernels::Vector& x) const { return std::sqrt(dot_product(x, x)); }

}  // namespace rankine::parallel
