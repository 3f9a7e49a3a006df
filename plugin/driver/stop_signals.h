// SIGINT and SIGTERM ask a run to write a checkpoint and stop.
#pragma once

namespace plasmofront {

/// From now on they only set the request. Ctrl-C a second or more later ends the program at once.
void catch_stop_signals();
bool stop_is_requested();

}  // namespace plasmofront
