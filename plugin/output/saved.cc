#include "output/saved.h"

#include <charconv>
#include <nlohmann/json.hpp>

#include "output/results.h"
#include "plasmofront/errors.h"

namespace plasmofront {
namespace {

constexpr int format_version = 1;

[[noreturn]] void refuse() {
  throw InputError("The results in the checkpoint are damaged. Run again without --resume.");
}

template <class Item>
const std::vector<Item>& list_in(const std::map<std::string, std::vector<Item>>& lists,
                                 const std::string& name) {
  static const std::vector<Item> none;
  const auto found = lists.find(name);
  return found == lists.end() ? none : found->second;
}

}  // namespace

Saved::Saved(const std::string& text) {
  try {
    const auto json = nlohmann::json::parse(text);
    if (json.at("format_version").get<int>() > format_version)
      throw InputError("The checkpoint is from a later release of plasmofront. Resume it with that release.");
    for (const auto& [name, list] : json.at("numbers").items())
      for (const auto& item : list) numbers_[name].push_back(item.is_null() ? no_value : item.get<double>());
    json.at("texts").get_to(texts_);
  } catch (const nlohmann::json::exception&) {
    refuse();
  }
}

std::string Saved::to_text() const {
  const nlohmann::json json{{"format_version", format_version}, {"numbers", numbers_}, {"texts", texts_}};
  return json.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

const std::vector<double>& Saved::numbers(const std::string& name) const { return list_in(numbers_, name); }

const std::vector<std::string>& Saved::texts(const std::string& name) const { return list_in(texts_, name); }

const std::vector<double>& Saved::numbers(const std::string& name, std::size_t length) const {
  if (numbers(name).size() != length) refuse();
  return numbers(name);
}

const std::vector<std::string>& Saved::texts(const std::string& name, std::size_t length) const {
  if (texts(name).size() != length) refuse();
  return texts(name);
}

double rounded_share(double value) {
  std::array<char, 32> text{};
  const char* end = std::to_chars(text.begin(), text.end(), value, std::chars_format::scientific, 6).ptr;
  std::from_chars(text.data(), end, value);
  return value;
}

}  // namespace plasmofront
