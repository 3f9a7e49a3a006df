// Loads plugin libraries, once their files show that they were built for this program.
#include <dlfcn.h>
#include <fmt/core.h>

#include <string_view>

#include "input/files.h"
#include "input/registry.h"
#include "input/text.h"

namespace plasmofront {
namespace {

constexpr std::uintmax_t most_megabytes = 1000;

/// Loading runs the library's constructors, which would crash on another version's types. So the stamps that
/// plugin.h leaves in each of its object files are read from the file first.
void check_stamps(const std::filesystem::path& file, const std::string& start) {
  const std::string_view stamp = build_stamp;
  const auto tag = stamp.substr(0, stamp.find('>') + 1);
  const auto own = stamp.substr(tag.size());
  const std::string bytes = read_bytes(file, most_megabytes);
  auto position = bytes.find(tag);
  if (bytes.rfind("\177ELF", 0) != 0 || position == std::string::npos)
    throw InputError(start + " is not a plugin library: one that was built with <plasmofront/plugin.h>.");
  for (; position != std::string::npos; position = bytes.find(tag, position + 1)) {
    const std::string_view theirs = bytes.c_str() + position + tag.size();
    if (theirs != own)
      throw InputError(fmt::format(
          "{} was built for plasmofront {}, but this is {}. Build it again against this installation.", start,
          in_quotes(theirs), in_quotes(own)));
  }
}

std::size_t plugin_count() {
  return plugins<Criterion>().size() + plugins<CoefficientSource>().size() + plugins<Output>().size();
}

void load(const std::filesystem::path& file, const std::string& start) {
  if (dlopen(file.c_str(), RTLD_NOW | RTLD_NOLOAD) != nullptr) return;
  check_stamps(file, start);
  const std::size_t before = plugin_count();
  take_name_clashes();
  if (dlopen(file.c_str(), RTLD_NOW | RTLD_LOCAL) == nullptr)
    throw InputError(fmt::format("{} cannot be loaded: {}.", start, dlerror()));
  if (const auto clashes = take_name_clashes(); !clashes.empty())
    throw InputError(
        fmt::format("{} offers a name that is taken: {}. Rename the plugin.", start, listing(clashes)));
  if (plugin_count() == before)
    throw InputError(start + " offers no plugin. It needs a static plasmofront::Register object.");
}

}  // namespace

void load_plugin_libraries(const std::vector<Assignment>& assignments, Problems& problems) {
  const std::string path = "Plugins/Libraries";
  Parameters parameters;
  parameters.declare("", {{path, "", "", ""}});
  Problems not_declared_yet;
  parameters.assign(assignments, not_declared_yet);

  bool failed = false;
  for (const auto& name : parameters.list(path))
    failed |= !problems.attempt(
        [&] { load(parameters.file(path, name), parameters.origin(path) + ": " + in_quotes(name)); });
  if (failed) problems.add(parameters.origin(path) + ": these plugins are available. " + available_plugins());
}

}  // namespace plasmofront
