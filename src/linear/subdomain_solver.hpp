// Only schwarz.cpp includes this: see parallel/trilinos.hpp.
#pragma once

#include <Ifpack2_Details_CanChangeMatrix.hpp>
#include <Ifpack2_Preconditioner.hpp>
#include <algorithm>
#include <numeric>
#include <optional>

#include "dg/tables.hpp"
#include "linear/sparse_lu.hpp"
#include "parallel/trilinos.hpp"
#include "sparse/assembly.hpp"

namespace rankine::linear {

using RowMatrix = Tpetra::RowMatrix<double>;

/// SparseLu as Ifpack2's solver for a subdomain. Its matrices must all have the same pattern.
///
/// Ifpack2 shuffles the rows that it takes from several ranks, and hides their numbers. So the
/// first vector that this is given must hold those numbers; factor() then brings each group
/// together.
class SubdomainSolver final : public Ifpack2::Preconditioner<double>,
                              public Ifpack2::Details::CanChangeMatrix<RowMatrix> {
 public:
  SubdomainSolver(int group_size, int fill) : group_size_(group_size), fill_(fill) {}

  /// Ifpack2 does not hand on the mode of a product.
  void set_transposed(bool transposed) { transposed_ = transposed; }

  bool knows_rows() const { return numbered_; }

  /// Returns false if the matrix is singular.
  bool factor() {
    const mesh::SparseRows entries = copy_entries();
    if (!lu_) {
      const int groups = static_cast<int>(entries.rows()) / group_size_;
      parallel::Graph coupled(groups);
      for (int g = 0; g < groups; ++g) {
        for (mesh::SparseRows::InnerIterator it(entries, Eigen::Index{g} * group_size_); it; ++it) {
          if (it.index() % group_size_ == 0) coupled[g].push_back(it.index() / group_size_);
        }
      }
      lu_.emplace(parallel::Layout(groups, group_size_), coupled, Factorization::kokkos, fill_);
    }
    kernels::add_entries(dg::upload_sparse(entries), lu_->clear());
    return lu_->factor();
  }

  void apply(const parallel::MultiVector& in, parallel::MultiVector& out, Teuchos::ETransp /*mode*/,
             double /*alpha*/, double /*beta*/) const override {
    const auto from = in.getLocalViewDevice(Tpetra::Access::ReadOnly);
    if (!numbered_) return sort_rows(kernels::download(parallel::first_column(from)));
    kernels::multiply(sort_, parallel::first_column(from), sorted_);
    lu_->solve(sorted_, sorted_, transposed_);
    kernels::multiply(unsort_, sorted_,
                      parallel::first_column(out.getLocalViewDevice(Tpetra::Access::ReadWrite)));
  }

  void setMatrix(const Teuchos::RCP<const RowMatrix>& matrix) override { matrix_ = matrix; }
  Teuchos::RCP<const RowMatrix> getMatrix() const override { return matrix_; }
  Teuchos::RCP<const parallel::Map> getDomainMap() const override { return matrix_->getRowMap(); }
  Teuchos::RCP<const parallel::Map> getRangeMap() const override { return matrix_->getRowMap(); }

  // It has no parameters, and keeps no statistics.
  void setParameters(const Teuchos::ParameterList& /*list*/) override {}
  void initialize() override {}
  bool isInitialized() const override { return true; }
  void compute() override {}
  bool isComputed() const override { return true; }
  int getNumInitialize() const override { return 0; }
  int getNumCompute() const override { return 0; }
  int getNumApply() const override { return 0; }
  double getInitializeTime() const override { return 0; }
  double getComputeTime() const override { return 0; }
  double getApplyTime() const override { return 0; }

 private:
  void sort_rows(const std::vector<double>& numbers) const {
    const int rows = static_cast<int>(numbers.size());
    std::vector<int> order(rows);
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](int a, int b) { return numbers[a] < numbers[b]; });
    place_.resize(rows);
    for (int k = 0; k < rows; ++k) place_[order[k]] = k;
    sort_ = dg::upload_inverse(place_, rows);
    unsort_ = dg::upload_inverse(order, rows);
    sorted_ = kernels::Vector("rankine::schwarz::sorted", rows);
    numbered_ = true;
  }

  mesh::SparseRows copy_entries() const {
    const int rows = static_cast<int>(matrix_->getGlobalNumRows());
    const size_t longest = matrix_->getGlobalMaxNumRowEntries();
    RowMatrix::nonconst_local_inds_host_view_type columns("rankine::schwarz::columns", longest);
    RowMatrix::nonconst_values_host_view_type values("rankine::schwarz::values", longest);
    mesh::SparseRows entries(rows, rows);
    entries.reserve(Eigen::VectorXi::Constant(rows, static_cast<int>(longest)));
    for (int i = 0; i < rows; ++i) {
      size_t count = 0;
      matrix_->getLocalRowCopy(i, columns, values, count);
      for (size_t k = 0; k < count; ++k) entries.insert(place_[i], place_[columns(k)]) = values(k);
    }
    entries.makeCompressed();
    return entries;
  }

  int group_size_, fill_;
  bool transposed_ = false;
  mutable bool numbered_ = false;
  mutable std::vector<int> place_;  ///< By Ifpack2's row: that of the factors.
  mutable kernels::SparseMatrix sort_, unsort_;
  mutable kernels::Vector sorted_;
  Teuchos::RCP<const RowMatrix> matrix_;
  std::optional<SparseLu> lu_;
};

}  // namespace rankine::linear
