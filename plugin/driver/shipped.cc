#include "driver/shipped.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <map>
#include <regex>

#include "input/files.h"
#include "input/names.h"
#include "input/resources.h"
#include "input/text.h"
#include "output/files.h"
#include "plasmofront/errors.h"

namespace plasmofront {
namespace {

namespace fs = std::filesystem;

constexpr std::uintmax_t most_megabytes = 100;

/// The files with that extension by name. A script that cannot be run is a module of the others.
std::map<std::string, fs::path> shipped(const fs::path& folder, const std::string& extension) {
  std::map<std::string, fs::path> files;
  for (const auto& entry : fs::directory_iterator(data_directory() / folder))
    if (entry.path().extension() == extension &&
        (extension != ".py" || read_bytes(entry, most_megabytes).find("__main__") != std::string::npos))
      files[entry.path().stem()] = entry.path();
  return files;
}

/// Each with its first line of prose.
void list(const std::map<std::string, fs::path>& files) {
  for (const auto& [name, file] : files)
    for (const auto& line :
         split(std::regex_replace(read_bytes(file, most_megabytes), std::regex("\""), ""), '\n'))
      if (line.rfind("#!", 0) != 0) {
        fmt::print("{:<18}{}\n", name, line.substr(std::min(line.find_first_not_of("# "), line.size())));
        break;
      }
}

fs::path find(const std::map<std::string, fs::path>& files, const std::string& name,
              const std::string& kind) {
  std::vector<std::string> names;
  for (const auto& [known, file] : files) {
    if (fold_name(known) == fold_name(fs::path(name).stem())) return file;
    names.push_back(known);
  }
  throw InputError(fmt::format("There is no {} named '{}'.{} There are {}.", kind, name,
                               suggestion(name, names), listing(names, 30)));
}

}  // namespace

void copy_scenario(const std::string& name, fs::path folder) {
  const auto scenarios = shipped("params", ".prm");
  if (name.empty()) return list(scenarios);
  const fs::path source = find(scenarios, name, "scenario");
  if (folder.empty()) folder = source.stem();

  const std::string text = read_bytes(source, most_megabytes);
  std::map<fs::path, std::string> copies{
      {source.filename(), std::regex_replace(text, std::regex(R"(\.\./mesh/maps/)"), "")},
      {"CREDITS.md", read_bytes(source.parent_path() / "README.md", most_megabytes) + "\n" +
                         read_bytes(data_directory() / "mesh/maps/README.md", most_megabytes)}};
  const std::regex file_name(R"([\w./-]+\.(csv|geojson|tif|msh))");
  for (auto match = std::sregex_iterator(text.begin(), text.end(), file_name);
       match != std::sregex_iterator(); ++match)
    if (const fs::path file = source.parent_path() / match->str(); fs::is_regular_file(file))
      copies[file.filename()] = read_bytes(file, most_megabytes);
  for (const auto& [file, content] : copies)
    if (fs::exists(folder / file) && read_bytes(folder / file, most_megabytes) != content)
      throw InputError((folder / file).string() + " exists and would be replaced. Name another folder.");
  for (const auto& [file, content] : copies) write_file(folder / file, content);
  fmt::print("Copied the scenario. Edit it, and run it with: plasmofront run {}\n",
             (folder / source.filename()).string());
}

void start_study(const std::string& name, const std::vector<std::string>& arguments) {
  const auto studies = shipped("examples/studies", ".py");
  if (name.empty()) return list(studies);
  // Debian's Python has the packages; the first on the PATH may be another.
  std::vector<std::string> words{"/usr/bin/python3", "-B", find(studies, name, "study")};
  words.insert(words.end(), arguments.begin(), arguments.end());
  std::vector<char*> pointers;
  pointers.reserve(words.size() + 1);
  for (auto& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  setenv("PLASMOFRONT", fs::canonical("/proc/self/exe").c_str(), 1);
  execv(pointers[0], pointers.data());
  throw RunError(
      fmt::format("Cannot start {}: {}. Install python3-matplotlib.", words[0], std::strerror(errno)));
}

}  // namespace plasmofront
