#include "machine.hpp"

#include "pack.hpp"
#include "vectors.hpp"

namespace rankine::perf {
namespace {

#if RANKINE_PACKS
using Widest = kernels::WidePack;
#else
using Widest = double;
#endif

constexpr int lanes = sizeof(Widest) / sizeof(double);
constexpr int workers = kernels::on_host ? 256 : 1 << 20, chains = 12, repeats = 4096;

struct MultiplyAddKernel {
  kernels::Vector out;
  double factor, term;

  KOKKOS_INLINE_FUNCTION void operator()(int worker) const {
    Widest sum[chains];
    for (int k = 0; k < chains; ++k) sum[k] = Widest(worker + k * term);
    for (int repeat = 0; repeat < repeats; ++repeat) {
      for (Widest& value : sum) value = value * factor + term;
    }
    for (int k = 1; k < chains; ++k) sum[0] += sum[k];
    kernels::store(sum[0], out.data() + worker * lanes);
  }
};

/// A CPU worker reads one long run of each stream. Neighbouring GPU workers read neighbouring
/// words.
template <int Streams>
struct ReadKernel {
  kernels::Vector in, out;

  KOKKOS_INLINE_FUNCTION void operator()(int worker) const {
    const long stream = in.extent_int(0) / Streams, count = stream / workers / lanes;
    const long step = kernels::on_host ? lanes : workers;
    const double* from = in.data() + (kernels::on_host ? worker * count * lanes : worker);
    Widest sum[4] = {0.0, 0.0, 0.0, 0.0};
    for (long k = 0; k < count; k += 4 / Streams) {
      for (int n = 0; n < 4; ++n) {
        Widest value;
        kernels::load(from + n % Streams * stream + (k + n / Streams) * step, value);
        sum[n] += value;
      }
    }
    kernels::store(sum[0] + sum[1] + sum[2] + sum[3], out.data() + worker * lanes);
  }
};

template <class Kernel>
void repeat(benchmark::State& state, const Kernel& kernel) {
  while (state.KeepRunning()) {
    Kokkos::parallel_for("rankine::perf::machine", kernels::Range(0, workers), kernel);
    Kokkos::fence();
  }
}

kernels::Vector results() { return kernels::Vector("rankine::perf::out", size_t{workers} * lanes); }

}  // namespace

void read_memory(benchmark::State& state) {
  const kernels::Vector in("rankine::perf::in", 1 << 27);
  Kokkos::deep_copy(in, 1.0);
  if (state.range(0) == 1) {
    repeat(state, ReadKernel<1>{in, results()});
  } else {
    repeat(state, ReadKernel<4>{in, results()});
  }
  state.counters["bytes"] = 8.0 * in.extent_int(0);
}

void multiply_add(benchmark::State& state) {
  repeat(state, MultiplyAddKernel{results(), 0.5, 1});
  state.counters["flops"] = 2.0 * workers * chains * repeats * lanes;
}

}  // namespace rankine::perf
