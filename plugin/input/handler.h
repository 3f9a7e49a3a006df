// deal.II's ParameterHandler, addressed by "Subsection/Name". Its header is slow to compile and stays in
// here.
#pragma once

#include <memory>
#include <string>

namespace dealii {
class ParameterHandler;
}

namespace plasmofront {

class Handler {
 public:
  Handler();
  ~Handler();

  void declare(const std::string& path, const std::string& default_value);
  void set(const std::string& path, const std::string& value);
  std::string get(const std::string& path) const;
  /// In .prm syntax and in the order of declaration.
  std::string print() const;

 private:
  std::unique_ptr<dealii::ParameterHandler> handler_;
};

}  // namespace plasmofront
