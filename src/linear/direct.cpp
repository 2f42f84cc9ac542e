#include "linear/direct.hpp"

#include <Amesos2_KLU2.hpp>
#include <Tpetra_CrsMatrix.hpp>

#include "parallel/trilinos.hpp"

namespace rankine::linear {

using parallel::copy, parallel::make_map, parallel::MultiVector;

bool solve_directly(const int* row_begin, const int* column, const double* value,
                    std::vector<double>& x) {
  using Matrix = Tpetra::CrsMatrix<double>;
  const int size = static_cast<int>(x.size());
  const auto map = make_map(size);
  std::vector<size_t> lengths(size);
  for (int i = 0; i < size; ++i) lengths[i] = row_begin[i + 1] - row_begin[i];
  const auto matrix = Teuchos::rcp(new Matrix(map, map, Teuchos::ArrayView<const size_t>(lengths)));
  for (int i = 0; i < size; ++i) {
    matrix->insertLocalValues(i, static_cast<int>(lengths[i]), value + row_begin[i],
                              column + row_begin[i]);
  }
  matrix->fillComplete();

  const auto solution = Teuchos::rcp(new MultiVector(map, 1));
  const auto right_side = Teuchos::rcp(new MultiVector(map, 1));
  const kernels::Vector vector = kernels::upload("rankine::linear::direct", x);
  copy(vector, *right_side);
  try {
    Amesos2::KLU2<Matrix, MultiVector> solver(matrix, solution, right_side);
    solver.symbolicFactorization().numericFactorization().solve();
  } catch (const std::runtime_error&) {
    return false;  // This is how Amesos2 reports a singular matrix.
  }
  copy(*solution, vector);
  x = kernels::download(vector);
  return true;
}

}  // namespace rankine::linear
