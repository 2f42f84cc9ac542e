// The multifrontal solver, its dense kernels and one SQP step. fronts.py makes tables of them.
#include <fmt/format.h>

#include <KokkosBatched_Gemm_Decl.hpp>
#include <KokkosBatched_Gemm_Serial_Impl.hpp>

#include "blas.hpp"
#include "dg/runtime.hpp"
#include "linear/augmented_solver.hpp"
#include "mumps.hpp"
#include "optimize/sqp.hpp"
#include "problem.hpp"
#include "sparse/dense_product.hpp"
#include "tracking/tracking_problem.hpp"
#include "traffic.hpp"

namespace rankine::perf {
namespace {

using benchmark::State;
using kernels::Vector;

constexpr int degree = 2;

double seconds_for(const std::function<void()>& work) {
  const Kokkos::Timer timer;
  work();
  Kokkos::fence();
  return timer.seconds();
}

double least_seconds_for(const std::function<void()>& work) {
  return std::min(seconds_for(work), seconds_for(work));
}

/// Our factorization also makes the terms from the elements' blocks.
void time_fronts(State& state) {
  Problem problem(degree, static_cast<int>(state.range(0)));
  const dg::Linearization& linearization = problem.linearized(false);
  const int n = linearization.variables(), m = linearization.constraints();
  std::optional<linear::FrontTree> tree;
  const double ordered =
      seconds_for([&] { tree.emplace(linear::list_terms(linearization), parallel::Ranks()); });
  linear::AugmentedSolver solver(linearization, 1);
  const Vector in("in", m), out("out", n);
  kernels::fill(1, in);
  while (state.KeepRunning()) {
    state.counters["factor"] = least_seconds_for([&] {
      if (!solver.factor(false)) state.SkipWithError("the matrix is indefinite");
    });
    state.counters["solve"] = least_seconds_for([&] { solver.correct(in, out); });
  }
  const linear::FrontPlan own(*tree, linear::Grain::native()), gpu(*tree, linear::Grain::for_gpu());
  const kernels::Shape& shape = problem.discretization.shape();
  const linear::Effort factor =
      count_factorization(*tree, gpu, shape.objective_rows() + shape.constraint_rows());
  const linear::Effort solve = count_solve(*tree, gpu);
  const int native_launches = count_solve(*tree, own).launches;
  const kernels::Traffic iteration = kernels::count_traffic([&] {
    solver.correct(in, out);
    linearization.jacobian(out, in);
  });
  state.counters.insert(
      {{"elements", problem.mesh.size()},
       {"order", ordered},
       {"bytes", 8.0 * static_cast<double>(tree->panel_entries + own.update_entries)},
       {"flops", 2 * factor.total},
       {"factor_parallelism", factor.total / factor.critical},
       {"solve_parallelism", solve.total / solve.critical},
       {"factor_launches", factor.launches},
       {"product_launches", iteration.launches - native_launches + solve.launches}});
}

void count_step(State& state) {
  const Problem flow(degree, static_cast<int>(state.range(0)));
  tracking::TrackingProblem problem(flow.model, flow.mesh, mesh::Freedom::all, {});
  optimize::SqpState sqp;
  sqp.regularization = sqp.least_regularization = 1e-2;
  const auto step = [&] {
    problem.set_distortion_weight(0.1);
    optimize::sqp_step(problem, sqp);
    // What a stage then asks for.
    benchmark::DoNotOptimize(problem.parts().residual.norm());
    problem.set_distortion_weight(0);
    benchmark::DoNotOptimize(problem.parts().residual.norm() + problem.measure_cells().norm());
  };
  step();
  step();
  while (state.KeepRunning()) {
    const kernels::Traffic traffic = kernels::count_traffic(step);
    // Only in this style is each sum a reduction that the callbacks see.
    const bool style = std::exchange(kernels::gpu_style(), true);
    const int fences = kernels::count_traffic(step).fences;
    kernels::gpu_style() = style;
    state.counters = {{"elements", flow.mesh.size()},
                      {"launches", traffic.launches},
                      {"fences", fences},
                      {"allocations", traffic.allocations},
                      {"copied", traffic.bytes_copied},
                      {"downloaded", traffic.bytes_downloaded},
                      {"serial", 1 - traffic.kernel_seconds / traffic.seconds}};
  }
}

enum class Maker { own, blas, batched };

struct ProductKernel {
  Maker maker;
  kernels::Array<double**> panel, update;

  KOKKOS_INLINE_FUNCTION void operator()(const kernels::WorkGroup& group) const {
    namespace batched = KokkosBatched;
    const int size = update.extent_int(0);
    const kernels::Rows<const double> rows{panel.data(), size};
    if (maker == Maker::own) {
      const kernels::Span all{0, size};
      return kernels::DenseProduct{panel.extent_int(0), rows, rows, {update.data(), size}, all, all}
          .run(group);
    }
    group.each(1, [&](int) {
      batched::SerialGemm<batched::Trans::Transpose, batched::Trans::NoTranspose,
                          batched::Algo::Gemm::Blocked>::invoke(-1.0, panel, panel, 1.0, update);
    });
  }
};

/// A whole update of a front, by one group or one call.
void time_product(State& state, Maker maker) {
  const int depth = static_cast<int>(state.range(0)), size = static_cast<int>(state.range(1));
  const ProductKernel kernel{maker, kernels::Array<double**>("panel", depth, size),
                             kernels::Array<double**>("update", size, size)};
  Kokkos::deep_copy(kernel.panel, 1.0);
  const kernels::blas::Matrix panel{kernel.panel.data(), depth, size, size};
  while (state.KeepRunning()) {
    if (maker == Maker::blas) {
      kernels::blas::subtract_product(panel, panel, {kernel.update.data(), size, size, size});
    } else {
      kernels::launch_groups<kernels::Work::uneven>("product", 1, 0, kernel);
    }
    Kokkos::fence();
  }
  state.counters["flops"] = 2.0 * depth * size * size;
}

void time_dot_product(State& state, Maker maker) {
  const Vector x("x", state.range(0)), y("y", state.range(0));
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(maker == Maker::own ? kernels::dot_product(x, y)
                                                 : kernels::blas::dot_product(x, y));
  }
  state.counters["flops"] = 2.0 * x.extent_int(0);
}

}  // namespace
}  // namespace rankine::perf

int main(int argc, char** argv) {
  using namespace rankine;
  using benchmark::RegisterBenchmark, perf::Maker;
  benchmark::Initialize(&argc, argv);
  const dg::Runtime runtime;
  for (const int elements : {200, 2000, 20000}) {
    RegisterBenchmark("fronts", perf::time_fronts)->Arg(elements)->Iterations(1);
#ifdef RANKINE_MUMPS
    RegisterBenchmark("mumps",
                      [elements](benchmark::State& state) {
                        const linear::Terms terms = linear::list_terms(
                            perf::Problem(perf::degree, elements).linearized(false));
                        perf::time_mumps(state, terms);
                      })
        ->Arg(elements)
        ->Iterations(1);
#endif
  }
  RegisterBenchmark("step", perf::count_step)->Arg(200)->Arg(2000)->Iterations(1);
  for (const auto& [name, maker] : {std::pair("own", Maker::own), std::pair("blas", Maker::blas),
                                    std::pair("batched", Maker::batched)}) {
    RegisterBenchmark(fmt::format("product/{}", name).c_str(), perf::time_product, maker)
        ->Args({24, 120})
        ->Args({96, 296})
        ->Args({400, 1000})
        ->UseRealTime();
    if (maker == Maker::batched) continue;
    RegisterBenchmark(fmt::format("dot/{}", name).c_str(), perf::time_dot_product, maker)
        ->Arg(50000)
        ->UseRealTime();
  }
  benchmark::RunSpecifiedBenchmarks();
}
