#include "input/parameters.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <stdexcept>

#include "input/files.h"
#include "input/handler.h"
#include "input/names.h"
#include "input/text.h"

namespace plasmofront {
namespace {

struct Entry {
  /// Its name is the whole path.
  Declaration declaration;
  std::optional<Assignment> assignment;
  std::optional<std::string> inferred;
  /// The absolute paths of the file names in the value.
  std::map<std::string, std::string> resolved;

  std::filesystem::path base() const {
    return assignment ? assignment->base : std::filesystem::current_path();
  }
};

std::string key_of(const std::string& path) {
  std::string key;
  for (const auto& part : split(path, '/')) key += fold_name(part) + "/";
  return key;
}

std::string last_part(const std::string& path) { return path.substr(path.rfind('/') + 1); }

std::string subsection_of(const std::string& path) {
  const auto slash = path.rfind('/');
  return slash == std::string::npos ? "" : path.substr(0, slash);
}

std::string escaped(const std::string& text, char special) {
  std::string result;
  for (const char letter : text)
    result += letter == special ? std::string{'\\', letter} : std::string{letter};
  return result;
}

/// The value with each file name that stands on its own replaced by its absolute path.
std::string with_absolute_paths(const std::string& value,
                                const std::map<std::string, std::string>& resolved) {
  const auto separates = [&](std::size_t n) {
    return n >= value.size() || std::string_view(" \t,;:\"'").find(value[n]) != std::string_view::npos;
  };
  std::string result;
  for (std::size_t n = 0; n < value.size();) {
    // Among names that start alike, the longest comes last in the map.
    const auto match = std::find_if(resolved.rbegin(), resolved.rend(), [&](const auto& file) {
      return (n == 0 || separates(n - 1)) && value.compare(n, file.first.size(), file.first) == 0 &&
             separates(n + file.first.size());
    });
    if (match == resolved.rend()) {
      result += value[n++];
      continue;
    }
    const bool needs_quotes =
        match->second.find_first_of(",;:") != std::string::npos && (n == 0 || value[n - 1] != '"');
    result += needs_quotes ? '"' + match->second + '"' : match->second;
    n += match->first.size();
  }
  return result;
}

/// Finds the files in a list that no stage has asked for.
std::map<std::string, std::string> listed_files(const std::string& value, const std::filesystem::path& base) {
  std::map<std::string, std::string> files;
  for (const auto& item : split(value, ',')) {
    if (!std::filesystem::path(item).has_extension() || parse_number(item)) continue;
    std::error_code error;
    if (std::filesystem::is_regular_file(base / unquote(item), error))
      files[item] = local_path(item, base, item);
  }
  return files;
}

}  // namespace

std::string Range::text() const {
  std::string lower = fmt::format("{} {}", excludes_lowest ? "above" : "at least", lowest);
  if (!std::isfinite(highest)) return std::isfinite(lowest) ? lower : "finite";
  if (!std::isfinite(lowest)) return fmt::format("at most {}", highest);
  return excludes_lowest ? fmt::format("{} and at most {}", lower, highest)
                         : fmt::format("between {} and {}", lowest, highest);
}

struct Parameters::Store {
  Handler handler;
  std::vector<Entry> entries;
  std::map<std::string, std::size_t> positions;

  Entry& at(const std::string& path) {
    const auto found = positions.find(key_of(path));
    if (found == positions.end()) throw std::logic_error("the parameter " + path + " was never declared");
    return entries[found->second];
  }

  /// With any quotes around it.
  std::string written(const std::string& path) { return handler.get(at(path).declaration.name); }

  /// Prefers a near name in the same subsection, then the same name in another, then any near path.
  std::string hint(const std::string& path) const {
    std::vector<std::string> all, neighbours, namesakes;
    for (const auto& entry : entries) {
      const std::string& known = entry.declaration.name;
      all.push_back(known);
      if (key_of(subsection_of(known)) == key_of(subsection_of(path))) neighbours.push_back(last_part(known));
      if (key_of(last_part(known)) == key_of(last_part(path))) namesakes.push_back(known);
    }
    for (auto text : {suggestion(path, namesakes), suggestion(last_part(path), neighbours)})
      if (!text.empty()) return text;
    if (!namesakes.empty()) return " Did you mean " + listing(namesakes) + "?";
    const std::string near = neighbours.empty() ? suggestion(path, all) : "";
    return near.empty() ? " 'plasmofront parameters' lists them all." : near;
  }
};

Parameters::Parameters() : store_(std::make_unique<Store>()) {}
Parameters::Parameters(Parameters&&) noexcept = default;
Parameters& Parameters::operator=(Parameters&&) noexcept = default;
Parameters::~Parameters() = default;

void Parameters::declare(const std::string& subsection, const std::vector<Declaration>& declarations) {
  for (Declaration declaration : declarations) {
    if (!subsection.empty()) declaration.name = subsection + "/" + declaration.name;
    if (!store_->positions.emplace(key_of(declaration.name), store_->entries.size()).second) continue;
    store_->handler.declare(declaration.name, declaration.default_value);
    store_->entries.push_back({std::move(declaration), {}, {}, {}});
  }
}

void Parameters::assign(const std::vector<Assignment>& assignments, Problems& problems) {
  constexpr std::size_t most_unknown = 50;
  std::size_t unknown = 0;
  for (const auto& assignment : assignments) {
    if (!is_declared(assignment.path)) {
      if (++unknown <= most_unknown)
        problems.add(fmt::format("{}: there is no parameter {}.{}", assignment.origin,
                                 in_quotes(assignment.path), store_->hint(assignment.path)));
      continue;
    }
    Entry& entry = store_->at(assignment.path);
    const std::string value = unquote(assignment.value);
    // The quotes stay around a path with a comma, which they make one item of a list.
    const bool keeps_quotes = value.find(',') != std::string::npos && value.find('/') != std::string::npos;
    store_->handler.set(entry.declaration.name, keeps_quotes ? assignment.value : value);
    entry = {entry.declaration, assignment, {}, {}};
    if (assignment.marked_as_default && value == entry.declaration.default_value) entry.assignment.reset();
  }
}

std::string Parameters::text(const std::string& path) const { return unquote(store_->written(path)); }

double Parameters::number(const std::string& path, Range range) const {
  const std::string written = text(path);
  const auto value = parse_number(written);
  if (!value) throw InputError(origin(path) + ": " + why_not_a_number(written));
  if (!range.holds(*value))
    throw InputError(
        fmt::format("{}: {} is out of range. It must be {}.", origin(path), written, range.text()));
  return *value;
}

int Parameters::integer(const std::string& path, Range range) const {
  const double value = number(path, range);
  if (value != std::floor(value) || std::abs(value) > std::numeric_limits<int>::max())
    throw InputError(fmt::format("{}: {} must be a whole number below 2^31.", origin(path), text(path)));
  return static_cast<int>(value);
}

bool Parameters::flag(const std::string& path) const {
  const std::string word = fold_name(text(path));
  if (word == "true" || word == "yes" || word == "on" || word == "1") return true;
  if (word == "false" || word == "no" || word == "off" || word == "0") return false;
  throw InputError(origin(path) + ": " + in_quotes(text(path)) + " is neither 'true' nor 'false'.");
}

bool Parameters::is_automatic(const std::string& path) const {
  const std::string word = fold_name(text(path));
  return word == "automatic" || word == "auto";
}

std::string Parameters::choice(const std::string& path, const std::vector<std::string>& options) const {
  const std::string word = text(path);
  const auto found = NameIndex(options).find(word);
  if (!found.empty()) return options[found.front()];
  throw InputError(fmt::format("{}: {} is not one of {}.{}", origin(path), in_quotes(word),
                               listing(options, options.size()), suggestion(word, options)));
}

std::vector<std::string> Parameters::list(const std::string& path) const {
  std::vector<std::string> items;
  for (const auto& item : split(store_->written(path), ','))
    if (!unquote(item).empty()) items.push_back(unquote(item));
  return items;
}

std::vector<double> Parameters::numbers(const std::string& path) const {
  const std::string written = text(path);
  std::vector<double> values;
  for (const auto& item : split(written, written.find(';') == std::string::npos ? ',' : ';')) {
    const auto value = parse_number(item);
    if (!value) throw InputError(origin(path) + ": " + why_not_a_number(item));
    values.push_back(*value);
  }
  return values;
}

std::filesystem::path Parameters::file(const std::string& path) const {
  const std::string name = text(path);
  return name.empty() ? std::filesystem::path() : file(path, name);
}

std::filesystem::path Parameters::file(const std::string& path, const std::string& name) const {
  Entry& entry = store_->at(path);
  auto found = local_file(name, entry.base(), origin(path));
  entry.resolved[name] = found;
  return found;
}

std::filesystem::path Parameters::folder(const std::string& path) const {
  Entry& entry = store_->at(path);
  const std::string name = text(path);
  if (name.empty()) throw InputError(origin(path) + ": the name of a folder is missing.");
  auto found = local_path(name, entry.base(), origin(path));
  if (entry.assignment) entry.resolved[name] = found;
  return found;
}

void Parameters::record_inferred(const std::string& path, const std::string& value) const {
  store_->at(path).inferred = value;
}

bool Parameters::is_declared(const std::string& path) const {
  return store_->positions.count(key_of(path)) != 0;
}

bool Parameters::was_set(const std::string& path) const { return store_->at(path).assignment.has_value(); }

std::string Parameters::origin(const std::string& path) const {
  const Entry& entry = store_->at(path);
  return (entry.assignment ? entry.assignment->origin + ": " : "") + entry.declaration.name;
}

std::vector<std::string> Parameters::paths() const {
  std::vector<std::string> all;
  all.reserve(store_->entries.size());
  for (const auto& entry : store_->entries) all.push_back(entry.declaration.name);
  return all;
}

std::string Parameters::to_prm() const {
  Handler saved;
  for (const auto& entry : store_->entries) {
    std::string value = entry.inferred.value_or(store_->written(entry.declaration.name));
    auto files = entry.resolved;
    if (entry.assignment) files.merge(listed_files(value, entry.base()));
    value = escaped(with_absolute_paths(value, files), '#');
    if (!entry.assignment && !entry.inferred) value += std::string("  ") + default_mark;
    saved.declare(entry.declaration.name, value);
  }
  return fmt::format("# Every parameter of a run of plasmofront {}.\nset Format version = {}\n{}",
                     PLASMOFRONT_VERSION, prm_format_version, saved.print());
}

std::string Parameters::reference() const {
  std::vector<std::string> subsections;
  std::map<std::string, std::string> rows;
  for (const auto& entry : store_->entries) {
    const auto& [path, default_value, unit, description] = entry.declaration;
    const std::string subsection = subsection_of(path);
    if (rows.count(subsection) == 0) subsections.push_back(subsection);
    rows[subsection] += fmt::format("| {} | {} | {} | {} |\n", last_part(path),
                                    default_value.empty() ? "none" : "`" + escaped(default_value, '|') + "`",
                                    unit, escaped(description, '|'));
  }
  std::string text;
  for (const auto& subsection : subsections)
    text += fmt::format("{}## {}\n\n| Name | Default | Unit | Meaning |\n|---|---|---|---|\n{}",
                        text.empty() ? "" : "\n", subsection, rows[subsection]);
  return text;
}

}  // namespace plasmofront
