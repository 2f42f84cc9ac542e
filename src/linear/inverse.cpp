#include "linear/inverse.hpp"

#include "linear/schwarz.hpp"
#include "linear/sparse_lu.hpp"

namespace rankine::linear {

std::unique_ptr<Inverse> make_inverse(const parallel::Layout& groups,
                                      const parallel::Graph& coupled, Method method) {
  // Incomplete factors have no exact borders to share.
  if (groups.ranks().size() > 1 &&
      (method.factorization == Factorization::schwarz || method.fill != complete))
    return make_schwarz(groups, coupled, method.overlap, method.fill);
  return std::make_unique<SparseLu>(groups, coupled, method.factorization, method.fill);
}

}  // namespace rankine::linear
