#include "parallel/halo.hpp"

#include <Tpetra_Import.hpp>

#include "parallel/trilinos.hpp"
#include "profile.hpp"

namespace rankine::parallel {

struct Halo::State {
  State(const Teuchos::RCP<const Map>& own_map, const Teuchos::RCP<const Map>& ghost_map)
      : import(own_map, ghost_map), own(own_map, 1), ghosts(ghost_map, 1) {}

  Tpetra::Import<> import;
  MultiVector own, ghosts;
};

Halo::Halo(Ranks ranks, int owned, const std::vector<long>& ghosts) {
  const auto own_map = make_map(owned, ranks);
  const std::vector<Map::global_ordinal_type> numbers(ghosts.begin(), ghosts.end());
  const auto ghost_map = Teuchos::rcp(
      new Map(uncounted(), Teuchos::arrayViewFromVector(numbers), 0, own_map->getComm()));
  state_ = std::make_unique<State>(own_map, ghost_map);
}

Halo::~Halo() = default;

void Halo::fetch(const kernels::Vector& own, const kernels::Vector& ghosts) const {
  const kernels::Region region("communication");
  copy(own, state_->own);
  state_->ghosts.doImport(state_->own, state_->import, Tpetra::INSERT);
  copy(state_->ghosts, ghosts);
}

void Halo::add_back(const kernels::Vector& ghosts, const kernels::Vector& own) const {
  const kernels::Region region("communication");
  copy(ghosts, state_->ghosts);
  copy(own, state_->own);
  state_->own.doExport(state_->ghosts, state_->import, Tpetra::ADD);
  copy(state_->own, own);
}

}  // namespace rankine::parallel
