// Repairs of one kind, gathered into one note.
#pragma once

#include <string>
#include <utility>
#include <vector>

namespace plasmofront::mesh {

/// "1,234", "12.3" or "0.0123".
std::string amount(double value);
/// "1 island" or "3 islands".
std::string counted(std::size_t count, const std::string& noun);

class Tally {
 public:
  explicit Tally(std::string unit = "km²") : unit_(std::move(unit)) {}

  void add(double size, std::string place) { items_.emplace_back(size, std::move(place)); }
  bool empty() const { return items_.empty(); }
  std::size_t count() const { return items_.size(); }
  double total() const;
  /// The total, and the largest items with their places.
  std::string details() const;

 private:
  std::string unit_;
  std::vector<std::pair<double, std::string>> items_;
};

}  // namespace plasmofront::mesh
