#include "driver/stop_signals.h"

#include <atomic>
#include <csignal>
#include <ctime>
#include <initializer_list>

namespace plasmofront {
namespace {

/// On the monotonic clock, or zero.
std::atomic<double> first_request_seconds{0};

/// One request often arrives twice, as from `timeout`, which signals the process and then its group.
void note_request(int signal) {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  const double seconds = static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
  if (first_request_seconds == 0) first_request_seconds = seconds;
  if (signal != SIGINT || seconds < first_request_seconds + 1) return;
  std::signal(SIGINT, SIG_DFL);
  std::raise(SIGINT);
}

}  // namespace

void catch_stop_signals() {
  struct sigaction action {};
  action.sa_handler = note_request;
  action.sa_flags = SA_RESTART;
  for (const int signal : {SIGINT, SIGTERM}) sigaction(signal, &action, nullptr);
}

bool stop_is_requested() { return first_request_seconds != 0; }

}  // namespace plasmofront
