#include "parallel/team.hpp"

#include <mpi.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <thread>

#ifdef _OPENMP
#include <omp.h>
#endif

#include "parallel/launch.hpp"

namespace rankine::parallel {
namespace {

void pause_briefly() { std::this_thread::sleep_for(std::chrono::milliseconds(20)); }

}  // namespace

Team::Team(int size) {
  if (Launch::by_launcher()) {
    MPI_Barrier(MPI_COMM_WORLD);
    return;
  }
  if (size < 2) return;
#ifdef _OPENMP
  // A copy would wait for the threads that a library has started, and has none of them.
  omp_pause_resource_all(omp_pause_soft);
#endif
  std::fflush(nullptr);
  const pid_t leader = getpid();
  for (int rank = 1; rank < size; ++rank) {
    const pid_t copy = fork();
    if (copy < 0) break;  // Fewer do the same work.
    if (copy > 0) {
      copies_.push_back(copy);
      continue;
    }
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != leader) _exit(0);
    is_copy_ = true;
    copies_.clear();
    Launch::share_machine(rank, size);
    return;
  }
  Launch::share_machine(0, static_cast<int>(copies_.size()) + 1);
}

Team::~Team() {
  if (is_copy_) _exit(0);
  for (const pid_t copy : copies_) {
    kill(copy, SIGKILL);
    waitpid(copy, nullptr, 0);
  }
}

void Team::gather(const std::function<bool()>& meanwhile) {
  if (Launch::by_launcher()) {  // It passes signals on to all ranks itself.
    MPI_Request arrival = MPI_REQUEST_NULL;
    MPI_Ibarrier(MPI_COMM_WORLD, &arrival);
    for (int done = 0; MPI_Test(&arrival, &done, MPI_STATUS_IGNORE) == MPI_SUCCESS && done == 0;) {
      meanwhile();
      pause_briefly();
    }
  }
  const auto has_ended = [](pid_t copy) { return waitpid(copy, nullptr, WNOHANG) != 0; };
  for (bool told = false; !copies_.empty(); pause_briefly()) {
    if (meanwhile() && !told) {
      for (const pid_t copy : copies_) kill(copy, SIGTERM);
      told = true;
    }
    copies_.erase(std::remove_if(copies_.begin(), copies_.end(), has_ended), copies_.end());
  }
}

}  // namespace rankine::parallel
