// What the user should hear: notes and warnings, and input errors gathered so that all are told at once.
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace plasmofront {

class Messages {
 public:
  /// Gets each new message as a line that starts with "note: " or "warning: ".
  using Listener = std::function<void(const std::string&)>;

  explicit Messages(Listener listener = {});

  /// Something was assumed, moved or repaired. A repeated message is dropped.
  void note(const std::string& text);
  /// The result may mislead. A repeated message is dropped.
  void warn(const std::string& text);

  const std::vector<std::string>& notes() const { return notes_; }
  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  Listener listener_;
  std::vector<std::string> notes_;
  std::vector<std::string> warnings_;
};

class Problems {
 public:
  void add(const std::string& problem);
  /// Runs `action`, and keeps an InputError that it throws. Returns whether it succeeded.
  bool attempt(const std::function<void()>& action);
  bool empty() const { return problems_.empty(); }
  /// Throws one InputError with a line for each problem.
  void throw_if_any() const;

 private:
  std::vector<std::string> problems_;
};

}  // namespace plasmofront
