// What an output keeps in a checkpoint: named lists, stored as versioned JSON.
#pragma once

#include <map>
#include <string>
#include <vector>

namespace plasmofront {

class Saved {
 public:
  Saved() = default;
  /// Throws an InputError if the text is damaged or of a later format.
  explicit Saved(const std::string& text);

  /// Numbers come back exactly, and NaN as NaN.
  std::string to_text() const;

  /// For filling: the list is made if it is new.
  std::vector<double>& numbers(const std::string& name) { return numbers_[name]; }
  std::vector<std::string>& texts(const std::string& name) { return texts_[name]; }

  /// For reading: a list that was never filled is empty.
  const std::vector<double>& numbers(const std::string& name) const;
  const std::vector<std::string>& texts(const std::string& name) const;
  /// These throw an InputError unless the list has this length.
  const std::vector<double>& numbers(const std::string& name, std::size_t length) const;
  const std::vector<std::string>& texts(const std::string& name, std::size_t length) const;
  double number(const std::string& name) const { return numbers(name, 1).front(); }

 private:
  std::map<std::string, std::vector<double>> numbers_;
  std::map<std::string, std::vector<std::string>> texts_;
};

/// The value to the seven significant digits that shares are written with. It makes their saved text short.
double rounded_share(double value);

}  // namespace plasmofront
