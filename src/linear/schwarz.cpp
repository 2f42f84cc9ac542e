#include "linear/schwarz.hpp"

#include <Ifpack2_AdditiveSchwarz.hpp>
#include <Tpetra_CrsMatrix.hpp>
#include <Tpetra_Export.hpp>
#include <algorithm>
#include <numeric>
#include <set>

#include "linear/gmres.hpp"
#include "linear/subdomain_solver.hpp"

namespace rankine::linear {
namespace {

using kernels::Vector;
using parallel::Map;
using Index = Map::global_ordinal_type;
using CrsMatrix = Tpetra::CrsMatrix<double>;

constexpr int max_iterations = 100;
constexpr double close_tolerance = 1e-10;

/// A block row for each group of `coupled`, the shared ones last, with no room for fill.
struct Pattern {
  Pattern(const parallel::Layout& groups, const parallel::Graph& coupled) : group(coupled.size()) {
    const int count = static_cast<int>(coupled.size());
    const std::set<int> shared(groups.shared().begin(), groups.shared().end());
    std::iota(group.begin(), group.end(), 0);
    first_shared =
        static_cast<int>(std::stable_partition(group.begin(), group.end(),
                                               [&](int g) { return shared.count(g) == 0; }) -
                         group.begin());
    std::vector<int> row(group.size());
    for (int i = 0; i < count; ++i) row[group[i]] = i;
    std::vector<std::set<int>> columns(group.size());
    for (int g = 0; g < count; ++g) {
      columns[row[g]].insert(row[g]);
      for (const int other : coupled[g]) {
        columns[row[g]].insert(row[other]);
        columns[row[other]].insert(row[g]);
      }
      for (int n = 0; n < groups.width(); ++n) slot.push_back(row[g] * groups.width() + n);
    }
    for (const std::set<int>& list : columns) {
      column.insert(column.end(), list.begin(), list.end());
      row_begin.push_back(static_cast<int>(column.size()));
    }
  }

  std::vector<int> group, slot, row_begin = {0}, column;
  int first_shared = 0;
};

class Schwarz final : public Inverse {
 public:
  Schwarz(const parallel::Layout& groups, const parallel::Graph& coupled, int overlap, int fill)
      : ranks_(groups.ranks()),
        overlap_(overlap),
        pattern_(groups, coupled),
        own_map_(make_map(groups, groups.owned())),
        joined_map_(make_map(groups, static_cast<int>(coupled.size()))),
        subdomain_(new SubdomainSolver(groups.width(), fill)),
        in_(own_map_, 1),
        out_(own_map_, 1),
        work_("rankine::schwarz::work", groups.owned() * groups.width()) {
    const std::string label = "rankine::schwarz::matrix";
    part_.size = groups.width();
    part_.row_begin = kernels::upload(label, pattern_.row_begin);
    part_.column = kernels::upload(label, pattern_.column);
    part_.slot = kernels::upload(label, pattern_.slot);
    part_.values = Vector(label, pattern_.column.size() * part_.size * part_.size);
    part_.first_shared = pattern_.first_shared;
  }

  const kernels::BlockMatrix& clear() const override {
    Kokkos::deep_copy(part_.values, 0.0);
    return part_;
  }

  bool factor() override {
    schwarz_.reset();
    subdomain_->setMatrix(Teuchos::null);
    matrix_ = Teuchos::rcp(new CrsMatrix(own_map_, 0));
    matrix_->doExport(*copy_part(), Tpetra::Export<>(joined_map_, own_map_), Tpetra::ADD);
    matrix_->fillComplete();
    schwarz_.emplace(matrix_);
    schwarz_->setParameters(Teuchos::ParameterList()
                                .set("schwarz: overlap level", overlap_)
                                .set("schwarz: combine mode", "ZERO"));
    schwarz_->setInnerPreconditioner(subdomain_);
    schwarz_->initialize();
    schwarz_->compute();
    if (!subdomain_->knows_rows()) {
      std::vector<double> numbers(work_.size());
      for (int k = 0; k < work_.extent_int(0); ++k)
        numbers[k] = static_cast<double>(own_map_->getGlobalElement(k));
      apply(*schwarz_, kernels::upload("rankine::schwarz::numbers", numbers), work_);
    }
    return !ranks_.any(!subdomain_->factor());
  }

  void solve(const Vector& in, const Vector& out, bool transposed) const override {
    subdomain_->set_transposed(transposed);
    apply(*schwarz_, in, out);
  }

  void solve_closely(const Vector& in, const Vector& out) const override {
    if (!gmres_) {
      gmres_.emplace(work_.extent_int(0), ranks_, max_iterations,
                     [this](const Vector& from, const Vector& to) {
                       solve(from, to, false);
                       apply(*matrix_, to, to);
                     });
    }
    Kokkos::deep_copy(work_, in);
    gmres_->solve(work_, close_tolerance, HUGE_VAL);
    solve(work_, out, false);
  }

 private:
  /// Of the unknowns of the first `count` held groups.
  static Teuchos::RCP<const Map> make_map(const parallel::Layout& groups, int count) {
    std::vector<Index> numbers(static_cast<size_t>(count) * groups.width());
    for (int k = 0; k < count * groups.width(); ++k)
      numbers[k] = Index{groups.held()[k / groups.width()]} * groups.width() + k % groups.width();
    return Teuchos::rcp(new Map(parallel::uncounted(), Teuchos::arrayViewFromVector(numbers), 0,
                                parallel::communicator(groups.ranks())));
  }

  /// This rank's term of the sum that is the matrix.
  Teuchos::RCP<CrsMatrix> copy_part() const {
    const int n = part_.size;
    std::vector<size_t> lengths;
    lengths.reserve(pattern_.slot.size());
    for (const int slot : pattern_.slot)
      lengths.push_back(size_t(pattern_.row_begin[slot / n + 1] - pattern_.row_begin[slot / n]) *
                        n);
    auto part = Teuchos::rcp(new CrsMatrix(joined_map_, Teuchos::ArrayView<const size_t>(lengths)));
    const std::vector<double> values = kernels::download(part_.values);
    for (int i = 0; i < static_cast<int>(lengths.size()); ++i) {
      const int row = pattern_.slot[i] / n;
      std::vector<Index> columns;
      std::vector<double> entries;
      for (int k = pattern_.row_begin[row]; k < pattern_.row_begin[row + 1]; ++k) {
        for (int j = 0; j < n; ++j) {
          columns.push_back(
              joined_map_->getGlobalElement(pattern_.group[pattern_.column[k]] * n + j));
          entries.push_back(values[(size_t(k) * n + i % n) * n + j]);
        }
      }
      part->insertGlobalValues(joined_map_->getGlobalElement(i), static_cast<int>(columns.size()),
                               entries.data(), columns.data());
    }
    return part;
  }

  void apply(const Tpetra::Operator<double>& matrix, const Vector& in, const Vector& out) const {
    parallel::copy(in, in_);
    matrix.apply(in_, out_);
    parallel::copy(out_, out);
  }

  parallel::Ranks ranks_;
  int overlap_;
  Pattern pattern_;
  kernels::BlockMatrix part_;
  Teuchos::RCP<const Map> own_map_, joined_map_;
  Teuchos::RCP<CrsMatrix> matrix_;
  Teuchos::RCP<SubdomainSolver> subdomain_;
  std::optional<Ifpack2::AdditiveSchwarz<RowMatrix>> schwarz_;
  mutable parallel::MultiVector in_, out_;
  mutable std::optional<Gmres> gmres_;
  Vector work_;
};

}  // namespace

std::unique_ptr<Inverse> make_schwarz(const parallel::Layout& groups,
                                      const parallel::Graph& coupled, int overlap, int fill) {
  return std::make_unique<Schwarz>(groups, coupled, overlap, fill);
}

}  // namespace rankine::linear
