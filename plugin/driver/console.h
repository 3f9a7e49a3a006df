// What a run prints: a progress bar with the time left on a terminal, and plain lines otherwise.
#pragma once

#include <chrono>
#include <string>

namespace plasmofront {

class Console {
 public:
  /// Only one rank speaks.
  explicit Console(bool speaks);
  ~Console() { erase_bar(); }
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;

  void print(const std::string& line);
  void begin_progress(double from_year, double to_year);
  void show_progress(double year, double nodes);

 private:
  using Clock = std::chrono::steady_clock;

  void erase_bar();

  bool speaks_;
  bool is_terminal_;
  bool bar_shown_ = false;
  double from_year_ = 0;
  double to_year_ = 0;
  int tenths_shown_ = 0;
  Clock::time_point began_;
  Clock::time_point shown_;
};

/// "4 s", "12 min" or "3.5 h"
std::string duration_text(double seconds);

}  // namespace plasmofront
