// What the program prints while it works.
#pragma once

#include <string>

#include "driver/solve.hpp"

namespace rankine::cli {

/// Prints a line and flushes it, so that a log can be followed while it grows.
void print_line(const std::string& line);

/// On a terminal, shows a line until the next is shown or printed. Elsewhere it does nothing.
void show_progress(const std::string& line);

/// A line for each step; or on a terminal one for each stage, which is rewritten at each step.
class StepLog {
 public:
  explicit StepLog(bool every_step);

  void step(const tracking::Record& record, double seconds);
  void notice(const std::string& text);
  /// Keeps the line of the present stage.
  void end_stage();

 private:
  bool live_;
  std::string stage_, line_;
};

}  // namespace rankine::cli
