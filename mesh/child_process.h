// Work that may crash or hang, kept apart in a process of its own.
#pragma once

#include <functional>
#include <string>

namespace plasmofront::mesh {

/// The bytes that `work` returns in a forked process, which prints nothing. An exception, a crash or more
/// than `seconds` is a RunError that starts with `what`.
std::string run_in_child(const std::string& what, int seconds, const std::function<std::string()>& work);

}  // namespace plasmofront::mesh
