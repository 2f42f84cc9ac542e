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
}

Launch::~Launch() {
  if (!started) return;
  // The first rank may still fail while it writes, and an abort can hang on ranks that finalize.
  MPI_Barrier(MPI_COMM_WORLD);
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
  std::this_thread::sleep_for(std::chrono::seconds(3 * std::min(world_rank, 5)));
  const std::string who = world_rank == 0 ? "" : " on rank " + std::to_string(world_rank);
  std::fprintf(stderr, "rankine: error%s: %s\n", who.c_str(), message.c_str());
  if (started && world_size > 1) MPI_Abort(MPI_COMM_WORLD, status);
  return status;
}

}  // namespace rankine::parallel
