#include "vectors.hpp"

#include <cmath>

#include "blas.hpp"
#include "work_group.hpp"

namespace rankine::kernels {
namespace {

/// Rows in one launch. Their weights and sums pass as an argument and as a reduction.
constexpr int batch = 64;
constexpr int most_chunks = on_host ? 64 : 1024;

struct Batch {
  double value[batch];
};

/// How a vector is shared out among groups.
struct Chunks {
  explicit Chunks(int entries)
      : size(entries),
        length(std::max(1024, padded((entries + most_chunks - 1) / most_chunks))),
        count((entries + length - 1) / length) {}

  KOKKOS_INLINE_FUNCTION int length_of(int chunk) const {
    return size - chunk * length < length ? size - chunk * length : length;
  }

  int size, length, count;
};

/// (row, chunk)
const Array<double**>& partial_sums() {
  // It is never destroyed, since Kokkos may end after the static objects.
  static Array<double**>& sums = *new Array<double**>();
  if (sums.size() == 0) {
    sums = Array<double**>("rankine::vector::partial_sums", batch, most_chunks);
    Kokkos::push_finalize_hook([] { sums = {}; });
  }
  return sums;
}

/// Each row's sum has one term, so the order of the reduction does not matter.
struct SumChunks {
  using value_type = double[];
  using size_type = int;
  int value_count, chunks;
  Array<double**> parts;

  KOKKOS_INLINE_FUNCTION void operator()(int row, double* sums) const {
    for (int k = 0; k < chunks; ++k) sums[row] += parts(row, k);
  }
};

void sum_chunks(int rows, int chunks, double* sums) {
  const SumChunks functor{rows, chunks, partial_sums()};
  std::fill_n(sums, rows, 0.0);
  if constexpr (on_host) {
    for (int row = 0; row < rows; ++row) functor(row, sums);
  } else {
    const Kokkos::View<double*, Kokkos::HostSpace, Kokkos::MemoryUnmanaged> result(sums, rows);
    Kokkos::parallel_reduce("rankine::vector::sum", Range(0, rows), functor, result);
    Kokkos::fence();
  }
}

struct DotRowsKernel {
  Chunks chunks;
  int rows;
  const double *matrix, *x;
  Array<double**> parts;

  KOKKOS_INLINE_FUNCTION void operator()(const WorkGroup& group) const {
    const int k = group.rank(), first = k * chunks.length;
    group.dot_rows(rows, chunks.length_of(k), matrix + first, chunks.size, x + first,
                   [&](int row, double sum) { parts(row, k) = sum; });
  }
};

struct CombineRowsKernel {
  Chunks chunks;
  int rows;
  const double* matrix;
  Batch weights;
  double keep;
  double* out;

  KOKKOS_INLINE_FUNCTION void operator()(const WorkGroup& group) const {
    const int first = group.rank() * chunks.length, length = chunks.length_of(group.rank());
    double* y = out + first;
    if (keep != 1) group.each(length, [&](int c) { y[c] = keep == 0 ? 0 : keep * y[c]; });
    group.add_rows(
        rows, length, matrix + first, chunks.size, [&](int row) { return weights.value[row]; }, y);
  }
};

}  // namespace

void multiply(const SparseMatrix& matrix, const Vector& in, const Vector& out, bool add) {
  const int *begin = matrix.row_begin.data(), *column = matrix.column.data();
  const double *value = matrix.value.size() > 0 ? matrix.value.data() : nullptr, *x = in.data();
  double* y = out.data();
  Kokkos::parallel_for(
      "rankine::product::sparse", Range(0, out.extent_int(0)), KOKKOS_LAMBDA(int i) {
        double sum = add ? y[i] : 0;
        for (int k = begin[i]; k < begin[i + 1]; ++k)
          sum += value == nullptr ? x[column[k]] : value[k] * x[column[k]];
        y[i] = sum;
      });
}

void fill(double value, const Vector& out) {
  double* to = out.data();
  Kokkos::parallel_for(
      "rankine::vector::fill", Range(0, out.extent_int(0)),
      KOKKOS_LAMBDA(int i) { to[i] = value; });
}

void combine(double a, const Vector& x, double b, const Vector& y, const Vector& out) {
  const double *first = x.data(), *second = y.data();
  double* sum = out.data();
  Kokkos::parallel_for(
      "rankine::vector::combine", Range(0, out.extent_int(0)),
      KOKKOS_LAMBDA(int i) { sum[i] = a * first[i] + b * second[i]; });
}

void multiply_entries(const Vector& x, const Vector& y, const Vector& out) {
  Kokkos::parallel_for(
      "rankine::vector::multiply", Range(0, out.extent_int(0)),
      KOKKOS_LAMBDA(int i) { out(i) = x(i) * y(i); });
}

void divide_entries(const Vector& x, const Vector& y, const Vector& out) {
  Kokkos::parallel_for(
      "rankine::vector::divide", Range(0, out.extent_int(0)),
      KOKKOS_LAMBDA(int i) { out(i) = x(i) / y(i); });
}

void invert_roots(const Vector& values) {
  Kokkos::parallel_for(
      "rankine::vector::invert_roots", Range(0, values.extent_int(0)),
      KOKKOS_LAMBDA(int i) { values(i) = values(i) > 0 ? 1 / std::sqrt(values(i)) : 1; });
}

void dot_rows(const Array<double**>& rows, const Vector& x, double* dots) {
  const Chunks chunks(x.extent_int(0));
  for (int first = 0; first < rows.extent_int(0); first += batch) {
    const int count = std::min(batch, rows.extent_int(0) - first);
    launch_groups<Work::rows>(
        "rankine::vector::dot_rows", chunks.count, 0,
        DotRowsKernel{chunks, count, rows.data() + first * x.size(), x.data(), partial_sums()});
    sum_chunks(count, chunks.count, dots + first);
  }
}

void combine_rows(double scale, const double* weights, const Array<double**>& rows, double keep,
                  const Vector& out) {
  const Chunks chunks(out.extent_int(0));
  for (int first = 0; first < rows.extent_int(0); first += batch) {
    CombineRowsKernel kernel{chunks,
                             std::min(batch, rows.extent_int(0) - first),
                             rows.data() + first * out.size(),
                             {},
                             first == 0 ? keep : 1,
                             out.data()};
    for (int i = 0; i < kernel.rows; ++i) kernel.weights.value[i] = scale * weights[first + i];
    launch_groups<Work::rows>("rankine::vector::combine_rows", chunks.count, 0, kernel);
  }
}

double dot_product(const Vector& x, const Vector& y) {
  if (!on_host || gpu_style()) return blas::dot_product(x, y);
  double sum = 0;
  dot_rows(Array<double**>(x.data(), 1, x.size()), y, &sum);
  return sum;
}

double norm_1(const Vector& x) {
  if (!on_host || gpu_style()) return blas::norm_1(x);
  const Chunks chunks(x.extent_int(0));
  double* parts = partial_sums().data();
  Kokkos::parallel_for(
      "rankine::vector::norm_1", Range(0, chunks.count), KOKKOS_LAMBDA(int k) {
        double sum = 0;
        for (int i = 0; i < chunks.length_of(k); ++i) sum += std::fabs(x(k * chunks.length + i));
        parts[k] = sum;
      });
  double sum = 0;
  sum_chunks(1, chunks.count, &sum);
  return sum;
}

double norm_2(const Vector& x) { return std::sqrt(dot_product(x, x)); }

}  // namespace rankine::kernels
