#include "mesh/child_process.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>

#include "plasmofront/errors.h"

namespace plasmofront::mesh {
namespace {

/// The last byte of a whole answer. The exit status cannot say this: a host program may ignore SIGCHLD.
constexpr char succeeded = '+';
constexpr char threw = '-';

[[noreturn]] void be_child(int pipe, int seconds, const std::function<std::string()>& work) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_CORE, &no_core);
  for (const int number : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGALRM, SIGINT, SIGTERM}) {
    std::signal(number, SIG_DFL);
  }
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
  alarm(seconds);
  const int nowhere = open("/dev/null", O_WRONLY);
  dup2(nowhere, STDOUT_FILENO);
  dup2(nowhere, STDERR_FILENO);

  std::string answer;
  try {
    answer = work() + succeeded;
  } catch (const std::exception& error) {
    answer = std::string(error.what()) + threw;
  } catch (const std::string& error) {
    answer = error + threw;
  } catch (...) {
    answer = std::string("an unknown error") + threw;
  }
  for (std::size_t done = 0; done < answer.size();) {
    const ssize_t count = write(pipe, answer.data() + done, answer.size() - done);
    if (count < 0 && errno != EINTR) _exit(1);
    if (count > 0) done += count;
  }
  _exit(0);
}

}  // namespace

std::string run_in_child(const std::string& what, int seconds, const std::function<std::string()>& work) {
  std::array<int, 2> ends{-1, -1};
  const pid_t child = pipe2(ends.data(), O_CLOEXEC) == 0 ? fork() : -1;
  const int reason = errno;
  if (child == 0) be_child(ends[1], seconds, work);
  close(ends[1]);
  if (child < 0) {
    close(ends[0]);
    throw RunError(fmt::format("{} could not be started: {}.", what, std::strerror(reason)));
  }

  std::string answer;
  std::array<char, 16384> block{};
  while (const ssize_t count = read(ends[0], block.data(), block.size())) {
    if (count < 0 && errno != EINTR) break;
    if (count > 0) answer.append(block.data(), count);
  }
  close(ends[0]);
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }

  if (WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM) {
    throw RunError(fmt::format("{} did not finish in {} s.", what, seconds));
  }
  if (WIFSIGNALED(status)) throw RunError(fmt::format("{} crashed ({}).", what, strsignal(WTERMSIG(status))));
  const char outcome = answer.empty() || status != 0 ? '\0' : answer.back();
  if (outcome != succeeded && outcome != threw) throw RunError(what + " stopped without an answer.");
  answer.pop_back();
  if (outcome == threw) throw RunError(fmt::format("{} failed: {}.", what, answer));
  return answer;
}

}  // namespace plasmofront::mesh
