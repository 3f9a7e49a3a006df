#include "driver/console.h"

#include <fmt/format.h>
#include <unistd.h>

#include <iostream>

namespace plasmofront {

std::string duration_text(double seconds) {
  if (seconds < 9.5) return fmt::format("{:.1f} s", seconds);
  if (seconds < 100) return fmt::format("{:.0f} s", seconds);
  return seconds < 6000 ? fmt::format("{:.0f} min", seconds / 60) : fmt::format("{:.1f} h", seconds / 3600);
}

Console::Console(bool speaks) : speaks_(speaks), is_terminal_(isatty(STDOUT_FILENO) != 0) {}

void Console::erase_bar() {
  if (bar_shown_) std::cout << "\r\033[K" << std::flush;
  bar_shown_ = false;
}

void Console::print(const std::string& line) {
  if (!speaks_) return;
  erase_bar();
  std::cout << line << std::endl;
}

void Console::begin_progress(double from_year, double to_year) {
  from_year_ = from_year;
  to_year_ = to_year;
  began_ = shown_ = Clock::now();
}

void Console::show_progress(double year, double nodes) {
  if (!speaks_ || year <= from_year_) return;
  const double done = std::min((year - from_year_) / (to_year_ - from_year_), 1.);
  const auto now = Clock::now();
  const int tenths = static_cast<int>(10 * done + 1e-9);
  const bool due = is_terminal_ ? !bar_shown_ || now - shown_ > std::chrono::milliseconds(100)
                                : tenths > tenths_shown_ || now - shown_ > std::chrono::minutes(5);
  if (!due) return;
  shown_ = now;
  tenths_shown_ = tenths;
  const double left = std::chrono::duration<double>(now - began_).count() * (1 - done) / done;
  const auto status = fmt::format("{:3.0f}%  year {:.1f}  {:.0f} nodes  {} left", 100 * done, year, nodes,
                                  duration_text(left));
  if (!is_terminal_) return print(status);
  constexpr std::size_t width = 24;
  std::cout << fmt::format("\r[{:.<{}}] {}\033[K", std::string(static_cast<std::size_t>(done * width), '#'),
                           width, status)
            << std::flush;
  bar_shown_ = true;
}

}  // namespace plasmofront
