#include "input/messages.h"

#include <algorithm>
#include <utility>

#include "plasmofront/errors.h"

namespace plasmofront {
namespace {

bool add_if_new(std::vector<std::string>& texts, const std::string& text) {
  if (std::find(texts.begin(), texts.end(), text) != texts.end()) return false;
  texts.push_back(text);
  return true;
}

}  // namespace

Messages::Messages(Listener listener) : listener_(std::move(listener)) {}

void Messages::note(const std::string& text) {
  if (add_if_new(notes_, text) && listener_) listener_("note: " + text);
}

void Messages::warn(const std::string& text) {
  if (add_if_new(warnings_, text) && listener_) listener_("warning: " + text);
}

void Problems::add(const std::string& problem) { add_if_new(problems_, problem); }

bool Problems::attempt(const std::function<void()>& action) {
  try {
    action();
    return true;
  } catch (const InputError& error) {
    add(error.what());
    return false;
  }
}

void Problems::throw_if_any() const {
  if (problems_.empty()) return;
  std::string text = problems_.front();
  for (std::size_t n = 1; n < problems_.size(); ++n) text += "\n" + problems_[n];
  throw InputError(text);
}

}  // namespace plasmofront
