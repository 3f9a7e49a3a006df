#include "input/handler.h"

#include <deal.II/base/parameter_handler.h>

#include <sstream>

namespace plasmofront {
namespace {

/// Keeps the handler in the path's subsection while it lives.
class Visit {
 public:
  Visit(dealii::ParameterHandler& handler, const std::string& path) : name(path), handler_(handler) {
    for (auto slash = name.find('/'); slash != std::string::npos; slash = name.find('/'), ++depth_) {
      handler_.enter_subsection(name.substr(0, slash));
      name.erase(0, slash + 1);
    }
  }
  ~Visit() {
    for (; depth_ > 0; --depth_) handler_.leave_subsection();
  }
  Visit(const Visit&) = delete;
  Visit& operator=(const Visit&) = delete;

  std::string name;

 private:
  dealii::ParameterHandler& handler_;
  int depth_ = 0;
};

}  // namespace

Handler::Handler() : handler_(std::make_unique<dealii::ParameterHandler>()) {}

Handler::~Handler() = default;

// Any text is accepted here. Parameters checks it when it is asked for, in Release builds too, and knows its
// line.
void Handler::declare(const std::string& path, const std::string& default_value) {
  handler_->declare_entry(Visit(*handler_, path).name, default_value, dealii::Patterns::Anything());
}

void Handler::set(const std::string& path, const std::string& value) {
  handler_->set(Visit(*handler_, path).name, value);
}

std::string Handler::get(const std::string& path) const { return handler_->get(Visit(*handler_, path).name); }

std::string Handler::print() const {
  std::ostringstream text;
  handler_->print_parameters(
      text, dealii::ParameterHandler::ShortPRM | dealii::ParameterHandler::KeepDeclarationOrder);
  return text.str();
}

}  // namespace plasmofront
