#include "dg/runtime.hpp"

#include "arrays.hpp"

namespace rankine::dg {

Runtime::Runtime(int threads) : owns_kokkos_(!Kokkos::is_initialized()) {
  if (!owns_kokkos_) return;
    // Kokkos warns when threads are not bound to cores, but binding makes runs side by side
    // collide.
#if KOKKOS_VERSION >= 30700
  Kokkos::InitializationSettings settings;
  settings.set_disable_warnings(true);
  if (threads > 0) settings.set_num_threads(threads);
#else
  Kokkos::InitArguments settings(threads > 0 ? threads : -1);
  settings.disable_warnings = true;
#endif
  Kokkos::initialize(settings);
}

Runtime::~Runtime() {
  if (owns_kokkos_) Kokkos::finalize();
}

std::string Runtime::backend() { return kernels::ExecutionSpace::name(); }

int Runtime::threads() { return Kokkos::DefaultHostExecutionSpace().concurrency(); }

}  // namespace rankine::dg
