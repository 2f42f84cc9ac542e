// The Tpetra types of this layer, and the calls that differ between Trilinos versions.
// Include it only from source files in src/linear: Trilinos headers take minutes to compile.
#pragma once

#include <Teuchos_DefaultSerialComm.hpp>
#include <Tpetra_Map.hpp>
#include <Tpetra_MultiVector.hpp>

#include "arrays.hpp"

namespace rankine::linear {

using Map = Tpetra::Map<>;
using MultiVector = Tpetra::MultiVector<double>;

/// All `size` indices on this process. A serial communicator spares a one-process run the start
/// of MPI, which takes as long as a small solve.
inline Teuchos::RCP<const Map> make_map(int size) {
  const Teuchos::RCP<const Teuchos::Comm<int>> comm = Teuchos::rcp(new Teuchos::SerialComm<int>());
  return Teuchos::rcp(new Map(size, 0, comm));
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

}  // namespace rankine::linear
