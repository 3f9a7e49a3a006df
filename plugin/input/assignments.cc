// Reads deal.II's .prm syntax. The lines are gathered before anything is declared, because they name the
// plugin libraries that declare more, and so that every fault can be reported with its line.
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <sstream>

#include "input/files.h"
#include "input/names.h"
#include "input/parameters.h"
#include "input/text.h"

namespace plasmofront {
namespace {

constexpr std::uintmax_t most_megabytes = 4;
constexpr std::size_t most_includes = 32;
constexpr std::size_t deepest_subsection = 16;
constexpr std::size_t most_assignments = 10000;
constexpr std::size_t most_faults = 20;

/// The line before its comment. "\#" stands for "#".
std::string without_comment(const std::string& line) {
  std::string text;
  for (std::size_t n = 0; n < line.size() && line[n] != '#'; ++n) {
    if (line.compare(n, 2, "\\#") == 0) ++n;
    text += line[n];
  }
  return trim(text);
}

class Reader {
 public:
  Reader(Problems& problems, Messages& messages) : problems_(problems), messages_(messages) {}

  void read_file(const std::string& name, const std::filesystem::path& base, const std::string& origin) {
    const auto file = local_file(name, base, origin);
    read(read_text(file, most_megabytes, messages_), file.filename(), file.parent_path());
  }

  void read(const std::string& text, const std::string& name, const std::filesystem::path& base) {
    const std::size_t outer_depth = open_.size();
    std::map<std::string, std::size_t> earlier;
    std::istringstream lines(text);
    std::size_t number = 0;
    for (std::string line; std::getline(lines, line);) {
      const std::string origin = fmt::format("{}:{}", name, ++number);
      std::string statement = without_comment(line);
      while (!statement.empty() && statement.back() == '\\' && std::getline(lines, line)) {
        ++number;
        statement.pop_back();
        statement += without_comment(line);
      }
      if (statement.empty()) continue;
      const Assignment place{"", "", origin, base, line.find(default_mark) != std::string::npos};
      if (!problems_.attempt([&] { interpret(statement, place, outer_depth, earlier); })) ++faults_;
      if (faults_ >= most_faults || stopped_) {
        if (!stopped_) problems_.add(origin + ": too many faults to read on. Is this a parameter file?");
        stopped_ = true;
        return;
      }
    }
    for (; open_.size() > outer_depth; open_.pop_back())
      problems_.add(
          fmt::format("{}: subsection {} has no 'end'.", open_.back().origin, in_quotes(open_.back().name)));
  }

  std::vector<Assignment> assignments;

 private:
  struct Subsection {
    std::string name;
    std::string origin;
  };

  void interpret(const std::string& statement, const Assignment& place, std::size_t outer_depth,
                 std::map<std::string, std::size_t>& earlier) {
    const auto gap = std::min({statement.find_first_of(" \t"), statement.find("\u00A0"), statement.size()});
    const std::string keyword = fold_name(statement.substr(0, gap));
    const std::string rest = trim(statement.substr(gap));
    if (keyword == "set") {
      set(rest, place, earlier);
    } else if (keyword == "subsection" && !rest.empty()) {
      limit(open_.size(), deepest_subsection, "nested subsections", place.origin);
      open_.push_back({rest, place.origin});
    } else if (keyword == "end" && rest.empty()) {
      if (open_.size() == outer_depth) throw InputError(place.origin + ": this 'end' closes no subsection.");
      open_.pop_back();
    } else if (keyword == "include" && !rest.empty()) {
      limit(includes_++, most_includes, "included files (does one include itself?)", place.origin);
      read_file(rest, place.base, place.origin);
    } else {
      throw InputError(
          fmt::format("{}: cannot read {}. A line is 'set Name = value', 'subsection Name', 'end', 'include "
                      "FILE' or a comment after '#'.",
                      place.origin, in_quotes(statement)));
    }
  }

  void limit(std::size_t count, std::size_t most, const char* things, const std::string& origin) {
    if (count < most) return;
    stopped_ = true;
    throw InputError(fmt::format("{}: more than {} {}.", origin, most, things));
  }

  void set(const std::string& text, Assignment assignment, std::map<std::string, std::size_t>& earlier) {
    const auto equals = text.find('=');
    if (equals == std::string::npos)
      throw InputError(assignment.origin + ": '=' is missing. Write 'set Name = value'.");
    limit(assignments.size(), most_assignments, "values set", assignment.origin);
    for (const auto& subsection : open_) assignment.path += subsection.name + "/";
    assignment.path += trim(text.substr(0, equals));
    assignment.value = trim(text.substr(equals + 1));

    const std::string key = fold_name(assignment.path);
    if (key == "format version") return check_version(assignment);
    if (const auto before = earlier.find(key);
        before != earlier.end() && assignments[before->second].value != assignment.value)
      messages_.warn(fmt::format("{}: {} is set again, so the value at {} has no effect.", assignment.origin,
                                 in_quotes(assignment.path), assignments[before->second].origin));
    earlier[key] = assignments.size();
    assignments.push_back(std::move(assignment));
  }

  void check_version(const Assignment& assignment) {
    const double version = parse_number(assignment.value).value_or(0);
    if (version >= 1 && version <= prm_format_version && version == std::floor(version)) return;
    stopped_ = true;
    throw InputError(
        fmt::format("{}: the file has format version {}, but plasmofront {} reads versions up to {}. Use a "
                    "newer release.",
                    assignment.origin, in_quotes(assignment.value), PLASMOFRONT_VERSION, prm_format_version));
  }

  Problems& problems_;
  Messages& messages_;
  std::vector<Subsection> open_;
  std::size_t includes_ = 0;
  std::size_t faults_ = 0;
  bool stopped_ = false;
};

}  // namespace

std::vector<Assignment> read_assignments(const std::filesystem::path& file,
                                         const std::vector<std::string>& overrides, Problems& problems,
                                         Messages& messages) {
  const auto here = std::filesystem::current_path();
  Reader reader(problems, messages);
  if (!file.empty()) problems.attempt([&] { reader.read_file(file, here, "the parameter file"); });
  for (const auto& text : overrides) {
    const auto equals = text.find('=');
    if (equals == std::string::npos || text.find('\n') != std::string::npos)
      problems.add("--set: cannot read " + in_quotes(text) + ". Write --set \"Subsection/Name=value\".");
    else
      reader.assignments.push_back(
          {trim(text.substr(0, equals)), trim(text.substr(equals + 1)), "--set", here});
  }
  return std::move(reader.assignments);
}

std::vector<Assignment> parse_assignments(const std::string& text, const std::string& name,
                                          const std::filesystem::path& base, Problems& problems,
                                          Messages& messages) {
  Reader reader(problems, messages);
  reader.read(text, name, base);
  return std::move(reader.assignments);
}

}  // namespace plasmofront
