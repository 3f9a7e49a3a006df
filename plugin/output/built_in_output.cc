#include "output/built_in_output.h"

#include <cmath>

#include "output/files.h"
#include "output/ranks.h"

namespace plasmofront {

BuiltInOutput::BuiltInOutput(const Settings& settings)
    : scenario_(*settings.surroundings().scenario),
      geometry_(*scenario_.geometry),
      run_(*settings.surroundings().run),
      results_(run_.results),
      messages_(*settings.surroundings().messages),
      directory_(settings.output_directory()) {}

void BuiltInOutput::observe(const State& state) {
  follow(state);
  if (just_resumed_ && is_writer(state)) update_files(state);
  just_resumed_ = false;
}

void BuiltInOutput::write(const State& state) {
  record(state);
  if (is_writer(state)) update_files(state);
}

std::string BuiltInOutput::save(const State& state) {
  Saved saved;
  saved.numbers("end_year") = {scenario_.end_year};
  saved.numbers("output_interval") = {run_.output_interval};
  save_to(state, saved);
  return is_writer(state) ? saved.to_text() : std::string();
}

void BuiltInOutput::restore(const std::string& text) {
  if (text.empty()) return;
  restore_from(Saved(text));
  just_resumed_ = true;
}

std::size_t BuiltInOutput::times_to_keep(const Saved& saved, const std::vector<double>& years) const {
  if (years.empty()) return 0;
  const double former_end = saved.number("end_year");
  const bool extended =
      years.back() > former_end - year_tolerance && scenario_.end_year > former_end + year_tolerance;
  const double off_grid = std::remainder(former_end - scenario_.start_year, saved.number("output_interval"));
  if (!extended || std::abs(off_grid) <= 1e3 * year_tolerance) return years.size();
  run_.dropped_year = years.back();
  return years.size() - 1;
}

void SeriesFile::update(std::size_t times, const std::function<std::string(std::size_t)>& rows_at) {
  // A user may delete or move the file during a run.
  std::error_code ignored;
  const bool whole = !started_ || !std::filesystem::exists(file_, ignored);
  std::string text = whole ? header_ : std::string();
  for (std::size_t time = whole ? 0 : times_written_; time < times; ++time) text += rows_at(time);
  if (whole)
    write_file(file_, text);
  else
    append_to_file(file_, text);
  started_ = true;
  times_written_ = times;
}

}  // namespace plasmofront
