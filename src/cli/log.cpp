#include "cli/log.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>

#include "parallel/launch.hpp"

namespace rankine::cli {
namespace {

bool progress_shown = false;

/// A launcher may give its ranks terminals, wherever its own output goes.
bool on_terminal() {
  const char* kind = std::getenv("TERM");
  return isatty(STDOUT_FILENO) != 0 && kind != nullptr && std::string(kind) != "dumb" &&
         !parallel::Launch::by_launcher();
}

void write(const std::string& text) {
  if (parallel::Launch::rank() > 0) return;
  if (progress_shown) std::fputs("\r\x1b[K", stdout);
  std::fputs(text.c_str(), stdout);
  std::fflush(stdout);
}

std::string describe_step(const tracking::Record& r, double seconds) {
  const bool tracking = r.phase == "track";
  std::string line =
      fmt::format("{:>6} {:6.1f} s  p={} q={} {:5} cells  |R| {:.3e}  |r| {:.1e}",
                  tracking ? std::to_string(r.iteration) : r.phase, seconds, r.degree, r.order,
                  r.elements, r.enriched_residual, r.residual_norm);
  if (tracking)
    line += fmt::format("  optimality {:.1e}  step {:<4.2g} krylov {}", r.optimality, r.step_length,
                        r.krylov_iterations);
  return line;
}

}  // namespace

void print_line(const std::string& line) {
  write(line + "\n");
  progress_shown = false;
}

void show_progress(const std::string& line) {
  if (!on_terminal()) return;
  // A line that wraps cannot be rewritten.
  winsize size{};
  const bool known = ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0;
  write(line.substr(0, known ? size.ws_col - 1 : 79));
  progress_shown = true;
}

StepLog::StepLog(bool every_step) : live_(!every_step && on_terminal()) {}

void StepLog::step(const tracking::Record& record, double seconds) {
  if (!live_) return print_line(describe_step(record, seconds));
  const std::string stage = fmt::format("{:6} p={}", record.phase, record.degree);
  if (stage != stage_) end_stage();
  stage_ = stage;
  line_ = fmt::format("{} {:6} cells  step {:3}  |R| {:.2e}  |r| {:.1e} {:7.1f} s", stage,
                      record.elements, record.iteration, record.enriched_residual,
                      record.residual_norm, seconds);
  show_progress(line_);
}

void StepLog::notice(const std::string& text) {
  if (live_ && text.rfind("mesh repair", 0) == 0) return;  // It is a part of a step.
  end_stage();
  print_line(text);
}

void StepLog::end_stage() {
  if (!line_.empty()) print_line(line_);
  line_.clear();
}

}  // namespace rankine::cli
