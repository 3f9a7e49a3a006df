// report.html: the run's results in one file for a browser.
#include <algorithm>
#include <cmath>

#include "output/built_in_output.h"
#include "output/files.h"
#include "output/map_frame.h"
#include "output/ranks.h"
#include "output/report_page.h"

namespace plasmofront {
namespace {

constexpr std::size_t most_frames = 128;

/// Of `times` output times the map shows every stride-th, and the last.
std::size_t stride_for(std::size_t times) {
  std::size_t stride = 1;
  while (times > stride * most_frames) stride *= 2;
  return stride;
}

class ReportOutput final : public BuiltInOutput {
 public:
  explicit ReportOutput(const Settings& settings)
      : BuiltInOutput(settings), parameters_(*settings.surroundings().parameters) {}

  void finish(const State& state) override {
    if (!is_writer(state)) return;
    std::string page;
    try {
      page = report_page(scenario_, parameters_, messages_, run_, frames_);
    } catch (const RunError& error) {
      run_.failures.emplace_back(error.what());
      return;
    }
    write_file(directory_ / "report.html", page);
  }

 private:
  /// Pixels of half the front's width show it smoothly. On a continent the front is a mere line anyway.
  std::size_t pixels_wanted(const State& state) const {
    if (geometry_.is_interval()) return 2000;
    if (state.dimension() == 1) return 640;
    const double widths = longer_side(geometry_.bounds()) * state.front_scales().decay_rate_per_km;
    return static_cast<std::size_t>(std::fmin(std::fmax(2 * widths, 240), 640));
  }

  void use_pixels(std::size_t count) {
    pixels_ = count;
    frames_.grid = PixelGrid::covering(geometry_.bounds(), count);
  }

  void record(const State& state) override {
    if (pixels_ == 0) use_pixels(pixels_wanted(state));
    const std::size_t time = times_++;
    const std::size_t stride = stride_for(times_);
    drop_frames([&](std::size_t earlier) { return earlier % stride != 0; });
    if (time % stride != 0 && state.year() < scenario_.end_year - year_tolerance) return;

    std::vector<std::uint8_t> pixels = paint_share(state, frames_.grid);
    greatest_to_writer(state, pixels);
    frame_times_.push_back(static_cast<double>(time));
    frames_.years.push_back(state.year());
    frames_.pictures.push_back(is_writer(state) ? pack_pixels(pixels) : std::string());
  }

  void drop_frames(const std::function<bool(std::size_t)>& is_unwanted) {
    for (auto frame = static_cast<std::ptrdiff_t>(frame_times_.size()); frame-- > 0;) {
      if (!is_unwanted(static_cast<std::size_t>(frame_times_[frame]))) continue;
      frame_times_.erase(frame_times_.begin() + frame);
      frames_.years.erase(frames_.years.begin() + frame);
      frames_.pictures.erase(frames_.pictures.begin() + frame);
    }
  }

  void save_to(const State& /*state*/, Saved& saved) override {
    saved.numbers("pixels") = {static_cast<double>(pixels_)};
    saved.numbers("times") = {static_cast<double>(times_)};
    saved.numbers("time") = frame_times_;
    saved.numbers("year") = frames_.years;
    saved.texts("picture") = frames_.pictures;
  }

  void restore_from(const Saved& saved) override {
    if (saved.number("pixels") > 0) use_pixels(static_cast<std::size_t>(saved.number("pixels")));
    frames_.years = saved.numbers("year");
    frames_.pictures = saved.texts("picture", frames_.years.size());
    frame_times_ = saved.numbers("time", frames_.years.size());
    times_ = static_cast<std::size_t>(saved.number("times")) -
             (frames_.years.size() - times_to_keep(saved, frames_.years));
    drop_frames([&](std::size_t time) { return time >= times_; });
  }

  const Parameters& parameters_;
  /// Along the longer side.
  std::size_t pixels_ = 0;
  /// The output times so far, and the numbers of those that have a frame.
  std::size_t times_ = 0;
  std::vector<double> frame_times_;
  MapFrames frames_;
};

const Register<Output, ReportOutput> registration(
    "report", "report.html: the map with a time slider, charts and tables, in one file for a browser.");

}  // namespace
}  // namespace plasmofront
