// Only schwarz.cpp includes this: see parallel/trilinos.hpp.
#pragma once

#include <Ifpack2_Details_CanChangeMatrix.hpp>
#include <Ifpack2_Preconditioner.hpp>
#include <optional>

#include "dg/tables.hpp"
#include "linear/sparse_lu.hpp"
#include "parallel/trilinos.hpp"
#include "sparse/assembly.hpp"

namespace rankine::linear {

using RowMatrix = Tpetra::RowMatrix<double>;

/// SparseLu as Ifpack2's solver for a subdomain. Its matrices must all have the same pattern, with
/// the rows of each group in a run.
class SubdomainSolver final : public Ifpack2::Preconditioner<double>,
                              public Ifpack2::Details::CanChangeMatrix<RowMatrix> {
 public:
  SubdomainSolver(int group_size, int fill) : group_size_(group_size), fill_(fill) {}

  /// Ifpack2 does not hand on the mode of a product.
  void set_transposed(bool transposed) { transposed_ = transposed; }

  void compute() override {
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
    regular_ = lu_->factor();
  }
  bool isComputed() const override { return regular_; }

  void apply(const parallel::MultiVector& in, parallel::MultiVector& out, Teuchos::ETransp /*mode*/,
             double /*alpha*/, double /*beta*/) const override {
    lu_->solve(parallel::first_column(in.getLocalViewDevice(Tpetra::Access::ReadOnly)),
               parallel::first_column(out.getLocalViewDevice(Tpetra::Access::ReadWrite)),
               transposed_);
  }

  void setMatrix(const Teuchos::RCP<const RowMatrix>& matrix) override { matrix_ = matrix; }
  Teuchos::RCP<const RowMatrix> getMatrix() const override { return matrix_; }
  Teuchos::RCP<const parallel::Map> getDomainMap() const override { return matrix_->getRowMap(); }
  Teuchos::RCP<const parallel::Map> getRangeMap() const override { return matrix_->getRowMap(); }

  // It has no parameters, and keeps no statistics.
  void setParameters(const Teuchos::ParameterList& /*list*/) override {}
  void initialize() override {}
  bool isInitialized() const override { return true; }
  int getNumInitialize() const override { return 0; }
  int getNumCompute() const override { return 0; }
  int getNumApply() const override { return 0; }
  double getInitializeTime() const override { return 0; }
  double getComputeTime() const override { return 0; }
  double getApplyTime() const override { return 0; }

 private:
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
      for (size_t k = 0; k < count; ++k) entries.insert(i, columns(k)) = values(k);
    }
    entries.makeCompressed();
    return entries;
  }

  int group_size_, fill_;
  bool transposed_ = false, regular_ = false;
  Teuchos::RCP<const RowMatrix> matrix_;
  std::optional<SparseLu> lu_;
};

}  // namespace rankine::linear
