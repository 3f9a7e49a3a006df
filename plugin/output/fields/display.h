// An X display to render on. Without one, ParaView ends the whole process.
#pragma once

#include <sys/types.h>

#include <string>

namespace plasmofront {

/// Starts a private Xvfb and points DISPLAY at it. That is preferred to the user's own display, which may go
/// away in a long run. The server ends with this object, or with the process however that ends.
class RenderDisplay {
 public:
  RenderDisplay();
  ~RenderDisplay();
  RenderDisplay(const RenderDisplay&) = delete;
  RenderDisplay& operator=(const RenderDisplay&) = delete;

  /// Why nothing can be rendered; empty if all is well.
  const std::string& problem() const { return problem_; }

 private:
  std::string start_server(const std::string& program);
  void stop_server();

  pid_t server_ = -1;
  int authority_ = -1;
  std::string problem_;
};

}  // namespace plasmofront
