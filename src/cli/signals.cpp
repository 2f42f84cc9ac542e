#include "cli/signals.hpp"

#include <atomic>
#include <csignal>
#include <ctime>

namespace rankine::cli {
namespace {

/// In milliseconds; 0 until one has come.
std::atomic<long> first_signal{0};

// `timeout` signals its child and then its whole group, so one request can arrive twice.
void handle(int number) {
  timespec time{};
  clock_gettime(CLOCK_MONOTONIC, &time);
  const long now = 1 + 1000 * time.tv_sec + time.tv_nsec / 1000000;
  long first = 0;
  if (first_signal.compare_exchange_strong(first, now) || now - first < 1000) return;
  std::signal(number, SIG_DFL);
  std::raise(number);
}

}  // namespace

void catch_signals() {
  struct sigaction action = {};
  action.sa_handler = handle;
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
  // A closed pipe or a file size limit then fails one write, and not the whole run.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

bool stop_requested() { return first_signal != 0; }

}  // namespace rankine::cli
