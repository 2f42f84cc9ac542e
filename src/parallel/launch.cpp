#include "parallel/launch.hpp"

#include <mpi.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <thread>

namespace rankine::parallel {
namespace {

bool started = false, alone = false;
int world_rank = 0, world_size = 1, machine_rank = 0, machine_size = 1;
/// Ranks meet on these when they end, well or badly, whatever is under way on the world's.
MPI_Comm endings = MPI_COMM_NULL, failures = MPI_COMM_NULL;

/// Whether all the other ranks fail too, within this time.
bool all_fail(std::chrono::seconds patience) {
  const auto end = std::chrono::steady_clock::now() + patience;
  MPI_Request arrival = MPI_REQUEST_NULL;
  MPI_Ibarrier(failures, &arrival);
  int done = 0;
  while (MPI_Test(&arrival, &done, MPI_STATUS_IGNORE) == MPI_SUCCESS && done == 0 &&
         std::chrono::steady_clock::now() < end)
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  return done != 0;
}

}  // namespace

Launch::Launch() {
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK"})
    started = started || std::getenv(name) != nullptr;
  if (!started) return;
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &world_rank);
  MPI_Comm_size(MPI_COMM_WORLD, &world_size);
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  MPI_Comm_size(machine, &machine_size);
  MPI_Comm_rank(machine, &machine_rank);
  MPI_Comm_free(&machine);
  MPI_Comm_dup(MPI_COMM_WORLD, &endings);
  MPI_Comm_dup(MPI_COMM_WORLD, &failures);
}

Launch::~Launch() {
  if (!started) return;
  // The first rank may still fail while it writes, and an abort can hang on ranks that finalize.
  MPI_Barrier(endings);
  MPI_Finalize();
}

bool Launch::by_launcher() { return started; }
int Launch::rank() { return world_rank; }
int Launch::size() { return alone ? 1 : world_size; }
int Launch::ranks_on_this_machine() { return machine_size; }
int Launch::rank_on_this_machine() { return machine_rank; }

void Launch::work_alone() { alone = true; }

void Launch::share_machine(int rank, int ranks) {
  world_rank = machine_rank = rank;
  machine_size = ranks;
}

int Launch::fail(const std::string& message, int status) const {
  // Later ranks wait longer, so that only the first to have failed speaks.
  const bool all = !started || all_fail(std::chrono::seconds(2 + 3 * std::min(world_rank, 5)));
  if (started && all && world_rank > 0) return status;
  const std::string who = world_rank == 0 ? "" : " on rank " + std::to_string(world_rank);
  std::fprintf(stderr, "rankine: error%s: %s\n", who.c_str(), message.c_str());
  if (!all) MPI_Abort(MPI_COMM_WORLD, status);
  return status;
}

}  // namespace rankine::parallel
