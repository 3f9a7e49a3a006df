// One band of a local raster file, and where its pixels lie.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "coefficients/value_form.h"
#include "input/registry.h"
#include "plasmofront/place.h"

namespace plasmofront {

/// Columns and rows from `first` up to but without `end`. They may lie beyond the raster.
struct PixelWindow {
  std::int64_t first_column = 0;
  std::int64_t end_column = 0;
  std::int64_t first_row = 0;
  std::int64_t end_row = 0;
};

class RasterFile {
 public:
  /// Gets `count` pixels of a row from `column` on, scaled and offset, with NaN for no-data.
  using RowReader =
      std::function<void(std::int64_t column, std::int64_t row, const double* values, int count)>;

  RasterFile(const FileReference& reference, const Surroundings& around);
  ~RasterFile();
  RasterFile(const RasterFile&) = delete;
  RasterFile& operator=(const RasterFile&) = delete;

  /// "run.prm:9: Model/Human density: people.tif", to start a message with.
  const std::string& label() const;
  /// The fractional column and row of each place. They are not finite where the raster's CRS has no position.
  std::vector<Point> to_pixels(const std::vector<Place>& places) const;
  /// Reads the part of the window that the raster covers, and closes the file.
  void read(const PixelWindow& window, const RowReader& reader);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace plasmofront
