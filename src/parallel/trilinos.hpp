// The Tpetra types in use, and the calls that differ between Trilinos versions.
// Include it from as few source files as can be: Trilinos headers take minutes to compile.
#pragma once

#include <Teuchos_DefaultMpiComm.hpp>
#include <Teuchos_DefaultSerialComm.hpp>
#include <Tpetra_Map.hpp>
#include <Tpetra_MultiVector.hpp>

#include "parallel/ranks.hpp"

namespace rankine::parallel {

using Map = Tpetra::Map<>;
using MultiVector = Tpetra::MultiVector<double>;

/// In place of a map's global size, which Tpetra then finds.
inline Tpetra::global_size_t uncounted() {
  return Teuchos::OrdinalTraits<Tpetra::global_size_t>::invalid();
}

inline Teuchos::RCP<const Teuchos::Comm<int>> communicator(Ranks ranks) {
  if (ranks.size() == 1) return Teuchos::rcp(new Teuchos::SerialComm<int>());
  return Teuchos::rcp(new Teuchos::MpiComm<int>(MPI_COMM_WORLD));
}

/// `size` consecutive indices on this rank.
inline Teuchos::RCP<const Map> make_map(int size, Ranks ranks = {}) {
  return Teuchos::rcp(new Map(uncounted(), static_cast<size_t>(size), 0, communicator(ranks)));
}

/// The first column of a Tpetra device view, sharing its storage.
template <class View>
kernels::Vector first_column(const View& view) {
  return kernels::Vector(const_cast<double*>(view.data()), view.extent(0));
}

inline void copy(const kernels::Vector& from, MultiVector& to) {
  Kokkos::deep_copy(first_column(to.getLocalViewDevice(Tpetra::Access::OverwriteAll)), from);
}

inline void copy(const MultiVector& from, const kernels::Vector& to) {
  Kokkos::deep_copy(to, first_column(from.getLocalViewDevice(Tpetra::Access::ReadOnly)));
}

}  // namespace rankine::parallel
