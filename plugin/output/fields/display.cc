#include "output/fields/display.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <random>

#include "output/fields/programs.h"

namespace plasmofront {
namespace {

/// Whether DISPLAY answers and has OpenGL. Xlib is opened here so that the library does not depend on it.
bool display_can_render() {
  void* xlib = dlopen("libX11.so.6", RTLD_LAZY);
  if (xlib == nullptr) return false;
  const auto open = reinterpret_cast<void* (*)(const char*)>(dlsym(xlib, "XOpenDisplay"));
  const auto query =
      reinterpret_cast<int (*)(void*, const char*, int*, int*, int*)>(dlsym(xlib, "XQueryExtension"));
  const auto close = reinterpret_cast<int (*)(void*)>(dlsym(xlib, "XCloseDisplay"));
  void* display = open(nullptr);
  if (display == nullptr) return false;
  int ignored = 0;
  const bool has_glx = query(display, "GLX", &ignored, &ignored, &ignored) != 0;
  close(display);
  return has_glx;
}

/// An Xauthority file with a random key for any display, which keeps other users of the machine out.
std::string authority_record() {
  const auto counted = [](const std::string& text) {
    return std::string{'\0', static_cast<char>(text.size())} + text;
  };
  std::random_device random;
  std::string key(16, '\0');
  for (char& byte : key) byte = static_cast<char>(random());
  return "\xff\xff" + counted("") + counted("") + counted("MIT-MAGIC-COOKIE-1") + counted(key);
}

/// Empty if no whole line comes.
std::string read_line(int descriptor) {
  constexpr int patience_ms = 60000;
  std::string line;
  for (pollfd waiting{descriptor, POLLIN, 0};;) {
    const int ready = poll(&waiting, 1, patience_ms);
    if (ready < 0 && errno == EINTR) continue;
    char letter = 0;
    if (ready <= 0 || read(descriptor, &letter, 1) != 1) return {};
    if (letter == '\n') return line;
    line += letter;
  }
}

/// In the child. Ctrl-C and a scheduler's SIGTERM must not take the display away before the checkpoint.
[[noreturn]] void become_server(char* const* arguments, pid_t parent, std::array<int, 2> inherited) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) _exit(1);
  sigset_t signals;
  sigemptyset(&signals);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) sigaddset(&signals, signal);
  sigprocmask(SIG_BLOCK, &signals, nullptr);
  const int nowhere = open("/dev/null", O_RDWR);
  for (int stream = 0; stream < 3; ++stream) dup2(nowhere, stream);
  for (const int descriptor : inherited) fcntl(descriptor, F_SETFD, 0);
  execv(arguments[0], arguments);
  _exit(1);
}

}  // namespace

RenderDisplay::RenderDisplay() {
  const auto program = find_program("Xvfb");
  std::string number;
  // The display number may be taken.
  for (int attempt = 0; attempt < 3 && number.empty() && !program.empty(); ++attempt)
    number = start_server(program);
  if (!number.empty()) {
    setenv("DISPLAY", (":" + number).c_str(), 1);
    // Not /proc/self, because programs that a script starts inherit the variable.
    const std::string file = "/proc/" + std::to_string(getpid()) + "/fd/" + std::to_string(authority_);
    setenv("XAUTHORITY", file.c_str(), 1);
  }
  if (display_can_render()) return;
  problem_ =
      program.empty()  ? "There is no display to render on. Install the packages xvfb and libgl1-mesa-dri."
      : number.empty() ? "There is no display to render on, and " + program.string() + " does not start."
                       : "Xvfb has no OpenGL. Install the package libgl1-mesa-dri.";
}

std::string RenderDisplay::start_server(const std::string& program) {
  stop_server();
  const std::string record = authority_record();
  authority_ = memfd_create("Xauthority", MFD_CLOEXEC);
  std::array<int, 2> pipe{};
  if (authority_ < 0 || write(authority_, record.data(), record.size()) < 0 ||
      pipe2(pipe.data(), O_CLOEXEC) != 0)
    return {};
  // Open MPI probes the low display numbers, and would print complaints about this one in every other run.
  // The server listens only on an abstract socket, so that it leaves no file behind.
  const std::string display = ":" + std::to_string(1000 + std::random_device()() % 50000);
  std::vector<std::string> words{program,      display,
                                 "-displayfd", std::to_string(pipe[1]),
                                 "-noreset",   "-nolisten",
                                 "tcp",        "-nolisten",
                                 "unix",       "-screen",
                                 "0",          "640x480x24",
                                 "-auth",      "/proc/self/fd/" + std::to_string(authority_)};
  const auto arguments = argument_vector(words);
  const pid_t parent = getpid();
  server_ = fork();
  if (server_ == 0) become_server(arguments.data(), parent, {pipe[1], authority_});
  close(pipe[1]);
  std::string number = read_line(pipe[0]);
  close(pipe[0]);
  return number;
}

RenderDisplay::~RenderDisplay() { stop_server(); }

void RenderDisplay::stop_server() {
  if (server_ > 0) {
    kill(server_, SIGKILL);
    waitpid(server_, nullptr, 0);
  }
  if (authority_ >= 0) close(authority_);
  server_ = authority_ = -1;
}

}  // namespace plasmofront
