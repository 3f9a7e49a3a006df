#include "output/fields/series.h"

#include <fmt/core.h>

#include <charconv>
#include <cmath>
#include <sstream>

#include "output/run_context.h"
#include "scenario/scenario.h"

namespace plasmofront {
namespace {

namespace fs = std::filesystem;

constexpr int format_version = 1;

/// A link is safe, because results are replaced and never changed in place.
void link_or_copy(const fs::path& source, const fs::path& target) {
  fs::create_directories(target.parent_path());
  fs::remove(target);
  std::error_code cannot_link;
  fs::create_hard_link(source, target, cannot_link);
  if (cannot_link) fs::copy_file(source, target);
}

}  // namespace

std::string numbered_name(const std::string& stem, int number) {
  return fmt::format("{}_{:04}", stem, number);
}

std::multimap<int, fs::path> numbered_files(const fs::path& folder, const std::string& stem) {
  std::multimap<int, fs::path> files;
  std::error_code no_folder;
  for (const auto& entry : fs::directory_iterator(folder, no_folder)) {
    const std::string name = entry.path().filename();
    if (name.rfind(stem + "_", 0) != 0) continue;
    int number = 0;
    const auto [end, error] = std::from_chars(&name[stem.size() + 1], &name[name.size()], number);
    if (error == std::errc() && *end == '.') files.emplace(number, entry.path());
  }
  return files;
}

Series::Series(const Surroundings& surroundings, std::vector<fs::path> stems)
    : directory_(surroundings.output_directory),
      run_(*surroundings.run),
      start_year_(surroundings.scenario->start_year),
      stems_(std::move(stems)) {}

int Series::next_number(double year) const {
  if (!years_.empty()) return years_.rbegin()->first + 1;
  // An output that is switched on when a run resumes starts at the number that it would have reached.
  return year > start_year_ ? static_cast<int>(std::ceil((year - start_year_) / run_.output_interval - 1e-6))
                            : 0;
}

void Series::settle(const State& state) {
  if (settled_) return;
  settled_ = true;
  if (!years_.empty() && years_.rbegin()->second == run_.dropped_year) years_.erase(years_.rbegin()->first);
  int rank = 0;
  MPI_Comm_rank(state.communicator(), &rank);
  std::error_code ignored;
  const bool branch = !run_.resumed_from.empty() && !fs::equivalent(run_.resumed_from, directory_, ignored);
  const int next = next_number(state.year());
  try {
    for (const auto& stem : rank == 0 ? stems_ : std::vector<fs::path>()) {
      for (const auto& [number, file] : numbered_files(directory_ / stem.parent_path(), stem.filename()))
        if (number >= next || branch) fs::remove(file);
      // What a killed run had not finished writing.
      for (const auto& draft :
           numbered_files(directory_ / stem.parent_path(), "." + stem.filename().string()))
        fs::remove(draft.second);
      if (!branch) continue;
      for (const auto& [number, file] :
           numbered_files(run_.resumed_from / stem.parent_path(), stem.filename()))
        if (number < next) link_or_copy(file, directory_ / stem.parent_path() / file.filename());
    }
  } catch (const fs::filesystem_error& error) {
    throw RunError(fmt::format("Cannot bring the files in {} up to the checkpoint: {}: {}.",
                               directory_.string(), error.path1().string(), error.code().message()));
  }
  MPI_Barrier(state.communicator());
}

int Series::add(double year) {
  const int number = next_number(year);
  years_[number] = year;
  return number;
}

std::string Series::save() const {
  std::string text = fmt::format("{}\n", format_version);
  for (const auto& [number, year] : years_) text += fmt::format("{} {}\n", number, year);
  return text;
}

void Series::restore(const std::string& saved) {
  if (saved.empty()) return;
  std::istringstream text(saved);
  text.imbue(std::locale::classic());
  int version = 0;
  text >> version;
  if (version != format_version)
    throw InputError(
        "The checkpoint comes from a later release of plasmofront. Resume it with that release.");
  int number = 0;
  for (double year = 0; text >> number >> year;) years_[number] = year;
}

}  // namespace plasmofront
