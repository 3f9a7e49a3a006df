#include "input/registry.h"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "input/names.h"
#include "input/text.h"

namespace plasmofront {
namespace {

struct KindNames {
  const char* subsection;
  const char* noun;
};

template <class Kind>
constexpr KindNames kind_names{"Output", "output"};
template <>
constexpr KindNames kind_names<Criterion>{"Refinement", "refinement criterion"};
template <>
constexpr KindNames kind_names<CoefficientSource>{"Coefficients", "coefficient source"};

template <class Kind>
std::vector<PluginEntry<Kind>>& entries() {
  // Never destroyed: an entry's code can lie in a library that is finalised first.
  static auto* const all = new std::vector<PluginEntry<Kind>>;
  return *all;
}

std::vector<std::string>& name_clashes() {
  static std::vector<std::string> names;
  return names;
}

template <class Kind>
std::vector<std::string> names_of() {
  std::vector<std::string> names;
  for (const auto& entry : entries<Kind>()) names.push_back(entry.name);
  return names;
}

// This runs while a library is being loaded, when an exception could not be caught.
template <class Kind>
void add(PluginEntry<Kind> entry) {
  if (!NameIndex(names_of<Kind>()).find(entry.name).empty()) return name_clashes().push_back(entry.name);
  auto& all = entries<Kind>();
  const auto later =
      std::find_if(all.begin(), all.end(), [&](const auto& other) { return other.name > entry.name; });
  all.insert(later, std::move(entry));
}

template <class Kind>
std::string subsection_of(const PluginEntry<Kind>& entry) {
  return kind_names<Kind>.subsection + ("/" + entry.name);
}

template <class Kind>
void declare_kind(Parameters& parameters) {
  for (const auto& entry : entries<Kind>()) parameters.declare(subsection_of(entry), entry.parameters);
}

template <class Kind>
std::string all_names() {
  return listing(names_of<Kind>(), entries<Kind>().size());
}

class PluginSettings final : public Settings {
 public:
  PluginSettings(std::string subsection, const Surroundings& surroundings)
      : prefix_(std::move(subsection) + "/"), surroundings_(surroundings) {}

  std::string text(const std::string& name) const override { return parameters().text(prefix_ + name); }
  double number(const std::string& name) const override { return parameters().number(prefix_ + name); }
  bool flag(const std::string& name) const override { return parameters().flag(prefix_ + name); }
  std::filesystem::path file(const std::string& name) const override {
    return parameters().file(prefix_ + name);
  }
  std::string argument() const override { return surroundings_.argument; }
  std::vector<std::string> region_names() const override { return surroundings_.region_names; }
  std::filesystem::path output_directory() const override { return surroundings_.output_directory; }
  const Surroundings& surroundings() const override { return surroundings_; }

 private:
  const Parameters& parameters() const {
    if (surroundings_.parameters == nullptr) throw std::logic_error(prefix_ + " was made without parameters");
    return *surroundings_.parameters;
  }

  std::string prefix_;
  const Surroundings& surroundings_;
};

}  // namespace

void add_plugin(PluginEntry<Criterion> entry) { add(std::move(entry)); }
void add_plugin(PluginEntry<CoefficientSource> entry) { add(std::move(entry)); }
void add_plugin(PluginEntry<Output> entry) { add(std::move(entry)); }

void declare_plugin_parameters(Parameters& parameters) {
  parameters.declare("Plugins", {{"Libraries", "", "",
                                  "Shared libraries with more refinement criteria, coefficient sources or "
                                  "outputs, separated by commas. Their code is run."}});
  declare_kind<Criterion>(parameters);
  declare_kind<CoefficientSource>(parameters);
  declare_kind<Output>(parameters);
}

std::string available_plugins() {
  return fmt::format("Refinement criteria: {}. Coefficient sources: {}. Outputs: {}.", all_names<Criterion>(),
                     all_names<CoefficientSource>(), all_names<Output>());
}

std::vector<std::string> take_name_clashes() { return std::exchange(name_clashes(), {}); }

template <class Kind>
const std::vector<PluginEntry<Kind>>& plugins() {
  return entries<Kind>();
}

template <class Kind>
std::unique_ptr<Kind> make_plugin(const std::string& name, const std::string& origin,
                                  const Surroundings& surroundings) {
  const auto names = names_of<Kind>();
  const auto found = NameIndex(names).find(name);
  if (found.empty())
    throw InputError(fmt::format("{}: there is no {} {}.{} Available: {}. Plugins/Libraries loads more.",
                                 origin, kind_names<Kind>.noun, in_quotes(name), suggestion(name, names),
                                 all_names<Kind>()));
  const auto& entry = entries<Kind>()[found.front()];
  return entry.make(PluginSettings(subsection_of(entry), surroundings));
}

template const std::vector<PluginEntry<Criterion>>& plugins();
template const std::vector<PluginEntry<CoefficientSource>>& plugins();
template const std::vector<PluginEntry<Output>>& plugins();
template std::unique_ptr<Criterion> make_plugin(const std::string&, const std::string&, const Surroundings&);
template std::unique_ptr<CoefficientSource> make_plugin(const std::string&, const std::string&,
                                                        const Surroundings&);
template std::unique_ptr<Output> make_plugin(const std::string&, const std::string&, const Surroundings&);

}  // namespace plasmofront
