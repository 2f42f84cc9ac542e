#include "dg/runtime.hpp"

#include <fmt/format.h>
#include <sched.h>
#include <unistd.h>

#include <cstdlib>
#include <ctime>
#include <optional>

#include "arrays.hpp"
#include "parallel/launch.hpp"

namespace rankine::dg {

namespace {

int count_devices() {
  int devices = 0;
#if defined(KOKKOS_ENABLE_CUDA)
  if (cudaGetDeviceCount(&devices) != cudaSuccess) return 0;
#elif defined(KOKKOS_ENABLE_HIP)
  if (hipGetDeviceCount(&devices) != hipSuccess) return 0;
#endif
  return devices;
}

/// The ranks of a machine take its GPUs in turn. Kokkos would do that only under some launchers.
int own_device() { return parallel::Launch::rank_on_this_machine() % std::max(1, count_devices()); }

}  // namespace

Runtime::Runtime(int threads) : owns_kokkos_(!Kokkos::is_initialized()) {
  if (!owns_kokkos_) return;
  if (!kernels::on_host && count_devices() == 0)
    throw std::runtime_error("this build is for " + backend() + ", and finds no GPU or no driver");
#ifdef KOKKOS_ENABLE_OPENMP
  // Kokkos counts the threads by starting them all, and those that it does not use spin a while.
  if (threads > 0) omp_set_num_threads(threads);
#endif
    // Kokkos warns when threads are not bound to cores, but binding makes runs side by side
    // collide.
#if KOKKOS_VERSION >= 30700
  Kokkos::InitializationSettings settings;
  settings.set_disable_warnings(true);
  if (threads > 0) settings.set_num_threads(threads);
  if (!kernels::on_host && parallel::Launch::by_launcher()) settings.set_device_id(own_device());
#else
  Kokkos::InitArguments settings(threads > 0 ? threads : -1);
  settings.disable_warnings = true;
  if (!kernels::on_host && parallel::Launch::by_launcher()) settings.device_id = own_device();
#endif
  Kokkos::initialize(settings);
}

Runtime::~Runtime() {
  if (owns_kokkos_) Kokkos::finalize();
}

Runtime* Runtime::start_until_exit() {
  static std::optional<Runtime> runtime;
  if (Kokkos::is_initialized()) return runtime ? &*runtime : nullptr;
  runtime.emplace();
  // This is registered after the start of Kokkos and of the GPU's driver, and so runs before their
  // static objects end.
  std::atexit([] { runtime.reset(); });
  return &*runtime;
}

double Runtime::memory() {
  const double host = double(sysconf(_SC_PHYS_PAGES)) * double(sysconf(_SC_PAGE_SIZE));
  const int ranks = parallel::Launch::ranks_on_this_machine(), devices = count_devices();
  if (devices == 0) return host / ranks;
  size_t bytes = 0;
#if defined(KOKKOS_ENABLE_CUDA)
  if (cudaDeviceProp device; cudaGetDeviceProperties(&device, own_device()) == cudaSuccess)
    bytes = device.totalGlobalMem;
#elif defined(KOKKOS_ENABLE_HIP)
  if (hipDeviceProp_t device; hipGetDeviceProperties(&device, own_device()) == hipSuccess)
    bytes = device.totalGlobalMem;
#endif
  const int sharing = (ranks + devices - 1) / devices;
  return bytes > 0 ? static_cast<double>(bytes) / sharing : host / ranks;
}

bool Runtime::yield_if_crowded() {
  const auto seconds = [](clockid_t clock) {
    timespec time{};
    clock_gettime(clock, &time);
    return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
  };
  const double wall = seconds(CLOCK_MONOTONIC), own = seconds(CLOCK_THREAD_CPUTIME_ID);
  if (threads() == 1 || wall - wall_seconds_ < 0.2) return false;
  crowded_looks_ = own - own_seconds_ < 0.75 * (wall - wall_seconds_) ? crowded_looks_ + 1 : 0;
  wall_seconds_ = wall;
  own_seconds_ = own;
  if (crowded_looks_ < 3) return false;
  crowded_looks_ = 0;
#if KOKKOS_VERSION < 30500 && defined(KOKKOS_ENABLE_OPENMP)
  // Kokkos has no public call for this, so it is done only in the version where it was tested.
  const int fewer = threads() / 2;
  Kokkos::OpenMP::impl_finalize();
  Kokkos::OpenMP::impl_initialize(fewer);
  return true;
#else
  return false;
#endif
}

std::string Runtime::backend() { return kernels::ExecutionSpace::name(); }

std::string Runtime::kokkos_version() {
  return fmt::format("{}.{}.{}", KOKKOS_VERSION / 10000, KOKKOS_VERSION / 100 % 100,
                     KOKKOS_VERSION % 100);
}

int Runtime::cores() {
  cpu_set_t allowed;
  return sched_getaffinity(0, sizeof(allowed), &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
}

int Runtime::threads() { return Kokkos::DefaultHostExecutionSpace().concurrency(); }

}  // namespace rankine::dg
